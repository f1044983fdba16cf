//! `syncroute records`, and the option that names a table of them.

use std::path::{Path, PathBuf};

use syncroute_report::{Records, RecordsTable};

use crate::failure::{Failure, Outcome};
use crate::output::{print, print_json};

const VARIABLE: &str = "SYNCROUTE_RECORDS";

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
        Ok(Records::load(self.path())?)
    }
}

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  syncroute records > mine.csv\n  \
    syncroute records --records mine.csv    checks it, and puts fingerprints for its files")]
pub(crate) struct Args {
    #[command(flatten)]
    table: RecordsArg,
}

pub(crate) fn run(args: &Args, json: bool) -> Result<Outcome, Failure> {
    let table = RecordsTable::load(args.table.path())?;
    if json {
        print_json(&table)?;
    } else {
        print(&table.into_csv()?)?;
    }
    Ok(Outcome::Success)
}
