//! Problem and plan files. A file's format is told by its content, never by its name.

mod benchmark;
mod columns;
mod cordeau;
mod dates;
mod decode;
mod error;
mod file;
mod findings;
mod glance;
mod hhcrsp;
mod json;
mod li_lim;
mod native;
mod options;
mod plan;
mod separated;
mod sheets;
mod solomon;
mod spelling;
mod table;
mod text;
mod times;
mod vrplib;
mod workbook;

pub use columns::{ColumnChoice, ColumnReading};
pub use decode::CodePage;
pub use error::{FileFault, ReadError, Source};
pub use file::{UnreadableFile, read_file, read_limited};
pub use native::{problem_schema, write_problem};
pub use options::ReadOptions;
pub use plan::{PlanFile, read_plan, read_plan_in, write_routes, write_schedule};
pub use times::read_instant;

use crate::{Problem, limits};
use benchmark::Benchmark;
use findings::Findings;
use table::Sheet;
use text::Text;
use workbook::Workbook;

/// A problem, with what its reader had to assume or ignore. The user should see the notes.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Reading {
    pub problem: Problem,
    pub notes: Vec<FileFault>,
    /// What the columns of its spreadsheets were taken to mean.
    pub columns: Vec<ColumnReading>,
}

/// Reads a native, spreadsheet, Solomon, VRPLIB, Cordeau, Li and Lim, or hhcrsp problem.
pub fn read_problem(bytes: &[u8], options: &ReadOptions) -> Result<Problem, ReadError> {
    read_problem_with_notes(bytes, options).map(|reading| reading.problem)
}

pub fn read_problem_with_notes(bytes: &[u8], options: &ReadOptions) -> Result<Reading, ReadError> {
    let mut findings = Findings::default();
    let problem = match Workbook::open(bytes)? {
        Some(book) => sheets::read_workbook(book, options, &mut findings),
        None => read(&Text::decode(bytes, options.encoding)?, options, &mut findings),
    };
    let problem = problem.and_then(|problem| options.cut(problem));
    let columns = std::mem::take(&mut findings.columns);
    findings.finish(problem).map(|(problem, notes)| Reading { problem, notes, columns })
}

fn read(
    text: &Text<'_>,
    options: &ReadOptions,
    findings: &mut Findings,
) -> Result<Problem, ReadError> {
    if text.is_json() {
        options.check_without_sheets()?;
        let text = text.strict()?;
        let root = json::parse(text)?;
        let read = if hhcrsp::recognises(root) { hhcrsp::read } else { native::read };
        return read(root, json::Log::new(text, root), options, findings);
    }
    // A benchmark may line up its columns with tabs, or list them in a comment.
    let is_spreadsheet =
        |_: &Sheet<'_>| read_benchmark(text, options, &mut Findings::default()).is_err();
    let solomon_sheet = separated::solomon_sheet(text);
    if solomon_sheet.is_none()
        && let Some(visits) =
            sheets::visits_sheet(text.as_str().into(), &options.columns).filter(is_spreadsheet)
    {
        text.strict()?;
        return sheets::read_text(visits, options, findings);
    }
    if plan::has_routes(text) {
        return Err(ReadError::new("this is a route file, but a problem is needed here"));
    }
    options.check_without_sheets()?;
    let cells = separated::as_cells(text, solomon_sheet.filter(is_spreadsheet), findings)?;
    read_benchmark(cells.as_ref().unwrap_or(text), options, findings)?.into_problem(options)
}

fn read_benchmark(
    text: &Text<'_>,
    options: &ReadOptions,
    findings: &mut Findings,
) -> Result<Benchmark, ReadError> {
    let benchmark = if vrplib::recognises(text) {
        vrplib::read(text, options, findings)
    } else if cordeau::recognises(text) {
        cordeau::read(text, findings)
    } else if li_lim::recognises(text) {
        li_lim::read(text, findings)
    } else {
        solomon::read(text, options, findings)
    }?;
    if findings.count() > 0 {
        findings.keep(benchmark.check_capacity(options));
    }
    findings.stop_if_any().map(|()| benchmark)
}

/// Room for a square matrix, which is the one thing that can outgrow memory within the limits.
fn matrix_cells(size: usize) -> Result<Vec<f64>, ReadError> {
    if let Some(cause) = limits::MATRIX_LOCATIONS.fault(size) {
        return Err(ReadError::new(cause));
    }
    let mut cells = Vec::new();
    cells.try_reserve_exact(size * size).map_err(|_| ReadError::out_of_memory())?;
    Ok(cells)
}
