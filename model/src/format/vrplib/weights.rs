//! How a VRPLIB file states travel: a matrix in one of TSPLIB's layouts, or a rule.

use std::ops::Range;

use super::outline::Outline;
use super::section::Section;
use crate::format::error::excerpt;
use crate::format::{Findings, ReadError, ReadOptions, matrix_cells};
use crate::limits::MATRIX_LOCATIONS;
use crate::{Matrix, Rounding, Travel};

pub(super) fn travel(
    outline: &Outline<'_>,
    dimension: usize,
    findings: &mut Findings,
) -> Result<Travel, ReadError> {
    let rule = outline.header("EDGE_WEIGHT_TYPE");
    let is_explicit = rule.map(|rule| rule.text.eq_ignore_ascii_case("EXPLICIT"));
    match (outline.section("EDGE_WEIGHT_SECTION"), is_explicit) {
        (Some(section), Some(false)) => {
            Err(section.title.error("EDGE_WEIGHT_SECTION needs EDGE_WEIGHT_TYPE : EXPLICIT"))
        }
        (Some(section), _) => {
            let time = matrix(section, Layout::of(outline)?, dimension, findings)?;
            Ok(Travel::Matrices { time, distance: None })
        }
        (None, Some(true)) => Err(ReadError::new("EDGE_WEIGHT_SECTION is missing")),
        (None, _) if outline.section("NODE_COORD_SECTION").is_some() => Ok(Travel::Euclidean),
        (None, _) => Err(ReadError::new("NODE_COORD_SECTION is missing")),
    }
}

/// LKH multiplies arcs by `SCALE` before it rounds them, and leaves the file's times unscaled.
/// A file that says no more than `EUC_2D` gets the `usual` rounding of its type.
pub(super) fn rounding(
    outline: &Outline<'_>,
    usual: Rounding,
    options: &ReadOptions,
) -> Result<Rounding, ReadError> {
    let Some(rule) = outline.header("EDGE_WEIGHT_TYPE") else { return Ok(Rounding::Exact) };
    let scale = outline.header("SCALE").map(|line| line.count("SCALE", line.text)).transpose()?;
    match (rule.keyword().as_str(), scale) {
        ("EUC_2D", None) => Ok(usual),
        ("EXACT_2D", _) | ("EXPLICIT", None | Some(1)) => Ok(Rounding::Exact),
        ("EUC_2D", Some(1)) => Ok(Rounding::Nearest),
        ("FLOOR_2D", Some(10)) => Ok(Rounding::Dimacs),
        (name @ ("EUC_2D" | "FLOOR_2D" | "CEIL_2D" | "EXPLICIT"), _) => {
            options.rounding.ok_or_else(|| {
                rule.error(format!(
                    "{name} at SCALE {} is not a supported rounding; \
                 choose one with --rounding exact, thousandths, dimacs or nearest",
                    scale.unwrap_or(1)
                ))
            })
        }
        _ => Err(rule.error(format!(
            "EDGE_WEIGHT_TYPE {} is not supported; use EUC_2D, EXACT_2D, FLOOR_2D or EXPLICIT",
            excerpt(rule.text)
        ))),
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Layout {
    Full,
    Lower { diagonal: bool },
    Upper { diagonal: bool },
}

impl Layout {
    fn of(outline: &Outline<'_>) -> Result<Self, ReadError> {
        let Some(line) = outline.header("EDGE_WEIGHT_FORMAT") else { return Ok(Self::Full) };
        // One triangle by columns is the other by rows.
        Ok(match line.keyword().as_str() {
            "FULL_MATRIX" => Self::Full,
            "LOWER_ROW" | "UPPER_COL" => Self::Lower { diagonal: false },
            "LOWER_DIAG_ROW" | "UPPER_DIAG_COL" => Self::Lower { diagonal: true },
            "UPPER_ROW" | "LOWER_COL" => Self::Upper { diagonal: false },
            "UPPER_DIAG_ROW" | "LOWER_DIAG_COL" => Self::Upper { diagonal: true },
            _ => {
                return Err(line
                    .error(format!("EDGE_WEIGHT_FORMAT {} is not supported", excerpt(line.text))));
            }
        })
    }

    fn cells(self, size: usize) -> usize {
        match self {
            Self::Full => size * size,
            Self::Lower { diagonal } | Self::Upper { diagonal } => {
                size * (size - 1) / 2 + size * usize::from(diagonal)
            }
        }
    }

    fn columns(self, row: usize, size: usize) -> Range<usize> {
        match self {
            Self::Full => 0..size,
            Self::Lower { diagonal } => 0..row + usize::from(diagonal),
            Self::Upper { diagonal } => row + usize::from(!diagonal)..size,
        }
    }
}

fn matrix(
    section: &Section<'_>,
    layout: Layout,
    size: usize,
    findings: &mut Findings,
) -> Result<Matrix, ReadError> {
    if let Some(cause) = MATRIX_LOCATIONS.fault(size) {
        return Err(section.title.error(cause));
    }
    // Counting first keeps a false DIMENSION from allocating anything.
    let found: usize = section.rows().map(|row| row.words().count()).sum();
    let needed = layout.cells(size);
    if found != needed {
        let is_by_row = layout == Layout::Full && section.rows().count() == size;
        let odd_row = section.rows().find(|row| is_by_row && row.words().count() != size);
        return Err(odd_row.unwrap_or(section.last_line).error(format!(
            "EDGE_WEIGHT_SECTION has {found} values, but DIMENSION {size} needs {needed} in this layout"
        )));
    }
    let mut values = matrix_cells(size)?;
    values.resize(size * size, 0.0);
    let cells = (0..size).flat_map(|from| layout.columns(from, size).map(move |to| (from, to)));
    let words = section.rows().flat_map(|row| row.words().map(move |word| (row, word)));
    // No route goes from a node to itself, and files often mark that with a huge number.
    for ((from, to), (row, word)) in cells.zip(words).filter(|((from, to), _)| from != to) {
        let Some(value) = findings.keep(row.amount("edge weight", word)) else {
            findings.stop_if_full()?;
            continue;
        };
        values[from * size + to] = value;
        if layout != Layout::Full {
            values[to * size + from] = value;
        }
    }
    Matrix::new(size, values).ok_or_else(|| section.title.error("the matrix is not square"))
}
