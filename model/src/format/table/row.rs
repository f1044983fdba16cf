//! One row of a sheet, with its cells read by type. An empty cell is `None`.

use unicode_normalization::UnicodeNormalization;

use super::decimals::{Rule, obeying, small_number};
use super::{Record, Sheet};
use crate::format::error::excerpt;
use crate::format::times::{is_dotted_time, opening_before, split_range, time_of_day};
use crate::format::{FileFault, Findings, ReadError};
use crate::limits::Limit;
use crate::validate::amount_fault;
use crate::{Window, clock_time};

/// One row may make many visits, each with a copy of its text.
const VALUE_BYTES: Limit = Limit { most: 1_000, what: "bytes in this cell" };

/// The column that gives a window whole, and the two that give its ends.
pub(in crate::format) type WindowColumns = [&'static str; 3];

type Cell<T> = Result<Option<T>, ReadError>;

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

    fn read<T>(&self, column: &str, read: impl FnOnce(&'a str) -> Result<T, String>) -> Cell<T> {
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

    fn unit(&self, column: &str) -> Option<f64> {
        self.sheet.column(column)?.unit
    }

    /// A bare number may count hours, minutes or days, so it needs a unit in the column's title.
    fn time(&self, column: &str, text: &str) -> Result<f64, String> {
        match (self.sheet.decimals.number(text)?, self.unit(column)) {
            (Some(count), Some(unit)) => obeying(amount_fault, text, Some(count * unit)),
            (Some(_), None) => Err(format!(
                "{} may be hours or minutes; write a time such as 8:30, or put (minutes) or \
                 (hours) in the column's title",
                excerpt(text)
            )),
            (None, _) => time_of_day(text),
        }
    }

    /// An empty cell leaves that end open.
    pub(in crate::format) fn window(
        &self,
        [whole, open, close]: WindowColumns,
        findings: &mut Findings,
    ) -> Option<Window> {
        let range = findings.keep(self.read(whole, |cell| self.range(whole, cell)));
        let ends =
            [open, close].map(|end| findings.keep(self.read(end, |cell| self.time(end, cell))));
        let (column, window) = match (range?, ends[0]?, ends[1]?) {
            (Some(window), None, None) => (whole, window),
            (None, from, to) => {
                (open, Window::new(from.unwrap_or(0.0), to.unwrap_or(f64::INFINITY)))
            }
            _ => {
                let cause = format!("give this or {open:?} and {close:?}, not both");
                return findings.keep(Err(self.error(whole, cause)));
            }
        };
        if window.open > window.close {
            let (open, close) = (clock_time(window.open), clock_time(window.close));
            let cause = format!(
                "it opens at {open}, after it closes at {close}; for the afternoon add PM, \
                 and after midnight count on, as in 25:30"
            );
            findings.add(self.error(column, cause));
        }
        Some(window)
    }

    /// One time is an appointment.
    fn range(&self, column: &str, cell: &str) -> Result<Window, String> {
        let (open, close) = split_range(cell).unwrap_or((cell, cell));
        let time = |end: &str| {
            // A title such as "Working hours" seems to give a unit, but its writer meant none.
            if self.unit(column) == Some(60.0) && is_dotted_time(end) {
                let (found, clock) = (excerpt(end), end.replace(['.', ','], ":"));
                return Err(format!(
                    "{found} may be {clock} or decimal hours; write it with a colon"
                ));
            }
            self.time(column, end)
        };
        let opens = opening_before(open, close).map_or_else(|| time(open), Ok)?;
        Ok(Window::new(opens, time(close)?))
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
