//! A table whose columns are found by their titles, below any heading.

use super::titles::{Title, Titles};
use super::{Decimals, Record, Records, Row, best_header};
use crate::format::error::excerpt;
use crate::format::spelling::suggestion;
use crate::format::{Findings, ReadError};

pub(in crate::format) struct Sheet<'a> {
    titles: Titles,
    header: Record<'a>,
    columns: Vec<Column>,
    body: Records<'a>,
    pub(super) decimals: Decimals<'a>,
}

pub(super) struct Column {
    name: &'static str,
    pub(super) index: usize,
    /// The minutes in the unit that its title states.
    pub(super) unit: Option<f64>,
}

impl<'a> Sheet<'a> {
    /// Takes the row that has the most of `titles`, if that is `least` or more.
    pub(in crate::format) fn find(text: &'a str, titles: Titles, least: usize) -> Option<Self> {
        let (header, body) = best_header(text, |header| {
            let columns = columns(header, titles);
            let is_there = |name: &str| columns.iter().any(|column| column.name == name);
            (titles.iter().filter(|names| is_there(names[0])).count() + 1).saturating_sub(least)
        })?;
        let (columns, decimals) = (columns(&header, titles), Decimals::new(body.clone()));
        Some(Self { titles, header, columns, body, decimals })
    }

    pub(in crate::format) fn separator(&self) -> u8 {
        self.body.separator
    }

    pub(in crate::format) fn title_line(&self) -> usize {
        self.header.line
    }

    pub(super) fn column(&self, name: &str) -> Option<&Column> {
        self.columns.iter().find(|column| column.name == name)
    }

    pub(in crate::format) fn has(&self, name: &str) -> bool {
        self.column(name).is_some()
    }

    /// The column's title as the file has it.
    pub(in crate::format) fn title<'s>(&'s self, name: &'s str) -> &'s str {
        self.column(name).map_or(name, |column| self.header.cell(column.index))
    }

    pub(in crate::format) fn cell<'r>(&self, record: &'r Record<'_>, name: &str) -> &'r str {
        self.column(name).map_or("", |column| record.cell(column.index))
    }

    /// The first value near the top of a column.
    pub(in crate::format) fn first_cell(&self, name: &str) -> Option<String> {
        let records = self.body.clone().flatten().take(30);
        records.map(|record| self.cell(&record, name).to_owned()).find(|cell| !cell.is_empty())
    }

    /// How many cells the titles and the first row use.
    pub(in crate::format) fn widths(&self) -> (usize, usize) {
        (self.header.used(), self.body.clone().flatten().next().map_or(0, |record| record.used()))
    }

    /// For a title whose meaning depends on its cells, or on the other titles.
    pub(in crate::format) fn rename(&mut self, name: &str, to: &'static str) {
        let named = self.columns.iter_mut().filter(|column| column.name == name);
        named.for_each(|column| column.name = to);
    }

    pub(in crate::format) fn ignore(&mut self, name: &str) {
        self.columns.retain(|column| column.name != name);
    }

    pub(in crate::format) fn error(&self, cause: impl Into<String>) -> ReadError {
        ReadError::at(self.header.line, cause)
    }

    /// Finds titles that are repeated, misspelt, unknown, or `required` and missing.
    pub(in crate::format) fn review(&self, required: &[&str], findings: &mut Findings) {
        let (mut ignored, mut misspelt) = (Vec::new(), Vec::new());
        for (index, text) in self.header.cells().enumerate().filter(|(_, text)| !text.is_empty()) {
            let column = self.columns.iter().find(|column| column.index == index);
            let title = Title::new(text);
            let meant = || title.misspells(self.titles, |name| !self.has(name));
            if let Some(first) = column.and_then(|column| self.column(column.name)) {
                if first.index != index {
                    let (one, other) = (excerpt(self.title(first.name)), excerpt(text));
                    let cause = format!("the columns {one} and {other} mean the same; keep one");
                    findings.add(self.error(cause));
                }
            } else if let Some(meant) = title.column(self.titles).is_none().then(meant).flatten() {
                let cause = format!("unknown column {}{}", excerpt(text), suggestion(Some(meant)));
                findings.add(self.error(cause));
                misspelt.extend(Title::new(meant).column(self.titles));
            } else {
                ignored.push(excerpt(text));
            }
        }
        for name in required.iter().filter(|name| !self.has(name) && !misspelt.contains(name)) {
            findings.add(self.error(format!("there is no {name:?} column")));
        }
        if !ignored.is_empty() {
            let (plural, more) = (ignored.len() > 1, ignored.len() > 20);
            ignored.truncate(20);
            let names = ignored.join(", ") + if more { " and more" } else { "" };
            let noun = if plural { "columns" } else { "column" };
            findings.note(self.error(format!("ignoring the {noun} {names}")));
        }
    }

    /// Whether a record has a cell for each title and no more.
    pub(in crate::format) fn fits(&self, record: &Record<'_>) -> bool {
        record.cells().len() >= self.header.used() && !self.overflows(record)
    }

    fn overflows(&self, record: &Record<'_>) -> bool {
        record.cells().len() > self.header.cells().len() && record.used() > self.header.used()
    }

    pub(in crate::format) fn misfit(&self, record: &Record<'_>) -> ReadError {
        let (found, titles) = (record.used(), self.header.used());
        let hint = match char::from(self.separator()) {
            separator if found > titles => {
                format!("; a value that holds {separator:?} needs quotes")
            }
            _ => String::new(),
        };
        ReadError::at(record.line, format!("the row has {found} cells for {titles} titles{hint}"))
    }

    /// Gives `read` each row that can be told apart. A short row ends in empty cells.
    pub(in crate::format) fn each_row(
        &self,
        findings: &mut Findings,
        mut read: impl FnMut(&Row<'_>, &mut Findings) -> Result<(), ReadError>,
    ) -> Result<(), ReadError> {
        let (titles, mut first_wide, mut has_narrow) = (self.header.used(), None, false);
        for record in self.body.clone() {
            let record = record?;
            if record.cells().len() > titles {
                first_wide = first_wide.or(Some(record.line));
            } else {
                has_narrow = true;
            }
            if self.overflows(&record) {
                findings.add(self.misfit(&record));
            } else {
                read(&Row { sheet: self, record: &record }, findings)?;
            }
            findings.stop_if_full()?;
        }
        // Where a row ends in an empty cell, a stray separator shifts its values unseen.
        if let Some(line) = first_wide.filter(|_| has_narrow) {
            let separator = char::from(self.separator());
            let cause = format!(
                "the row has more cells than there are titles; if a value holds {separator:?}, \
                 it needs quotes"
            );
            findings.note(ReadError::at(line, cause));
        }
        Ok(())
    }
}

fn columns(header: &Record<'_>, titles: Titles) -> Vec<Column> {
    let worded = header.cells().enumerate().filter(|(_, text)| text.contains(char::is_alphabetic));
    let column = |(index, text)| {
        let title = Title::new(text);
        Some(Column { name: title.column(titles)?, index, unit: title.unit })
    };
    worded.filter_map(column).take(1_000).collect()
}
