//! A matrix written with a row for each trip, as routing services give it.

use super::places::Places;
use super::travel::{Cells, Measure};
use crate::Matrix;
use crate::format::table::{Sheet, Table, Titles};
use crate::format::{ColumnChoice, Findings, ReadError, Source};
use crate::validate::amount_fault;

pub(super) const TITLES: Titles = &[
    &["from", "origin", "from id", "origin id", "from place", "from location"],
    &["to", "destination", "to id", "destination id", "to place", "to location"],
    &["minutes", "time", "travel time", "travel", "duration"],
    &["distance", "km", "distance km", "kilometres", "kilometers", "miles"],
];

pub(super) fn sheet<'a>(
    table: Table<'a>,
    source: Source,
    choices: &[ColumnChoice],
) -> Option<Sheet<'a>> {
    Sheet::find(table, TITLES, 2, Some((source, choices)))
        .filter(|sheet| sheet.has("from") && sheet.has("to"))
}

/// The matrix of `measure`, and any distances that stand beside minutes.
pub(super) fn read(
    sheet: &Sheet<'_>,
    measure: Measure,
    places: &Places,
    findings: &mut Findings,
) -> Result<(Matrix, Option<Matrix>), ReadError> {
    let mut columns = vec![if measure == Measure::Minutes { "minutes" } else { "distance" }];
    sheet.review(&columns, findings);
    if measure == Measure::Minutes && sheet.has("distance") {
        columns.push("distance");
    }
    let matrices = columns.iter().map(|_| Cells::new(places.len()));
    let mut matrices = matrices.collect::<Result<Vec<_>, _>>()?;
    sheet.each_row(findings, |row, findings| {
        let ends = ["from", "to"].map(|end| findings.keep(row.required(end, row.text(end))));
        let [from, to] = ends.map(|name| places.find(name?));
        let Some((from, to)) = from.zip(to).filter(|(from, to)| from != to) else { return Ok(()) };
        for (&column, cells) in columns.iter().zip(&mut matrices) {
            let value = if column == "minutes" {
                row.minutes(column)
            } else {
                row.number(column, amount_fault)
            };
            let value = findings.keep(row.required(column, value)).unwrap_or(0.0);
            if let Some(earlier) = cells.set(from, to, value).filter(|&earlier| earlier != value) {
                findings.add(
                    row.error(column, format!("an earlier row gives {earlier} for this trip")),
                );
            }
        }
        Ok(())
    })?;
    for (from, to) in matrices[0].missing() {
        let (from, to) = (places.quoted(from), places.quoted(to));
        findings.add(ReadError::new(format!("there is no row from {from} to {to}")));
        findings.stop_if_full()?;
    }
    let beside = matrices.split_off(1).pop().map(Cells::into_matrix).transpose()?;
    Ok((matrices.remove(0).into_matrix()?, beside))
}
