//! Benchmark files that a spreadsheet has saved, with commas or semicolons between their values.
//! They are laid out again line for line, so that one reader of each format serves for both.

use std::borrow::Cow;

use super::decode::room;
use super::table::{Decimals, Record, Records, Sheet, Titles};
use super::text::{Text, looks_numeric};
use super::{Findings, ReadError};

/// In the order of Solomon's columns.
const SOLOMON: Titles = &[
    &[
        "number",
        "cust no",
        "customer no",
        "customer number",
        "customer",
        "cust",
        "no",
        "id",
        "node",
    ],
    &["x", "xcoord", "x coordinate"],
    &["y", "ycoord", "y coordinate"],
    &["demand"],
    &["ready time", "ready"],
    &["due date", "due time", "due"],
    &["service time", "service"],
];

/// A sheet with Solomon's titles, in any order. One may be missing, to be named as a fault.
pub(super) fn solomon_sheet<'a>(text: &'a Text<'_>) -> Option<Sheet<'a>> {
    let sheet = Sheet::find(text.as_str(), SOLOMON, SOLOMON.len() - 1, None)?;
    let has_clock_times = sheet.first_cell("ready time").is_some_and(|cell| cell.contains(':'));
    (!has_clock_times).then_some(sheet)
}

/// `text` with tabs between its cells and points in its decimals, unless it is plain already.
pub(super) fn as_cells(
    text: &Text<'_>,
    titled: Option<Sheet<'_>>,
    findings: &mut Findings,
) -> Result<Option<Text<'static>>, ReadError> {
    let source = text.as_str();
    let Some(separator) = titled.as_ref().map(Sheet::separator).or_else(|| separator(text)) else {
        return Ok(None);
    };
    // Splitting at spaces makes two titles of "READY TIME", which then head the wrong columns.
    let titled = titled.filter(|sheet| !matches!(sheet.widths(), (9.., 7)));
    let records = Records::new(source, separator);
    let decimals = Decimals::new(records.clone());
    if let Some(sheet) = &titled {
        sheet.review(&SOLOMON.iter().map(|names| names[0]).collect::<Vec<_>>(), findings);
        findings.stop_if_any()?;
    }
    let (mut content, mut line) = (room(source.len())?, 1);
    for record in records {
        let record = record?;
        let cells = match &titled {
            Some(sheet) if record.line == sheet.title_line() => continue,
            // A row with a cell too many or too few is left as it is, to be refused as it is.
            Some(sheet) if record.line > sheet.title_line() && sheet.fits(&record) => {
                SOLOMON.iter().map(|names| sheet.cell(&record, names[0])).collect()
            }
            Some(sheet) if record.line > sheet.title_line() && !is_end(&record) => {
                findings.add(sheet.misfit(&record));
                findings.stop_if_full()?;
                // Its number alone keeps the rows in sequence.
                vec![sheet.cell(&record, "number"), "0", "0", "0", "0", "0", "0"]
            }
            _ => used_cells(&record, separator),
        };
        content.extend(std::iter::repeat_n('\n', record.line - line));
        line = record.line;
        let is_numeric = cells.first().is_some_and(|cell| looks_numeric(cell));
        for (index, cell) in cells.into_iter().enumerate() {
            if index > 0 {
                content.push(if is_numeric { '\t' } else { ' ' });
            }
            let plain = decimals.with_point(cell).map_err(|cause| ReadError::at(line, cause));
            let plain = findings.keep(plain).unwrap_or(Cow::Borrowed("0"));
            content.extend(plain.chars().map(|c| if c == '\n' || c == '\t' { ' ' } else { c }));
        }
        findings.stop_if_full()?;
    }
    Ok(Some(text.as_cells(content)))
}

fn is_end(record: &Record<'_>) -> bool {
    record.cell(0).eq_ignore_ascii_case("EOF") || record.cell(0).starts_with('#')
}

/// Without the empty cells that pad a row. Between numbers an empty cell is a missing value.
fn used_cells<'r>(record: &'r Record<'_>, separator: u8) -> Vec<&'r str> {
    let mut cells: Vec<_> =
        record.cells().take(record.used()).skip_while(|cell| cell.is_empty()).collect();
    if separator == b'\t' || !cells.first().is_some_and(|cell| looks_numeric(cell)) {
        cells.retain(|cell| !cell.is_empty());
    }
    cells
}

/// What follows the first number in most of the first lines that begin with one.
fn separator(text: &Text<'_>) -> Option<u8> {
    let lines = text.statements().take(300).map(|line| line.text);
    let rows: Vec<_> = lines
        .map(|row| row.trim_start_matches([',', ';', '"']))
        .filter(|row| looks_numeric(row))
        .collect();
    let is_most =
        |test: &dyn Fn(&str) -> bool| 2 * rows.iter().filter(|row| test(row)).count() > rows.len();
    let is_first_cell = |cell: &str| !cell.trim_end().contains(char::is_whitespace);
    if is_most(&|row| row.contains(';')) {
        Some(b';')
    } else if is_most(&|row| row.contains('\t')) {
        rows.iter().any(|row| row.contains([',', '"'])).then_some(b'\t')
    } else {
        let has_commas = |row: &str| {
            row.ends_with(',') || row.split_once(',').is_some_and(|(cell, _)| is_first_cell(cell))
        };
        is_most(&has_commas).then_some(b',')
    }
}
