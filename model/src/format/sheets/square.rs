//! A matrix written as a square, with origins down the side and destinations along the top.

use super::places::Places;
use super::travel::{Cells, Measure};
use crate::Matrix;
use crate::format::error::excerpt;
use crate::format::spelling::nearest;
use crate::format::table::{Decimals, Record, Table, best_header, unit_of_title};
use crate::format::{Findings, ReadError};
use crate::validate::amount_fault;

pub(super) fn read(
    table: Table<'_>,
    measure: Measure,
    places: &Places,
    findings: &mut Findings,
) -> Result<Matrix, ReadError> {
    let (header, body) =
        best_header(table, |header| named_places(header, places)).ok_or_else(|| {
            ReadError::new(
                "no row names the places; put their names along the top and down the first column, \
             or use the columns from, to and minutes",
            )
        })?;
    let columns = columns(&header, places, findings)?;
    let shift = lacking_corner(&header, places);
    let unit = unit_of_title(header.cell(0)).filter(|_| shift == 0).unwrap_or(1.0);
    let decimals = Decimals::new(body.clone());
    let value = |cell: &str| match (cell, measure) {
        ("", _) => Err("the cell is empty".into()),
        (_, Measure::Minutes) => decimals.minutes(cell, unit),
        (_, Measure::Distance) => decimals.obeying(cell, amount_fault),
    };
    let width = header.used() + shift;
    let (mut cells, mut lines) = (Cells::new(places.len())?, vec![None; places.len()]);
    for record in body {
        let record = record?;
        let Some(from) = places.find(record.cell(0)) else { continue };
        let mut fault = |column, cause: String| findings.add(record.fault(column, None, cause));
        // The last place may leave its own cell, the last, empty.
        let is_whole =
            record.used() == width || record.used() + 1 == width && columns[from] + 1 == width;
        if let Some(line) = lines[from].replace(record.line) {
            fault(Some(0), format!("{} has a row on line {line} already", places.quoted(from)));
        } else if !is_whole {
            fault(
                None,
                format!("the row has {} values for {} places", record.used() - 1, width - 1),
            );
        } else {
            for (to, &column) in columns.iter().enumerate().filter(|(to, _)| *to != from) {
                let trip =
                    |cause| fault(Some(column), format!("to {}: {cause}", places.quoted(to)));
                cells.set(
                    from,
                    to,
                    record
                        .formula_fault(column)
                        .map_or_else(|| value(record.cell(column)), Err)
                        .map_err(trip)
                        .unwrap_or(0.0),
                );
            }
        }
        findings.stop_if_full()?;
    }
    for place in (0..places.len()).filter(|&place| lines[place].is_none()) {
        findings.add(ReadError::new(format!("there is no row for {}", places.quoted(place))));
    }
    cells.into_matrix()
}

/// Where places are numbered, a row of values may seem to name them too, but it comes later.
fn named_places(record: &Record<'_>, places: &Places) -> usize {
    let mut named: Vec<_> = record.cells().filter_map(|cell| places.find(cell)).collect();
    named.sort_unstable();
    named.dedup();
    named.len()
}

/// 1 if the titles begin with a place, as R writes them, and 0 if with a corner cell.
fn lacking_corner(header: &Record<'_>, places: &Places) -> usize {
    let first = places.find(header.cell(0));
    usize::from(first.is_some() && header.cells().skip(1).all(|cell| places.find(cell) != first))
}

/// Each place's column.
fn columns(
    header: &Record<'_>,
    places: &Places,
    findings: &mut Findings,
) -> Result<Vec<usize>, ReadError> {
    let (mut columns, mut unused) = (vec![None; places.len()], Vec::new());
    let titles = header.cells().zip(lacking_corner(header, places)..);
    for (title, column) in titles.filter(|(_, column)| *column > 0) {
        match places.find(title).map(|place| columns[place].replace(column)) {
            Some(Some(_)) => {
                findings
                    .add(ReadError::at(header.line, format!("{} has two columns", excerpt(title))));
            }
            Some(None) => {}
            None => unused.push(title),
        }
    }
    for place in (0..places.len()).filter(|&place| columns[place].is_none()) {
        let meant = nearest(places.name(place), unused.iter().copied());
        let meant = meant.map(|title| format!("; is it {title:?}?")).unwrap_or_default();
        let cause = format!("there is no column for {}{meant}", places.quoted(place));
        findings.add(ReadError::at(header.line, cause));
        findings.stop_if_full()?;
    }
    columns.into_iter().collect::<Option<_>>().ok_or_else(Findings::recorded)
}
