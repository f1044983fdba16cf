//! One row of a sheet, with its cells read by type. An empty cell is `None`.

use unicode_normalization::UnicodeNormalization;

use super::decimals::{Rule, obeying, small_number};
use super::mention::NOTHING;
use super::{Mention, Record, Sheet};
use crate::format::error::excerpt;
use crate::format::{Findings, ReadError};
use crate::limits::Limit;
use crate::validate::amount_fault;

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
        self.sheet.fault(self.record, column, cause).into()
    }

    pub(in crate::format) fn first_value(&self) -> &'a str {
        self.record.cells().find(|cell| !cell.is_empty()).unwrap_or_default()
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

    pub(in crate::format) fn read<T>(
        &self,
        column: &str,
        read: impl FnOnce(&'a str) -> Result<T, String>,
    ) -> Cell<T> {
        self.sheet.column(column).map_or(Ok(None), |column| self.read_at(column.index, read))
    }

    fn read_at<T>(&self, index: usize, read: impl FnOnce(&'a str) -> Result<T, String>) -> Cell<T> {
        let fault = |cell: &str| VALUE_BYTES.fault(cell.len()).or(self.record.formula_fault(index));
        let cell = Some(self.record.cell(index)).filter(|cell| !cell.is_empty());
        let value = cell.map(|cell| fault(cell).map_or_else(|| read(cell), Err)).transpose();
        let title = Some(self.sheet.header.cell(index));
        value.map_err(|cause| self.record.fault(Some(index), title, cause).into())
    }

    /// The amount in one of the sheet's [`kinds`](Sheet::kinds) of load.
    pub(in crate::format) fn amount(&self, index: usize) -> Cell<f64> {
        self.read_at(index, |cell| self.sheet.decimals.obeying(cell, amount_fault))
    }

    /// Whether the cell is empty or says so, as `-` and `none` do.
    pub(in crate::format) fn has_nothing(&self, column: &str) -> bool {
        let cell = self.sheet.cell(self.record, column);
        NOTHING.iter().any(|word| word.eq_ignore_ascii_case(cell))
    }

    pub(in crate::format) fn mention(&self, column: &str) -> Cell<Mention> {
        let text = self.text(column)?.filter(|_| !self.has_nothing(column));
        let place = || self.sheet.fault(self.record, column, "");
        Ok(text.map(|text| Mention { text: text.into(), place: place() }))
    }

    /// An empty cell is no.
    pub(in crate::format) fn is_ticked(&self, column: &str) -> Result<bool, ReadError> {
        let read = |cell| match cell {
            "1" | "0" => Ok(cell == "1"),
            _ => yes_or_no(cell).ok_or_else(|| format!("{} is not yes or no", excerpt(cell))),
        };
        Ok(self.read(column, read)?.unwrap_or(false))
    }

    pub(in crate::format) fn number(&self, column: &str, rule: Rule) -> Cell<f64> {
        self.read(column, |cell| self.sheet.decimals.obeying(cell, rule))
    }

    pub(in crate::format) fn degrees(&self, column: &str, rule: Rule) -> Cell<f64> {
        self.read(column, |cell| obeying(rule, cell, small_number(cell.trim_end_matches('\u{b0}'))))
    }

    /// A length of time. A bare number is in the unit of the column's title, or else in minutes.
    pub(in crate::format) fn minutes(&self, column: &str) -> Cell<f64> {
        self.read(column, |cell| self.length(column, cell, 0.0))
    }

    /// As [`Self::minutes`], for a part of a cell. A bare number below `least` with no unit in the
    /// title is refused, as it more likely counts hours.
    pub(in crate::format) fn length(
        &self,
        column: &str,
        text: &str,
        least: f64,
    ) -> Result<f64, String> {
        let (decimals, unit) = (&self.sheet.decimals, self.unit(column));
        let minutes = decimals.minutes(text, unit.unwrap_or(1.0))?;
        if unit.is_none() && minutes > 0.0 && minutes < least && decimals.number(text)?.is_some() {
            return Err(format!("{text} may be hours or minutes; write {text} h or {text} min"));
        }
        Ok(minutes)
    }

    /// As [`Self::length`], or infinite for `any` or `no limit`.
    pub(in crate::format) fn allowance(&self, column: &str, least: f64) -> Cell<f64> {
        let minutes = self.read(column, |cell| match (folded(cell).as_str(), yes_or_no(cell)) {
            ("any" | "no limit" | "unlimited", _) => Ok(Some(f64::INFINITY)),
            (_, Some(false)) => Ok(None),
            (_, Some(true)) => Err("say how long, such as 30 min, or write any".into()),
            _ => self.length(column, cell, least).map(Some),
        });
        Ok(minutes?.flatten())
    }

    pub(super) fn unit(&self, column: &str) -> Option<f64> {
        self.sheet.column(column)?.unit
    }

    /// In lower case, so that `Hoist` in one sheet is `hoist` in another.
    pub(in crate::format) fn skills(&self, column: &str) -> Result<Vec<String>, ReadError> {
        let names = self.text(column)?.unwrap_or_default().split([',', ';', '|', '\n']);
        let is_skill = |skill: &String| !NOTHING.contains(&skill.as_str());
        Ok(names.map(folded).filter(is_skill).collect())
    }
}

pub(in crate::format) fn yes_or_no(cell: &str) -> Option<bool> {
    match folded(cell).as_str() {
        "yes" | "y" | "true" | "x" => Some(true),
        "no" | "n" | "false" => Some(false),
        other => NOTHING.contains(&other).then_some(false),
    }
}

/// A name as it is compared: in lower case, with single plain spaces and composed accents.
pub(in crate::format) fn folded(name: &str) -> String {
    let lower = name.split_whitespace().collect::<Vec<_>>().join(" ").to_lowercase();
    if lower.is_ascii() { lower } else { lower.as_str().nfc().collect() }
}
