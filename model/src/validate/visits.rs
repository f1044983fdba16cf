//! Visits.

use std::collections::HashSet;

use super::values::{index_fault, limit_fault, window_fault};
use super::{Audit, amount_fault, number_fault};
use crate::{Visit, limits};

impl Audit<'_> {
    pub(super) fn visits(&mut self) {
        let parts = self.parts;
        self.ids("visits", parts.visits.iter().map(|visit| &visit.id));
        for (index, visit) in parts.visits.iter().enumerate() {
            let Visit {
                ref id,
                location,
                duration,
                window: _,
                demand,
                skills: _,
                ref preferences,
                ref closed,
                max_late,
                priority,
                prize,
                ref barred,
                collect,
                ref more_demand,
                ref more_collect,
                planned_vehicle,
            } = *visit;
            let preference = (self.vehicles_fault(preferences.iter().map(|it| it.0)))
                .or_else(|| preferences.iter().find_map(|it| number_fault(it.1)));
            let priority = (priority == Some(0)).then(|| "the first priority is 1, not 0".into());
            for (key, cause) in [
                ("location", index_fault(location, parts.locations.len(), "location")),
                ("duration", amount_fault(duration)),
                (if closed.is_empty() { "window" } else { "windows" }, self.windows_fault(visit)),
                ("max_late", self.lateness_fault(max_late)),
                ("priority", priority),
                ("prize", prize.and_then(amount_fault)),
                ("demand", self.load_fault(demand, more_demand, amount_fault)),
                ("collect", self.load_fault(collect, more_collect, amount_fault)),
                ("preferences", preference),
                ("barred", self.vehicles_fault(barred.iter().copied())),
                ("planned_vehicle", self.vehicles_fault(planned_vehicle.into_iter())),
            ] {
                self.field("visits", index, id, key, cause);
            }
        }
    }

    fn windows_fault(&self, visit: &Visit) -> Option<String> {
        let show = |time| self.parts.stated_time(time);
        (limits::VISIT_WINDOWS.fault(visit.closed.len() + 1))
            .or_else(|| visit.windows().find_map(|window| window_fault(window, show)))
            .or_else(|| {
                let overlap = visit.closed.iter().find(|between| between.open > between.close)?;
                let opens = show(overlap.close);
                Some(format!("they overlap: one opens at {opens}, before the one before it closes"))
            })
    }

    fn lateness_fault(&self, max_late: f64) -> Option<String> {
        let objective = &self.parts.objective;
        let is_free = objective.lateness == 0.0 && objective.max_lateness == 0.0;
        let cause = "with no limit, the objective needs a weight on lateness or max_lateness, \
                     or the window's end would mean nothing";
        limit_fault(max_late, amount_fault)
            .or_else(|| (max_late.is_infinite() && is_free).then(|| cause.into()))
    }

    fn vehicles_fault(&self, mut named: impl Iterator<Item = usize> + Clone) -> Option<String> {
        let vehicles = &self.parts.vehicles;
        // Long lists are mostly in order, and then hold no repeat.
        let may_repeat = !named.clone().is_sorted_by(|a, b| a < b);
        let mut seen = HashSet::new();
        named.find_map(|vehicle| {
            index_fault(vehicle, vehicles.len(), "vehicle").or_else(|| {
                (may_repeat && !seen.insert(vehicle))
                    .then(|| format!("{:?} is given twice", vehicles[vehicle].id))
            })
        })
    }
}
