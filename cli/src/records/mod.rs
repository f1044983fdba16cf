//! Best-known figures, and how a plan compares. They stay on this side: no job carries them.

mod command;
mod compared;
mod comparison;
mod key;
mod record;
mod row;
mod sintef;
mod strict;
mod table;

use std::path::{Path, PathBuf};

use syncroute_model::{Problem, Report};

pub(crate) use command::{Args, run};
pub(crate) use compared::Compared;
pub(crate) use comparison::Comparison;
pub(crate) use key::Key;
pub(crate) use record::{Gap, Instance, Record};

use crate::failure::Failure;

const VARIABLE: &str = "SYNCROUTE_RECORDS";
const BUILT_IN: &str = include_str!("built-in.csv");

/// The option of every command that shows a gap.
#[derive(clap::Args, Clone, Default)]
pub(crate) struct RecordsArg {
    /// Your own table of best-known figures, instead of the one that `syncroute records` prints
    #[arg(long, value_name = "FILE.csv", env = VARIABLE)]
    records: Option<PathBuf>,
}

impl RecordsArg {
    /// For the commands that have no such option.
    pub(crate) fn from_environment() -> Self {
        Self { records: std::env::var_os(VARIABLE).filter(|it| !it.is_empty()).map(PathBuf::from) }
    }

    pub(crate) fn path(&self) -> Option<&Path> {
        self.records.as_deref()
    }

    pub(crate) fn load(&self) -> Result<Records, Failure> {
        Records::load(self.path())
    }
}

/// A table of records. Where several rows apply to a problem, the last one counts.
#[derive(Default)]
pub(crate) struct Records(Vec<Record>);

impl Records {
    /// The table at `path`, or else the built-in one.
    pub(crate) fn load(path: Option<&Path>) -> Result<Self, Failure> {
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

    pub(crate) fn compare(&self, problem: &Problem, report: &Report) -> Option<Comparison> {
        self.find(problem).map(|record| Comparison::new(record, problem, report))
    }
}

fn read(path: Option<&Path>) -> Result<Vec<(row::Row, Record)>, Failure> {
    match path {
        Some(path) => table::read(&crate::input::read(path)?, path),
        None => table::read(BUILT_IN.as_bytes(), Path::new("the built-in table")),
    }
}
