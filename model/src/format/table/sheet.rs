//! A table whose columns are found by their titles, below any heading.

use std::collections::HashSet;

use super::columns::{Choices, Column, columns};
use super::heading::with_both_rows;
use super::titles::Titles;
use super::{Decimals, Record, Records, Row, Table, best_header};
use crate::format::{FileFault, Findings, ReadError};

pub(in crate::format) struct Sheet<'a> {
    pub(super) titles: Titles,
    pub(super) header: Record<'a>,
    pub(super) columns: Vec<Column>,
    pub(super) body: Records<'a>,
    pub(super) decimals: Decimals<'a>,
    /// Whether `--column` applies to it.
    pub(super) takes_choices: bool,
    /// The date from whose midnight its dated times count.
    pub(in crate::format) first_day: Option<i64>,
    /// The lines of the rows that belong to other days.
    pub(in crate::format) skipped: HashSet<usize>,
}

impl<'a> Sheet<'a> {
    /// Takes the row that has the most of `titles`, if that is `least` or more.
    pub(in crate::format) fn find(
        table: impl Into<Table<'a>>,
        titles: Titles,
        least: usize,
        choices: Option<Choices<'_>>,
    ) -> Option<Self> {
        let table = table.into();
        let score = |header: &Record<'_>| {
            let columns = columns(header, titles, choices);
            let is_there = |name: &str| columns.iter().any(|column| column.name == name);
            (titles.iter().filter(|names| is_there(names[0])).count() + 1).saturating_sub(least)
        };
        let (mut header, mut body) = best_header(table, score)?;
        if choices.is_some() {
            let all = table.readings().into_iter().find(|it| it.separator == body.separator)?;
            (header, body) = with_both_rows(all, (header, body), titles, score);
        }
        Some(Self {
            titles,
            columns: columns(&header, titles, choices),
            decimals: Decimals::new(body.clone()),
            header,
            body,
            takes_choices: choices.is_some(),
            first_day: None,
            skipped: HashSet::new(),
        })
    }

    /// Those that can be read. [`Self::each_row`] names the faults of the others.
    pub(in crate::format) fn records(&self) -> impl Iterator<Item = Record<'a>> {
        self.body.clone().flatten()
    }

    pub(in crate::format) fn is_chosen(&self, name: &str) -> bool {
        self.column(name).is_some_and(|column| column.is_chosen)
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

    /// A fault in the record's cell of the column `name`.
    pub(in crate::format) fn fault(
        &self,
        record: &Record<'_>,
        name: &str,
        cause: impl Into<String>,
    ) -> FileFault {
        record.fault(self.column(name).map(|column| column.index), Some(self.title(name)), cause)
    }

    pub(in crate::format) fn formula_fault(
        &self,
        record: &Record<'_>,
        name: &str,
    ) -> Option<String> {
        record.formula_fault(self.column(name)?.index)
    }

    /// The columns with this meaning that have any value: each one's index and kind of load.
    pub(in crate::format) fn kinds(&self, name: &str) -> Vec<(usize, Option<&str>)> {
        let is_filled = |it: &&Column| self.records().any(|row| !row.cell(it.index).is_empty());
        let named = self.columns.iter().filter(|column| column.name == name);
        named.filter(is_filled).map(|column| (column.index, column.kind.as_deref())).collect()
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

    /// Reads the column `name` as `meaning`, unless there is one of that name with as good a claim.
    pub(in crate::format) fn merge(&mut self, name: &str, meaning: &'static str) {
        if self.has(meaning) && (self.is_chosen(meaning) || !self.is_chosen(name)) {
            return self.ignore(name);
        }
        self.ignore(meaning);
        self.rename(name, meaning);
    }

    pub(in crate::format) fn ignore(&mut self, name: &str) {
        self.columns.retain(|column| column.name != name);
    }

    pub(in crate::format) fn error(&self, cause: impl Into<String>) -> ReadError {
        ReadError::at(self.header.line, cause)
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
            } else if !self.skipped.contains(&record.line) {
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
