//! What a problem must satisfy before anything computes with it.

use std::collections::HashSet;
use std::fmt;

use crate::{Matrix, ProblemParts, Travel, Window};

/// Doubles hold sums of thousands of whole numbers of this size exactly.
pub(crate) const MAX_MAGNITUDE: f64 = 1e12;
pub(crate) const MAX_VEHICLE_COUNT: usize = 1_000_000;
pub(crate) const MAX_FAULTS: usize = 50;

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
    let mut audit = Audit { parts, faults: Vec::new() };
    audit.locations();
    audit.vehicles();
    audit.visits();
    audit.links();
    audit.objective();
    if audit.faults.is_empty() { Ok(()) } else { Err(InvalidProblem(audit.faults)) }
}

pub(crate) fn number_fault(value: f64) -> Option<String> {
    if value.is_nan() {
        Some("NaN is not a number".into())
    } else {
        (value.abs() > MAX_MAGNITUDE)
            .then(|| format!("{value:e} is too large; the limit is {MAX_MAGNITUDE:e}"))
    }
}

pub(crate) fn amount_fault(value: f64) -> Option<String> {
    number_fault(value).or_else(|| (value < 0.0).then(|| format!("{value} is negative")))
}

pub(crate) fn whole_fault(value: f64) -> Option<String> {
    amount_fault(value)
        .or_else(|| (value.fract() != 0.0).then(|| format!("{value} is not a whole number")))
}

fn limit_fault(value: f64, fault: fn(f64) -> Option<String>) -> Option<String> {
    if value == f64::INFINITY { None } else { fault(value) }
}

fn window_fault(Window { open, close }: Window) -> Option<String> {
    (amount_fault(open).or_else(|| limit_fault(close, amount_fault))).or_else(|| {
        (open > close).then(|| format!("it opens at {open}, after it closes at {close}"))
    })
}

fn index_fault(index: usize, count: usize, what: &str) -> Option<String> {
    (index >= count).then(|| format!("there is no {what} number {index}"))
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
        for (index, location) in parts.locations.iter().enumerate() {
            if let Some([x, y]) = location.point {
                self.field("locations", index, &location.id, "x", number_fault(x));
                self.field("locations", index, &location.id, "y", number_fault(y));
            } else if parts.travel == Travel::Euclidean {
                let cause =
                    format!("{:?} needs x and y, as there is no travel matrix", location.id);
                self.note(format_args!("locations[{index}]"), Some(cause));
            }
        }
        if let Travel::Matrices { time, distance } = &parts.travel {
            self.matrix("time", time);
            distance.iter().for_each(|distance| self.matrix("distance", distance));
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
            let too_many = (vehicle.count > MAX_VEHICLE_COUNT)
                .then(|| format!("{} is above the limit of {MAX_VEHICLE_COUNT}", vehicle.count));
            for (key, cause) in [
                ("count", too_many),
                ("start", index_fault(vehicle.start, locations, "location")),
                ("end", index_fault(vehicle.end, locations, "location")),
                ("capacity", limit_fault(vehicle.capacity, amount_fault)),
                ("shift", window_fault(vehicle.shift)),
            ] {
                self.field("vehicles", index, &vehicle.id, key, cause);
            }
        }
    }

    fn visits(&mut self) {
        let parts = self.parts;
        self.ids("visits", parts.visits.iter().map(|visit| &visit.id));
        for (index, visit) in parts.visits.iter().enumerate() {
            let mut rated = HashSet::new();
            let preference = visit.preferences.iter().find_map(|&(vehicle, value)| {
                (index_fault(vehicle, parts.vehicles.len(), "vehicle").or(number_fault(value)))
                    .or_else(|| {
                        let id = &parts.vehicles[vehicle].id;
                        (!rated.insert(vehicle)).then(|| format!("{id:?} is given twice"))
                    })
            });
            for (key, cause) in [
                ("location", index_fault(visit.location, parts.locations.len(), "location")),
                ("duration", amount_fault(visit.duration)),
                ("window", window_fault(visit.window)),
                ("demand", amount_fault(visit.demand)),
                ("preferences", preference),
            ] {
                self.field("visits", index, &visit.id, key, cause);
            }
        }
    }

    fn links(&mut self) {
        let parts = self.parts;
        for (index, group) in parts.together.iter().enumerate() {
            let cause = if group.len() < 2 {
                Some("a group needs two or more visits".into())
            } else {
                self.members_fault(group)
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
        let objective = self.parts.objective;
        self.note(format_args!("objective.distance"), amount_fault(objective.distance));
        self.note(format_args!("objective.preference"), amount_fault(objective.preference));
        self.note(format_args!("objective.balance"), amount_fault(objective.balance));
    }
}
