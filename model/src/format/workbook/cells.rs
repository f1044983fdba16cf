//! Gathers a sheet's values within the limits, and lays them out as a grid.

use std::collections::{BTreeMap, HashSet};

use calamine::Dimensions;

use super::value::Value;
use super::{BYTES, CELLS};
use crate::format::table::Grid;
use crate::format::{FileFault, ReadError};

/// What the sheets that were read so far have taken of the limits.
#[derive(Default)]
pub(super) struct Spent {
    cells: usize,
    bytes: usize,
}

pub(super) struct Cells<'a> {
    name: &'a str,
    spent: &'a mut Spent,
    /// By row and then by column, both from 0.
    rows: BTreeMap<u32, Vec<Box<str>>>,
    width: usize,
    /// The cells that have a date alone, and the columns in which others have a time too.
    dates: Vec<(u32, u32)>,
    timed_columns: HashSet<u32>,
    /// Whether all formulas give 0, if there are any.
    are_formulas_zero: Option<bool>,
}

impl<'a> Cells<'a> {
    pub(super) fn new(name: &'a str, spent: &'a mut Spent) -> Self {
        let (rows, dates, timed_columns) = Default::default();
        Self { name, spent, rows, width: 0, dates, timed_columns, are_formulas_zero: None }
    }

    pub(super) fn count_formula(&mut self, is_zero: bool) {
        *self.are_formulas_zero.get_or_insert(true) &= is_zero;
    }

    pub(super) fn add(&mut self, at: (u32, u32), value: Value) -> Result<(), ReadError> {
        let text = match value {
            Value::Text(text) => text,
            Value::Date(date) => {
                self.dates.push(at);
                date
            }
            Value::Stamp(stamp) => {
                self.timed_columns.insert(at.1);
                stamp
            }
        };
        self.put(at, text.into())
    }

    fn put(&mut self, (row, column): (u32, u32), text: Box<str>) -> Result<(), ReadError> {
        let (line, column) = (row as usize + 1, column as usize);
        self.width = self.width.max(column + 1);
        self.spent.bytes += text.len();
        let cells = self.span().max(line.saturating_mul(self.width));
        let fault = CELLS.fault(cells.saturating_add(self.spent.cells));
        if let Some(cause) = fault.or(BYTES.fault(self.spent.bytes)) {
            let fault = FileFault::new(Some(line), None, cause);
            let (sheet, column) = (Some(self.name.into()), Some(column));
            return Err(FileFault { sheet, column, ..fault }.into());
        }
        let cells = self.rows.entry(row).or_default();
        if cells.len() <= column {
            cells.resize(column + 1, Box::default());
        }
        cells[column] = text;
        Ok(())
    }

    fn span(&self) -> usize {
        self.rows.last_key_value().map_or(0, |(&row, _)| (row as usize + 1) * self.width)
    }

    /// A cell that is merged downwards holds for each of its rows that has anything else.
    pub(super) fn into_grid(mut self, merges: &[Dimensions]) -> Result<Grid, ReadError> {
        // Among dates with times, one without is midnight.
        for (row, column) in std::mem::take(&mut self.dates) {
            if self.timed_columns.contains(&column) {
                self.put((row, column), format!("{} 00:00:00", self.text(row, column)).into())?;
            }
        }
        for &Dimensions { start: (top, column), end: (bottom, _) } in merges {
            let text: Box<str> = self.text(top, column).into();
            if bottom > top && !text.is_empty() {
                let rows = Vec::from_iter(self.rows.range(top + 1..=bottom).map(|(&row, _)| row));
                rows.into_iter().try_for_each(|row| self.put((row, column), text.clone()))?;
            }
        }
        self.spent.cells += self.span();
        let first = |cells: &Vec<Box<str>>| cells.iter().position(|cell| !cell.is_empty());
        let margin = self.rows.values().filter_map(first).min().unwrap_or(0);
        let row = |(row, mut cells): (u32, Vec<Box<str>>)| {
            cells.resize(self.width, Box::default());
            cells.drain(..margin);
            (row as usize + 1, cells)
        };
        Ok(Grid {
            name: self.name.into(),
            margin,
            rows: self.rows.into_iter().map(row).collect(),
            has_idle_formulas: self.are_formulas_zero == Some(true),
        })
    }

    fn text(&self, row: u32, column: u32) -> &str {
        self.rows.get(&row).and_then(|cells| cells.get(column as usize)).map_or("", |cell| cell)
    }
}
