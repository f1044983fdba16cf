//! Vehicles and their breaks.

use super::values::{index_fault, limit_fault, window_fault};
use super::{Audit, amount_fault};
use crate::{Break, Vehicle, limits, tolerance};

impl Audit<'_> {
    pub(super) fn vehicles(&mut self) {
        let parts = self.parts;
        if parts.vehicles.iter().all(|vehicle| vehicle.count == 0) {
            let cause = "the problem has no vehicles; it needs at least one";
            self.note(format_args!("vehicles"), Some(cause.into()));
        }
        self.ids("vehicles", parts.vehicles.iter().map(|vehicle| &vehicle.id));
        let locations = parts.locations.len();
        for (index, vehicle) in parts.vehicles.iter().enumerate() {
            let Vehicle {
                ref id,
                count,
                start,
                end,
                capacity,
                shift,
                skills: _,
                breaks: _,
                max_duration,
                max_distance,
                max_overtime,
                max_visits: _,
                open_start: _,
                open_end: _,
                fixed_cost,
                distance_cost,
                ref more_capacity,
                profile,
            } = *vehicle;
            let room = |value| limit_fault(value, amount_fault);
            let profile = profile.and_then(|it| index_fault(it, parts.profiles.len(), "profile"));
            for (key, cause) in [
                ("count", limits::VEHICLES.fault(count)),
                ("start", index_fault(start, locations, "location")),
                ("end", index_fault(end, locations, "location")),
                ("capacity", self.load_fault(capacity, more_capacity, room)),
                ("shift", window_fault(shift, |time| parts.stated_time(time))),
                ("max_duration", limit_fault(max_duration, amount_fault)),
                ("max_distance", limit_fault(max_distance, amount_fault)),
                ("max_overtime", limit_fault(max_overtime, amount_fault)),
                ("fixed_cost", amount_fault(fixed_cost)),
                ("distance_cost", amount_fault(distance_cost)),
                ("profile", profile),
            ] {
                self.field("vehicles", index, id, key, cause);
            }
            self.breaks(index, vehicle);
        }
    }

    fn breaks(&mut self, index: usize, vehicle: &Vehicle) {
        let cause = limits::VEHICLE_BREAKS.fault(vehicle.breaks.len());
        let is_wrong = |(number, pause): (usize, &Break)| {
            let key = if pause.is_off_duty { "shifts".into() } else { format!("breaks[{number}]") };
            Some((key, self.break_fault(vehicle, pause)?))
        };
        let fault = (cause.map(|cause| ("breaks".into(), cause)))
            .or_else(|| vehicle.breaks.iter().enumerate().find_map(is_wrong))
            .or_else(|| Some(("breaks".into(), self.order_fault(vehicle)?)));
        if let Some((key, cause)) = fault {
            self.field("vehicles", index, &vehicle.id, &key, Some(cause));
        }
    }

    /// A break whose window reaches outside the shift is no fault, as it may be meant for others
    /// too, and a route can do without it.
    fn break_fault(&self, vehicle: &Vehicle, pause: &Break) -> Option<String> {
        let Break { duration, window, is_off_duty } = *pause;
        let show = |time| self.parts.stated_time(time);
        if is_off_duty && duration < 0.0 {
            return Some("two shifts overlap".into());
        }
        let cause = amount_fault(duration).or_else(|| window_fault(window, show));
        let latest = vehicle.latest_return();
        let is_within = vehicle.shift.open <= window.open && window.close <= latest;
        if cause.is_some() || is_off_duty || !is_within || window.open >= latest {
            cause
        } else if window.open + duration > latest + tolerance(latest) {
            Some(format!(
                "it cannot be taken: it lasts {duration} from {} at the earliest, \
                 and the vehicle must be back by {}",
                show(window.open),
                show(latest)
            ))
        } else {
            let most = vehicle.max_duration;
            (duration > most).then(|| {
                format!("it cannot be taken: it lasts {duration}, and max_duration is {most}")
            })
        }
    }

    fn order_fault(&self, vehicle: &Vehicle) -> Option<String> {
        let mut breaks = vehicle.breaks.clone();
        breaks.sort_by(Break::order);
        let mut free: f64 = 0.0;
        for Break { duration, window, is_off_duty } in breaks {
            if free > window.close + tolerance(window.close) {
                return Some(format!(
                    "they cannot all be taken: {} must start by {}, \
                     and the break or time off before it ends at {} at the earliest",
                    if is_off_duty { "the time off between two shifts" } else { "one" },
                    self.parts.stated_time(window.close),
                    self.parts.found_time(free)
                ));
            }
            free = free.max(window.open) + duration;
        }
        None
    }
}
