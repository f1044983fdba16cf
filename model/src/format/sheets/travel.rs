//! Travel between the sheets' places. A matrix may hold other places too, which are passed over.

use super::inputs::{Content, Inputs, Role};
use super::places::Places;
use super::{square, trips};
use crate::format::table::Table;
use crate::format::{Findings, ReadError, ReadOptions, Source, matrix_cells};
use crate::limits::MATRIX_LOCATIONS;
use crate::{Matrix, Travel};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Measure {
    Minutes,
    Distance,
}

/// Without matrices, travel follows from the coordinates and the speed.
pub(super) fn read<'a>(
    places: &Places,
    inputs: &mut Inputs<'a>,
    speed: Option<f64>,
    findings: &mut Findings,
) -> Option<Travel> {
    let options = inputs.options;
    // An option overrules a workbook's sheets.
    let takes_sheets = options.speed.is_none() || options.matrix.is_some();
    let mut read = |source: Source, role: Role<'a, '_>, measure: Measure| {
        findings.within(source, |findings| {
            let content = inputs.load(role, findings)?;
            if content.is_some() && !takes_sheets && options.distances.is_none() {
                findings.note(ReadError::new("it is ignored, as --speed is given"));
                return Ok(None);
            }
            content.map(|content| matrix(&content, measure, places, options, findings)).transpose()
        })
    };
    let times = read(Source::Matrix, Role::Travel, Measure::Minutes);
    let distances = read(Source::Distances, Role::Distances, Measure::Distance).flatten();
    if let Some((time, beside)) = times? {
        return Some(Travel::Matrices { time, distance: distances.map(|it| it.0).or(beside) });
    } else if distances.is_some() {
        findings.add(ReadError::new("--distances needs the travel times too, with --matrix"));
    }
    places.check_coordinates(speed.is_some(), findings);
    let speed = speed.filter(|_| places.are_on_earth());
    Some(speed.map_or(Travel::Euclidean, |speed| Travel::GreatCircle { speed }))
}

/// The matrix of `measure` in either layout, and any distances that stand beside minutes.
pub(super) fn matrix(
    content: &Content<'_>,
    measure: Measure,
    places: &Places,
    options: &ReadOptions,
    findings: &mut Findings,
) -> Result<(Matrix, Option<Matrix>), ReadError> {
    let table = content.table()?;
    check_length(table, places.len())?;
    match trips::sheet(table, findings.source(), &options.columns) {
        Some(sheet) => trips::read(&sheet, measure, places, findings),
        None => Ok((square::read(table, measure, places, findings)?, None)),
    }
}

/// Keeps many places from setting aside a matrix that their file is too short to fill.
fn check_length(table: Table<'_>, places: usize) -> Result<(), ReadError> {
    // Up to here a matrix is small, and it is more use to name the trips that are missing.
    const FEW_PLACES: usize = 1_000;
    let is_short = places > FEW_PLACES && table.most_cells() / places < places;
    let short = is_short
        .then(|| format!("the file is too short to hold every trip between {places} places"));
    MATRIX_LOCATIONS.fault(places).or(short).map_or(Ok(()), |cause| Err(ReadError::new(cause)))
}

/// A matrix being filled in. Staying at a place takes nothing, whatever a file says.
pub(super) struct Cells {
    size: usize,
    /// Not a number where nothing is given yet.
    values: Vec<f64>,
}

impl Cells {
    pub(super) fn new(size: usize) -> Result<Self, ReadError> {
        let mut values = matrix_cells(size)?;
        values.resize(size * size, f64::NAN);
        values.iter_mut().step_by(size + 1).for_each(|value| *value = 0.0);
        Ok(Self { size, values })
    }

    /// Gives back any earlier value.
    pub(super) fn set(&mut self, from: usize, to: usize, value: f64) -> Option<f64> {
        let earlier = std::mem::replace(&mut self.values[from * self.size + to], value);
        Some(earlier).filter(|earlier| !earlier.is_nan())
    }

    pub(super) fn missing(&self) -> impl Iterator<Item = (usize, usize)> {
        let cells = self.values.iter().enumerate().filter(|(_, value)| value.is_nan());
        cells.map(|(cell, _)| (cell / self.size, cell % self.size))
    }

    /// What is missing must have been recorded as a fault.
    pub(super) fn into_matrix(self) -> Result<Matrix, ReadError> {
        Matrix::new(self.size, self.values).ok_or_else(Findings::recorded)
    }
}
