//! One row of a sheet, with its cells read by type. An empty cell is `None`.

use unicode_normalization::UnicodeNormalization;

use super::decimals::{Rule, obeying, small_number};
use super::{Record, Sheet};
use crate::format::{FileFault, Findings, ReadError};
use crate::limits::Limit;

/// One row may make many visits, each with a copy of its text.
const VALUE_BYTES: Limit = Limit { most: 1_000, what: "bytes in this cell" };

pub(super) type Cell<T> = Result<Option<T>, ReadError>;

pub(in crate::format) struct Row<'a> {
    pub(super) sheet: &'a Sheet<'a>,
    pub(super) record: &'a Record<'a>,
}

impl<'a> Row<'a> {
    pub(in crate::format) fn line(&self) -> usize {
        self.record.line
    }

    pub(in crate::format) fn has(&self, column: &str) -> bool {
        self.sheet.has(column)
    }

    pub(in crate::format) fn title<'s>(&'s self, column: &'s str) -> &'s str {
        self.sheet.title(column)
    }

    pub(in crate::format) fn error(&self, column: &str, cause: impl Into<String>) -> ReadError {
        FileFault::new(Some(self.line()), Some(self.sheet.title(column).into()), cause).into()
    }

    /// With any spaces that were quoted, and at any length.
    pub(in crate::format) fn untrimmed(&self, column: &str) -> &'a str {
        self.sheet.column(column).map_or("", |column| self.record.untrimmed(column.index))
    }

    pub(in crate::format) fn text(&self, column: &str) -> Cell<&'a str> {
        self.read(column, Ok)
    }

    /// A cell that must have a value. A missing column is the titles' fault, not the row's.
    pub(in crate::format) fn required<T>(
        &self,
        column: &str,
        cell: Cell<T>,
    ) -> Result<T, ReadError> {
        cell?.ok_or_else(|| {
            if self.has(column) {
                self.error(column, "the cell is empty")
            } else {
                Findings::recorded()
            }
        })
    }

    pub(super) fn read<T>(
        &self,
        column: &str,
        read: impl FnOnce(&'a str) -> Result<T, String>,
    ) -> Cell<T> {
        let cell = Some(self.sheet.cell(self.record, column)).filter(|cell| !cell.is_empty());
        let value = cell.map(|cell| VALUE_BYTES.fault(cell.len()).map_or_else(|| read(cell), Err));
        value.transpose().map_err(|cause| self.error(column, cause))
    }

    pub(in crate::format) fn number(&self, column: &str, rule: Rule) -> Cell<f64> {
        self.read(column, |cell| self.sheet.decimals.obeying(cell, rule))
    }

    pub(in crate::format) fn degrees(&self, column: &str, rule: Rule) -> Cell<f64> {
        self.read(column, |cell| obeying(rule, cell, small_number(cell.trim_end_matches('\u{b0}'))))
    }

    /// A length of time. A bare number is in the unit of the column's title, or else in minutes.
    pub(in crate::format) fn minutes(&self, column: &str) -> Cell<f64> {
        self.read(column, |cell| {
            self.sheet.decimals.minutes(cell, self.unit(column).unwrap_or(1.0))
        })
    }

    pub(super) fn unit(&self, column: &str) -> Option<f64> {
        self.sheet.column(column)?.unit
    }

    /// In lower case, so that `Hoist` in one sheet is `hoist` in another.
    pub(in crate::format) fn skills(&self, column: &str) -> Result<Vec<String>, ReadError> {
        let names = self.text(column)?.unwrap_or_default().split([',', ';', '|', '\n']);
        let is_skill = |skill: &String| !["", "-", "none", "n/a"].contains(&skill.as_str());
        Ok(names.map(folded).filter(is_skill).collect())
    }
}

/// A name as it is compared: in lower case, with single plain spaces and composed accents.
pub(in crate::format) fn folded(name: &str) -> String {
    let lower = name.split_whitespace().collect::<Vec<_>>().join(" ").to_lowercase();
    if lower.is_ascii() { lower } else { lower.as_str().nfc().collect() }
}
