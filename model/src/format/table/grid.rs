//! A table's cells, as text to be split or as a workbook's sheet.

use super::Records;

/// What a workbook shows in a cell whose formula has failed.
pub(in crate::format) const FAILURES: [&str; 7] =
    ["#VALUE!", "#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!"];
/// Stands for a formula that was saved without its value.
pub(in crate::format) const UNCALCULATED: &str = "#UNCALCULATED!";

/// A row's number, counted from 1, and its cells.
pub(in crate::format) type GridRow = (usize, Vec<Box<str>>);

/// A sheet of a workbook, with each value as CSV would have it.
#[derive(Default)]
pub(in crate::format) struct Grid {
    pub(in crate::format) name: String,
    /// How many empty columns stand before the first that is kept.
    pub(in crate::format) margin: usize,
    /// Those that have a value. All are of one length.
    pub(in crate::format) rows: Vec<GridRow>,
    /// Whether it has formulas and all give 0, as when a program saves them without calculating.
    pub(in crate::format) has_idle_formulas: bool,
}

#[derive(Clone, Copy)]
pub(in crate::format) enum Table<'a> {
    Text(&'a str),
    Cells(&'a Grid),
}

impl<'a> From<&'a str> for Table<'a> {
    fn from(text: &'a str) -> Self {
        Self::Text(text)
    }
}

impl<'a> From<&'a Grid> for Table<'a> {
    fn from(grid: &'a Grid) -> Self {
        Self::Cells(grid)
    }
}

impl<'a> Table<'a> {
    /// Its records under each separator that it may have.
    pub(super) fn readings(self) -> Vec<Records<'a>> {
        match self {
            Self::Text(text) => b",;\t".map(|separator| Records::new(text, separator)).into(),
            Self::Cells(grid) => vec![Records::of_rows(&grid.rows)],
        }
    }

    /// It has no more cells than this.
    pub(in crate::format) fn most_cells(self) -> usize {
        match self {
            Self::Text(text) => text.len(),
            Self::Cells(grid) => grid.rows.iter().map(|(_, cells)| cells.len()).sum(),
        }
    }
}

/// Why a workbook's cell cannot be read as anything, if that is so.
pub(super) fn formula_fault(cell: &str) -> Option<String> {
    if cell == UNCALCULATED {
        Some("its formula was saved without a value; open the workbook and save it again".into())
    } else {
        FAILURES.contains(&cell).then(|| format!("its formula gives {cell}"))
    }
}
