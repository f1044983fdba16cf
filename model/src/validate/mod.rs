//! What a problem must satisfy before anything computes with it.
//!
//! Its patterns name every field, so that a new one cannot go unvalidated.

mod size;
mod values;

use std::collections::HashSet;
use std::fmt;

pub(crate) use values::{
    MAX_MAGNITUDE, amount_fault, latitude_fault, longitude_fault, number_fault, speed_fault,
    whole_fault,
};

use crate::{Matrix, Objective, ProblemParts, Travel, Vehicle, Visit, limits};
use values::{index_fault, limit_fault, window_fault};

pub(crate) const MAX_FAULTS: usize = 100;

/// One thing wrong with a problem.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    /// Where, as a path into the native file, such as `visits[3].window`.
    pub path: String,
    pub cause: String,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub struct InvalidProblem(pub Vec<Fault>);

impl fmt::Display for InvalidProblem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines: Vec<_> =
            self.0.iter().map(|fault| format!("{}: {}", fault.path, fault.cause)).collect();
        f.write_str(&lines.join("\n"))
    }
}

pub(crate) fn validate(parts: &ProblemParts) -> Result<(), InvalidProblem> {
    let mut audit = Audit { parts, faults: size::faults(parts) };
    if audit.faults.is_empty() {
        audit.locations();
        audit.travel();
        audit.vehicles();
        audit.visits();
        audit.links();
        audit.objective();
    }
    if audit.faults.is_empty() { Ok(()) } else { Err(InvalidProblem(audit.faults)) }
}

struct Audit<'a> {
    parts: &'a ProblemParts,
    faults: Vec<Fault>,
}

impl<'a> Audit<'a> {
    fn note(&mut self, path: fmt::Arguments<'_>, cause: Option<String>) {
        if let Some(cause) = cause.filter(|_| self.faults.len() < MAX_FAULTS) {
            self.faults.push(Fault { path: path.to_string(), cause });
        }
    }

    fn field(&mut self, list: &str, index: usize, id: &str, key: &str, cause: Option<String>) {
        let cause = cause.map(|cause| format!("{key} of {id:?}: {cause}"));
        self.note(format_args!("{list}[{index}].{key}"), cause);
    }

    fn ids(&mut self, list: &str, ids: impl Iterator<Item = &'a String>) {
        let mut seen = HashSet::new();
        for (index, id) in ids.enumerate() {
            let cause = if id.is_empty() {
                Some("the id is empty".into())
            } else {
                (!seen.insert(id)).then(|| format!("the id {id:?} is used twice"))
            };
            self.note(format_args!("{list}[{index}].id"), cause);
        }
    }

    fn locations(&mut self) {
        let parts = self.parts;
        self.ids("locations", parts.locations.iter().map(|location| &location.id));
        let is_geographic = matches!(parts.travel, Travel::GreatCircle { .. })
            || parts.locations.iter().any(|location| location.position.is_some());
        for (index, location) in parts.locations.iter().enumerate() {
            let id = &location.id;
            if let Some([x, y]) = location.point {
                self.field("locations", index, id, "x", number_fault(x));
                self.field("locations", index, id, "y", number_fault(y));
            }
            if let Some(position) = location.position {
                self.field("locations", index, id, "lat", latitude_fault(position.latitude));
                self.field("locations", index, id, "lon", longitude_fault(position.longitude));
            }
            let cause = match (location.point, location.position) {
                (Some(_), Some(_)) => Some("needs x and y or lat and lon, not both"),
                (_, None) if is_geographic => {
                    Some("needs lat and lon, as the problem has a speed or others have them")
                }
                (None, None) if parts.travel == Travel::Euclidean => {
                    Some("needs x and y, or lat and lon, as there is no travel matrix")
                }
                _ => None,
            };
            let cause = cause.map(|cause| format!("{id:?} {cause}"));
            self.note(format_args!("locations[{index}]"), cause);
        }
    }

    fn travel(&mut self) {
        let parts = self.parts;
        match &parts.travel {
            Travel::Matrices { time, distance } => {
                self.matrix("time", time);
                distance.iter().for_each(|distance| self.matrix("distance", distance));
            }
            Travel::GreatCircle { speed } => {
                self.note(format_args!("travel.speed"), speed_fault(*speed));
            }
            Travel::Euclidean => {
                let cause = "latitudes and longitudes need a speed in km/h or a matrix; \
                             give it here, or with --speed";
                let is_wrong = parts.locations.iter().any(|location| location.position.is_some());
                self.note(format_args!("travel.speed"), is_wrong.then(|| cause.into()));
            }
        }
    }

