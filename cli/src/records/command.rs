//! `syncroute records`.

use super::{RecordsArg, read, table};
use crate::failure::{Failure, Outcome};
use crate::output::{print, print_json};

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  syncroute records > mine.csv\n  \
    syncroute records --records mine.csv    checks it, and puts fingerprints for its files")]
pub(crate) struct Args {
    #[command(flatten)]
    table: RecordsArg,
}

pub(crate) fn run(args: &Args, json: bool) -> Result<Outcome, Failure> {
    let rows: Vec<_> = read(args.table.path())?.into_iter().map(|it| it.0).collect();
    if json {
        print_json(&serde_json::json!({ "records": rows }))?;
    } else {
        print(&table::write(rows)?)?;
    }
    Ok(Outcome::Success)
}
