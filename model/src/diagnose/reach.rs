//! When each kind of vehicle could start each visit, were it the only one that mattered.

use super::legs::{Leg, Legs, Measure, Travels};
use crate::{Problem, Vehicle, Window, tolerance};

pub(super) struct Reach<'a> {
    pub(super) problem: &'a Problem,
    pub(super) travels: Travels<'a>,
}

impl<'a> Reach<'a> {
    pub(super) fn new(problem: &'a Problem) -> Self {
        Self { problem, travels: Travels::new(problem) }
    }

    /// The checker allows its tolerance at every step of a plan with stated starts, so it adds up.
    pub(super) fn margin(&self, limit: f64) -> f64 {
        tolerance(limit) * (2 * self.problem.visits.len() + 4) as f64
    }

    pub(super) fn is_empty(&self, starts: Window) -> bool {
        starts.open > starts.close + self.margin(starts.open)
    }

    /// The starts that the shift and the hull of the windows leave; may be empty.
    pub(super) fn hull(&mut self, index: usize, vehicle: &Vehicle, legs: Legs) -> Window {
        let visit = &self.problem.visits[index];
        let [out, back] = self.travels.ends(vehicle, [index; 2], Measure::Time, legs);
        let latest = vehicle.latest_return() - back - visit.duration;
        // The subtraction loses what the shift's end, which may be far larger, is allowed.
        let lost = (self.margin(vehicle.latest_return()) - self.margin(0.0)).max(0.0);
        let open = visit.window.open.max(vehicle.shift.open + out);
        Window::new(open, visit.latest_start().min(latest + lost))
    }

    /// From the first start that `vehicle` could give `visit` to a time that no start is after; may
    /// be empty.
    pub(super) fn starts(&mut self, index: usize, vehicle: &Vehicle, legs: Legs) -> Window {
        let visit = &self.problem.visits[index];
        // Here the visit would end too late for the break, and begin too early to follow it.
        let breaks = vehicle.breaks.iter().map(|pause| {
            let over = (pause.window.open + pause.duration).min(pause.waived_from());
            Window::new(pause.window.close - visit.duration, over)
        });
        let ruled_out = visit.closed.iter().copied().chain(breaks);
        let mut starts = self.hull(index, vehicle, legs);
        while let Some(around) = (ruled_out.clone())
            .find(|it| starts.open < it.close && self.is_empty(Window::new(starts.open, it.open)))
        {
            starts.open = around.close;
        }
        starts
    }

    /// The limit of `vehicle` that every route through these visits, in this order, would pass.
    pub(super) fn excess(
        &mut self,
        stops: [usize; 2],
        vehicle: &Vehicle,
        legs: Legs,
    ) -> Option<Excess> {
        let [first, last] = stops;
        let limits =
            [(Measure::Time, vehicle.max_duration), (Measure::Distance, vehicle.max_distance)];
        limits.into_iter().filter(|(_, most)| most.is_finite()).find_map(|(measure, most)| {
            let mut least = self.travels.ends(vehicle, stops, measure, legs).iter().sum::<f64>();
            least += measure.at(&self.problem.visits[first]);
            if first != last {
                let leg = Leg::From(self.problem.visits[first].location);
                least += self.travels.least(vehicle, leg, last, measure, legs);
                least += measure.at(&self.problem.visits[last]);
            }
            // A duration is the difference of two times, whose tolerance may be far larger.
            let slack = self.margin(most.max(self.travels.horizon));
            (least > most + slack).then_some(Excess { measure, least, most })
        })
    }

    /// The kinds of vehicle that could serve `visit`, with the starts that each could give it.
    pub(super) fn options(
        &mut self,
        visit: usize,
        legs: Legs,
    ) -> impl Iterator<Item = (usize, Window)> {
        let problem = self.problem;
        let kinds =
            (0..problem.vehicles.len()).filter(move |&kind| is_equipped(problem, kind, visit));
        kinds.filter_map(move |kind| {
            let vehicle = &problem.vehicles[kind];
            let starts = self.starts(visit, vehicle, legs);
            let is_able =
                !self.is_empty(starts) && self.excess([visit; 2], vehicle, legs).is_none();
            is_able.then_some((kind, starts))
        })
    }
}

/// A limit on a route, and the least that the route would take.
pub(super) struct Excess {
    pub(super) measure: Measure,
    pub(super) least: f64,
    pub(super) most: f64,
}

impl Excess {
    pub(super) fn describe(&self, vehicle: &Vehicle) -> String {
        let key = if self.measure == Measure::Time { "max_duration" } else { "max_distance" };
        let (id, least) = (&vehicle.id, crate::violation::figure(self.least));
        format!("{id:?} would need at least {least}, and its {key} is {}", self.most)
    }
}

/// Whether there is such a vehicle, and it may make visits at all.
pub(super) fn is_usable(vehicle: &Vehicle) -> bool {
    vehicle.count > 0 && vehicle.max_visits != Some(0)
}

/// Whether there is such a vehicle, that may serve `visit` and has the capacity for it.
pub(super) fn is_equipped(problem: &Problem, kind: usize, index: usize) -> bool {
    let (vehicle, visit) = (&problem.vehicles[kind], &problem.visits[index]);
    let fits = |load| can_carry(vehicle, load, visit.demand_of(load).max(visit.collect_of(load)));
    is_usable(vehicle) && problem.may_serve(kind, index) && (0..problem.load_kinds()).all(fits)
}

pub(super) fn can_carry(vehicle: &Vehicle, kind: usize, load: f64) -> bool {
    let capacity = vehicle.capacity_of(kind);
    load <= capacity + tolerance(capacity)
}