    fn matrix(&mut self, key: &str, matrix: &Matrix) {
        let (size, wanted) = (matrix.size(), self.parts.locations.len());
        if size != wanted {
            let cause = format!("it has {size} rows for {wanted} locations");
            return self.note(format_args!("travel.{key}"), Some(cause));
        }
        let wrong = (matrix.values().iter().enumerate())
            .filter(|(_, value)| !(0.0..=MAX_MAGNITUDE).contains(*value));
        for (cell, &value) in wrong.take(MAX_FAULTS) {
            let (from, to) = (cell / size, cell % size);
            self.note(format_args!("travel.{key}[{from}][{to}]"), amount_fault(value));
        }
    }

    fn vehicles(&mut self) {
        let parts = self.parts;
        if parts.vehicles.iter().all(|vehicle| vehicle.count == 0) {
            let cause = "the problem has no vehicles; it needs at least one";
            self.note(format_args!("vehicles"), Some(cause.into()));
        }
        self.ids("vehicles", parts.vehicles.iter().map(|vehicle| &vehicle.id));
        let locations = parts.locations.len();
        for (index, vehicle) in parts.vehicles.iter().enumerate() {
            let Vehicle { ref id, count, start, end, capacity, shift, skills: _ } = *vehicle;
            for (key, cause) in [
                ("count", limits::VEHICLES.fault(count)),
                ("start", index_fault(start, locations, "location")),
                ("end", index_fault(end, locations, "location")),
                ("capacity", limit_fault(capacity, amount_fault)),
                ("shift", window_fault(shift, |time| parts.stated_time(time))),
            ] {
                self.field("vehicles", index, id, key, cause);
            }
        }
    }

    fn visits(&mut self) {
        let parts = self.parts;
        self.ids("visits", parts.visits.iter().map(|visit| &visit.id));
        for (index, visit) in parts.visits.iter().enumerate() {
            let Visit { ref id, location, duration, window, demand, skills: _, ref preferences } =
                *visit;
            let mut rated = HashSet::new();
            let preference = preferences.iter().find_map(|&(vehicle, value)| {
                (index_fault(vehicle, parts.vehicles.len(), "vehicle").or(number_fault(value)))
                    .or_else(|| {
                        let id = &parts.vehicles[vehicle].id;
                        (!rated.insert(vehicle)).then(|| format!("{id:?} is given twice"))
                    })
            });
            for (key, cause) in [
                ("location", index_fault(location, parts.locations.len(), "location")),
                ("duration", amount_fault(duration)),
                ("window", window_fault(window, |time| parts.stated_time(time))),
                ("demand", amount_fault(demand)),
                ("preferences", preference),
            ] {
                self.field("visits", index, id, key, cause);
            }
        }
    }

    fn links(&mut self) {
        let parts = self.parts;
        for (index, group) in parts.together.iter().enumerate() {
            let cause = if group.len() < 2 {
                Some("a group needs two or more visits".into())
            } else {
                limits::GROUP_SIZE.fault(group.len()).or_else(|| self.members_fault(group))
            };
            self.note(format_args!("together[{index}]"), cause);
        }
        for (index, gap) in parts.gaps.iter().enumerate() {
            let (min, max) = (gap.min, gap.max);
            let cause = self.members_fault(&[gap.first, gap.then]).or_else(|| {
                let cause = (number_fault(min).or_else(|| limit_fault(max, number_fault)))
                    .or_else(|| (min > max).then(|| format!("min {min} is above max {max}")))?;
                let (first, then) = (&parts.visits[gap.first].id, &parts.visits[gap.then].id);
                Some(format!("the gap from {first:?} to {then:?}: {cause}"))
            });
            self.note(format_args!("gaps[{index}]"), cause);
        }
    }

    fn members_fault(&self, members: &[usize]) -> Option<String> {
        let visits = &self.parts.visits;
        let mut seen = HashSet::new();
        members.iter().find_map(|&visit| {
            index_fault(visit, visits.len(), "visit").or_else(|| {
                (!seen.insert(visit)).then(|| format!("{:?} is named twice", visits[visit].id))
            })
        })
    }

    fn objective(&mut self) {
        let Objective { fleet_first: _, distance, preference, balance } = self.parts.objective;
        self.note(format_args!("objective.distance"), amount_fault(distance));
        self.note(format_args!("objective.preference"), amount_fault(preference));
        self.note(format_args!("objective.balance"), amount_fault(balance));
    }
}
