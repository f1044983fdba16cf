//! Best-known figures, and how a plan compares. They stay on this side: no job carries them.

mod comparison;
mod key;
mod record;
mod row;
mod rules;
mod sintef;
mod strict;
mod table;
mod ticks;

use std::path::Path;

use syncroute_model::{Problem, Report, read_file};

pub use comparison::Comparison;
pub use key::Key;
pub(crate) use record::{Gap, Instance, Record};

use crate::Error;

const BUILT_IN: &str = include_str!("built-in.csv");

/// A table of records. Where several rows apply to a problem, the last one counts.
#[derive(Default)]
pub struct Records(Vec<Record>);

impl Records {
    /// The table at `path`, or else the built-in one.
    pub fn load(path: Option<&Path>) -> Result<Self, Error> {
        Ok(Self(read(path)?.into_iter().map(|(_, record)| record).collect()))
    }

    pub(crate) fn find(&self, problem: &Problem) -> Option<&Record> {
        // This spares most problems the pass over their matrices.
        let is_listed = self.0.iter().any(|record| record.instance.size == problem.visits.len());
        is_listed.then(|| self.lookup(&Key::of(problem)))?
    }

    pub(crate) fn lookup(&self, key: &Key) -> Option<&Record> {
        self.0.iter().rfind(|record| record.applies_to(key))
    }

    /// Which instance this is, whatever its fleet, rounding and objective.
    pub(crate) fn instance(&self, key: &Key) -> Option<&Instance> {
        let record = self.0.iter().rfind(|record| record.fingerprint == key.fingerprint);
        record.map(|record| &record.instance)
    }

    /// `None` if no record applies.
    pub fn compare(&self, problem: &Problem, report: &Report) -> Option<Comparison> {
        self.find(problem).map(|record| Comparison::new(record, problem, report))
    }
}

/// A table of records as it is written, with fingerprints in place of its problem files.
#[derive(serde::Serialize)]
pub struct RecordsTable {
    records: Vec<row::Row>,
}

impl RecordsTable {
    /// The table at `path`, or else the built-in one.
    pub fn load(path: Option<&Path>) -> Result<Self, Error> {
        Ok(Self { records: read(path)?.into_iter().map(|(row, _)| row).collect() })
    }

    pub fn into_csv(self) -> Result<String, Error> {
        table::write(self.records)
    }
}

fn read(path: Option<&Path>) -> Result<Vec<(row::Row, Record)>, Error> {
    match path {
        Some(path) => table::read(&read_file(path)?, path),
        None => table::read(BUILT_IN.as_bytes(), Path::new("the built-in table")),
    }
}
