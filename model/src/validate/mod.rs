//! What a problem must satisfy before anything computes with it.
//!
//! Its patterns name every field, so that a new one cannot go unvalidated.

mod loads;
mod places;
mod size;
mod ties;
mod values;
mod vehicles;
mod visits;

use std::collections::HashSet;
use std::fmt;

pub(crate) use values::{
    MAX_MAGNITUDE, amount_fault, latitude_fault, longitude_fault, number_fault, speed_fault,
    whole_fault,
};

use crate::ProblemParts;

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
        audit.loads();
        audit.ties();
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

    fn names(&mut self, key: &str, names: impl Iterator<Item = &'a String>) {
        let mut seen = HashSet::new();
        for name in names {
            let cause = if name.is_empty() {
                Some("a name is empty".into())
            } else {
                (!seen.insert(name)).then(|| format!("the name {name:?} is used twice"))
            };
            self.note(format_args!("{key}"), cause);
        }
    }

    fn objective(&mut self) {
        for (name, weight) in self.parts.objective.weights() {
            self.note(format_args!("objective.{name}"), amount_fault(weight));
        }
    }
}
