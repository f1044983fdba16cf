//! `campaign report`.

use std::path::{Path, PathBuf};

use syncroute_client::{Client, LocalStore};
use syncroute_report::campaign::Format;
use syncroute_report::files::{check_distinct, check_writable, write_file};

use super::place::Named;
use super::results::{Plans, fetch};
use crate::failure::Failure;
use crate::output::{note, print};
use crate::records::RecordsArg;

#[derive(clap::ValueEnum, Clone, Copy)]
enum FormatArg {
    /// Every table, however long
    Text,
    #[value(alias = "md")]
    Markdown,
    #[value(alias = "tex")]
    Latex,
    Html,
    /// A row for each run
    Csv,
    Json,
}

impl From<FormatArg> for Format {
    fn from(format: FormatArg) -> Self {
        match format {
            FormatArg::Text => Self::Text,
            FormatArg::Markdown => Self::Markdown,
            FormatArg::Latex => Self::Latex,
            FormatArg::Html => Self::Html,
            FormatArg::Csv => Self::Csv,
            FormatArg::Json => Self::Json,
        }
    }
}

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
    format: Option<FormatArg>,
    /// Save each ended run's result as DIR/CONFIG/INSTANCE-SEED.json
    #[arg(long, value_name = "DIR")]
    plans: Option<PathBuf>,
    #[command(flatten)]
    records: RecordsArg,
}

pub(super) async fn run(args: Args, json: bool) -> Result<(), Failure> {
    let Args { campaign: Named { name, place }, out, format, plans, records } = args;
    let format = format.map(Format::from);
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
        let results = fetch(&client, &name, &records, has_page, beside).await?;
        if let Some(folder) = &plans {
            results.save_plans(&Plans(&client), folder).await?;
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
    results.alerts().iter().for_each(|alert| note(alert));
    Ok(())
}
