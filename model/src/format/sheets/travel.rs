//! Travel between the sheets' places. A matrix may hold other places too, which are passed over.

use super::places::Places;
use super::{square, trips};
use crate::format::text::Text;
use crate::format::{Findings, ReadError, ReadOptions, Source, matrix_cells};
use crate::limits::MATRIX_LOCATIONS;
use crate::{Matrix, Travel};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Measure {
    Minutes,
    Distance,
}

/// Gives nothing without matrices, as travel then follows from the coordinates and `--speed`.
pub(super) fn read(
    places: &Places,
    options: &ReadOptions,
    findings: &mut Findings,
) -> Option<Travel> {
    let Some(times) = &options.matrix else {
        if options.distances.is_some() {
            findings.add(ReadError::new("--distances needs the travel times too, with --matrix"));
        }
        places.check_coordinates(options.speed.is_some(), findings);
        return None;
    };
    let mut read = |source: Source, bytes: &[u8], measure: Measure| {
        findings.within(source, |findings| {
            let text = Text::decode(bytes, options.encoding)?;
            check_length(text.as_str(), places.len())?;
            match trips::sheet(text.strict()?, source, &options.columns) {
                Some(sheet) => trips::read(&sheet, measure, places, findings),
                None => Ok((square::read(text.as_str(), measure, places, findings)?, None)),
            }
        })
    };
    let times = read(Source::Matrix, times, Measure::Minutes);
    let distances = options.distances.as_ref();
    let distances = distances.and_then(|bytes| read(Source::Distances, bytes, Measure::Distance));
    let (time, beside) = times?;
    Some(Travel::Matrices { time, distance: distances.map(|(matrix, _)| matrix).or(beside) })
}

/// Keeps many places from setting aside a matrix that their file is too short to fill.
fn check_length(text: &str, places: usize) -> Result<(), ReadError> {
    // Up to here a matrix is small, and it is more use to name the trips that are missing.
    const FEW_PLACES: usize = 1_000;
    let is_short = places > FEW_PLACES && text.len() / places < places;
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
