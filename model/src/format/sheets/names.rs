//! The ids of a sheet's rows, and how other cells refer to them.

use std::collections::HashMap;

use crate::format::ReadError;
use crate::format::error::excerpt;
use crate::format::spelling::{nearest, suggestion};
use crate::format::table::{Row, folded};

/// The ids of one sheet, each with its line.
#[derive(Default)]
pub(super) struct Ids(HashMap<String, usize>);

impl Ids {
    pub(super) fn claim(&mut self, id: &str, row: &Row<'_>) -> Result<(), ReadError> {
        match *self.0.entry(id.into()).or_insert(row.line()) {
            line if line == row.line() => Ok(()),
            line => Err(row.error("id", format!("{id:?} is used on line {line} already"))),
        }
    }

    /// The row's id, which must be new. A row with none is named after its line.
    pub(super) fn read(&mut self, row: &Row<'_>) -> Result<String, ReadError> {
        let id = row.text("id")?.map_or_else(|| format!("line {}", row.line()), String::from);
        self.claim(&id, row).map(|()| id)
    }
}

/// Whether a row begins with a word such as `Total`, as one that sums up the others does.
pub(super) fn is_total(row: &Row<'_>) -> bool {
    let first = folded(row.first_value().trim_end_matches(':'));
    ["total", "totals", "grand total", "subtotal", "sum"].contains(&first.as_str())
}

/// Finds an id as it is written, or else in any letter case.
#[derive(Default)]
pub(super) struct Names {
    list: Vec<String>,
    exact: HashMap<String, usize>,
    loose: HashMap<String, usize>,
}

impl<'a> FromIterator<&'a str> for Names {
    fn from_iter<T: IntoIterator<Item = &'a str>>(ids: T) -> Self {
        let mut names = Self::default();
        for (index, id) in ids.into_iter().enumerate() {
            names.list.push(id.into());
            names.exact.insert(id.into(), index);
            names.loose.entry(key(id)).or_insert(index);
        }
        names
    }
}

impl Names {
    pub(super) fn find(&self, name: &str) -> Option<usize> {
        self.exact.get(name).or_else(|| self.loose.get(&key(name))).copied()
    }

    pub(super) fn has(&self, name: &str) -> bool {
        self.find(name).is_some()
    }

    /// Why `name` is none of these, each of which is a `what`.
    pub(super) fn lack(&self, what: &str, name: &str) -> String {
        let meant = nearest(name, self.list.iter().take(5_000).map(String::as_str));
        format!("there is no {what} {}{}", excerpt(name), suggestion(meant))
    }
}

/// A name as it is compared. A data frame writes 11 as 11.0.
pub(super) fn key(name: &str) -> String {
    folded(name.trim().strip_suffix(".0").filter(|it| is_whole_number(it)).unwrap_or(name))
}

pub(super) fn is_whole_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|it| it.is_ascii_digit())
}
