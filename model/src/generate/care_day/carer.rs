//! One carer's round, and the terms of work that fit it.

use super::{CAR_SPEED, PROFILES, Spot, position, settle};
use crate::generate::draft::{Draft, up_to};
use crate::{Break, Globe, Route, Vehicle, Window};

const SKILLS: [&str; 3] = ["medication", "wound-care", "dementia"];
/// The profiles take turns. Those with none drive from the office.
const WAYS: [Option<usize>; 6] = [None, None, Some(0), Some(1), None, Some(0)];
const LUNCH: f64 = 30.0;

pub(super) struct Carer {
    /// Of the vehicle and of its route.
    pub(super) index: usize,
    vehicle: Vehicle,
    base: Spot,
    /// Nowhere before the first visit of an open route.
    at: Option<Spot>,
    free: f64,
    time_off: Option<Window>,
}

/// How far from the middle of a district the carer with this index can work.
pub(super) fn reach(index: usize) -> i32 {
    WAYS[index % WAYS.len()].map_or(220, |profile| [120, 45][profile])
}

impl Carer {
    pub(super) fn hire(draft: &mut Draft, district: Spot, opens: f64) -> Self {
        let index = draft.routes.len();
        draft.routes.push(Route { vehicle: index, visits: Vec::new() });
        let profile = WAYS[index % WAYS.len()];
        let (start, base) =
            profile.map_or((0, [0.0; 2]), |_| settle(draft, "flat", district, reach(index)));
        let sure = draft.below(SKILLS.len());
        let skills = (0..SKILLS.len()).filter(|&skill| skill == sure || draft.below(3) == 0);
        let vehicle = Vehicle {
            shift: Window::new(opens, opens),
            skills: skills.map(|skill| SKILLS[skill].into()).collect(),
            open_start: profile == Some(1),
            open_end: profile.is_some(),
            profile,
            ..Vehicle::new(format!("carer-{}", index + 1), start)
        };
        let at = (!vehicle.open_start).then_some(base);
        Self { index, vehicle, base, at, free: opens, time_off: None }
    }

    pub(super) fn skills(&self) -> &[String] {
        &self.vehicle.skills
    }

    /// On the next five minutes, so that the last digits of a sine do not change the problem.
    pub(super) fn arrival(&self, spot: Spot) -> f64 {
        let speed = self.vehicle.profile.map_or(CAR_SPEED, |profile| PROFILES[profile].1);
        let globe = Globe::new([self.at.unwrap_or(spot), spot].map(position), speed);
        up_to(5.0, self.free + globe.minutes(globe.kilometres(0, 1)))
    }

    pub(super) fn work(&mut self, spot: Spot, until: f64) {
        (self.at, self.free) = (Some(spot), until);
    }

    /// Most have lunch, and some have a split shift.
    pub(super) fn rest(&mut self, draft: &mut Draft) {
        if self.index % 10 == 1 {
            let from = up_to(15.0, self.free);
            self.free = from + draft.among(30, 60, 120);
            self.time_off = Some(Window::new(from, self.free));
        } else {
            self.vehicle.breaks.push(Break::new(LUNCH, draft.window_around(self.free, 45)));
            self.free += LUNCH;
        }
    }

    pub(super) fn go_home(self, draft: &mut Draft) {
        let back = if self.vehicle.open_end { self.free } else { self.arrival(self.base) };
        let Self { index, mut vehicle, time_off, .. } = self;
        let (open, mut close) = (vehicle.shift.open, up_to(30.0, back) + draft.among(30, 30, 60));
        if index % 3 == 0 {
            (close, vehicle.max_overtime) = (up_to(30.0, back), 60.0);
        }
        match time_off {
            Some(off) => {
                vehicle.set_shifts(&[Window::new(open, off.open), Window::new(off.close, close)])
            }
            None => vehicle.shift.close = close,
        }
        if index % 2 == 0 {
            vehicle.max_duration = up_to(15.0, back - open) + 15.0;
        }
        draft.parts.vehicles.push(vehicle);
    }
}
