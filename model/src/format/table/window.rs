//! A row's times of day, and the windows that they make.

use super::Row;
use super::decimals::obeying;
use super::row::Cell;
use crate::format::Findings;
use crate::format::dates::{MINUTES_A_DAY, Stamp};
use crate::format::error::excerpt;
use crate::format::times::{is_dotted_time, opening_before, split_range, time_of_day};
use crate::validate::amount_fault;
use crate::{Window, clock_time};

/// A window may pass midnight if it opens no sooner than this, and lasts no longer than that. Any
/// other that closes before it opens more likely lacks a PM, as 9:00-5:00 does.
const NIGHT: [f64; 2] = [13.0 * 60.0, 14.0 * 60.0];
/// One that opens before this may lack a PM all the same.
const EVENING: f64 = 18.0 * 60.0;

/// The column that gives a window whole, and the two that give its ends.
pub(in crate::format) type WindowColumns = [&'static str; 3];

impl Row<'_> {
    pub(in crate::format) fn instant(&self, column: &str) -> Cell<f64> {
        self.read(column, |cell| self.time(column, cell))
    }

    /// A bare number may count hours, minutes or days, so it needs a unit in the column's title.
    fn time(&self, column: &str, text: &str) -> Result<f64, String> {
        if let Some(stamp) = Stamp::read(text).transpose()? {
            let minutes = stamp.minutes_from(self.sheet.first_day.unwrap_or(stamp.day));
            let early = || format!("{} is before the day that is planned", excerpt(text));
            return Some(minutes).filter(|&minutes| minutes >= 0.0).ok_or_else(early);
        }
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

    /// Those of the whole column, or else the one between the other two, where an empty cell leaves
    /// that end open. There are none if all three cells are empty.
    pub(in crate::format) fn windows(
        &self,
        [whole, open, close]: WindowColumns,
        findings: &mut Findings,
    ) -> Option<Vec<Window>> {
        let ranges = findings.keep(self.read(whole, |cell| self.ranges(whole, cell)));
        let ends = [open, close].map(|end| findings.keep(self.instant(end)));
        let (column, windows) = match (ranges?, ends[0]?, ends[1]?) {
            (windows, None, None) => (whole, windows.unwrap_or_default()),
            (None, from, to) => {
                (open, vec![Window::new(from.unwrap_or(0.0), to.unwrap_or(f64::INFINITY))])
            }
            _ => {
                let cause = format!("give this or {open:?} and {close:?}, not both");
                return findings.keep(Err(self.error(whole, cause)));
            }
        };
        Some(windows.into_iter().map(|window| self.in_order(column, window, findings)).collect())
    }

    /// Takes a window such as 22:00-6:00 to close on the next day.
    pub(in crate::format) fn in_order(
        &self,
        column: &str,
        window: Window,
        findings: &mut Findings,
    ) -> Window {
        if window.open <= window.close {
            return window;
        }
        let night = Window::new(window.open, window.close + MINUTES_A_DAY);
        let (open, close) = (clock_time(window.open), clock_time(window.close));
        if night.open >= NIGHT[0] && (0.0..=NIGHT[1]).contains(&(night.close - night.open)) {
            if night.open < EVENING && window.close >= 60.0 {
                findings.note(self.error(column, format!("{close} is read as after midnight")));
            }
            return night;
        }
        let cause = format!(
            "it opens at {open}, after it closes at {close}; for the afternoon add PM, \
             and after midnight count on, as in 25:30"
        );
        findings.add(self.error(column, cause));
        window
    }

    /// One range, or a list. Single times need an `or`, as `8:00, 9:00` may mean one window.
    fn ranges(&self, column: &str, cell: &str) -> Result<Vec<Window>, String> {
        self.range(column, cell).map(|range| vec![range]).or_else(|cause| {
            let list = [" and ", " or ", " / "]
                .iter()
                .fold(cell.to_owned(), |it, word| it.replace(word, ";"));
            let is_mark = |c| matches!(c, ';' | '|' | '&' | '\n') || c == ',' && cell.contains(':');
            let items = list.split(is_mark).map(str::trim).filter(|item| !item.is_empty());
            let items: Vec<_> = items.collect();
            let are_ranges = items.iter().all(|item| split_range(item).is_some());
            if items.len() < 2 || !(are_ranges || cell.contains(" or ")) {
                return Err(cause);
            }
            items.into_iter().map(|item| self.range(column, item)).collect()
        })
    }

    /// One time is an appointment.
    pub(in crate::format) fn range(&self, column: &str, cell: &str) -> Result<Window, String> {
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
}

/// In order, with those that meet or overlap made one.
pub(in crate::format) fn united(mut windows: Vec<Window>) -> Vec<Window> {
    windows.sort_by(|a, b| a.open.total_cmp(&b.open));
    windows.dedup_by(|next, last| {
        let meets = next.open <= last.close;
        if meets {
            last.close = last.close.max(next.close);
        }
        meets
    });
    windows
}
