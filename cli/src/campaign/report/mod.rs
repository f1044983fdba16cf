//! `campaign report`: runs are gathered into results, results into tables, tables into a format.

mod charts;
mod document;
mod entry;
mod formats;
mod plans;
mod results;
mod tables;
mod tally;
mod versus;

use std::path::{Path, PathBuf};

pub(super) use plans::NewRecord;
pub(super) use results::Results;

use super::Named;
use crate::failure::Failure;
use crate::jobs::{Client, LocalStore, note};
use crate::output::{check_distinct, check_writable, print, write_file};
use crate::records::RecordsArg;
use formats::Format;

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  \
    syncroute campaign report night\n  \
    syncroute campaign report night --out night.html --out night.tex\n  \
    syncroute campaign report night --data ./data --format csv")]
pub(super) struct Args {
    #[command(flatten)]
    campaign: Named,
    /// Write .html, .md, .tex, .txt, .json, or .csv with a row for each run; may be repeated
    #[arg(long, value_name = "FILE")]
    out: Vec<PathBuf>,
    /// What to print [default: text, or nothing with --out]
    #[arg(long, value_enum)]
    format: Option<Format>,
    /// Save each ended run's result as DIR/CONFIG/INSTANCE-SEED.json
    #[arg(long, value_name = "DIR")]
    plans: Option<PathBuf>,
    #[command(flatten)]
    records: RecordsArg,
}

pub(super) async fn run(args: Args, json: bool) -> Result<(), Failure> {
    let Args { campaign: Named { name, place }, out, format, plans, records } = args;
    if json && format.is_some_and(|format| format != Format::Json) {
        return Err(Failure::input("--json and --format both say what to print; give one"));
    }
    let printed = if json { Some(Format::Json) } else { format };
    let format_of =
        |file: &PathBuf| Format::of(file).and_then(|it| check_writable(file).map(|()| it));
    let formats = out.iter().map(format_of).collect::<Result<Vec<_>, _>>()?;
    if let Some(table) = records.path() {
        out.iter().try_for_each(|file| check_distinct(file, table))?;
    }
    let has_page = formats.iter().chain(&printed).any(|&format| format == Format::Html);
    let records = records.load()?;
    let beside = out.first().and_then(|file| file.parent()).unwrap_or(Path::new(""));
    let task = async |client: Client| {
        let mut results = Results::fetch(&client, &name, &records, has_page).await?;
        results.claim_records(&client, beside).await?;
        if let Some(folder) = &plans {
            results.save_plans(&client, folder).await?;
        }
        Ok(results)
    };
    let results = place.visit(LocalStore::Read, task).await?;
    for (file, format) in out.iter().zip(formats) {
        write_file(file, &format.render(&results)?)?;
    }
    match printed {
        None if out.is_empty() => return print(&results.for_terminal()),
        Some(Format::Text) => return print(&Format::Text.render(&results)?),
        Some(format) => print(&format.render(&results)?)?,
        None => {}
    }
    // A record must not go unseen in a file.
    tables::alerts(&results).iter().for_each(|alert| note(&alert.text));
    Ok(())
}
