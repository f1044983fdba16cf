//! One row of a table, before its columns are known.

use std::borrow::Cow;

use super::grid::formula_fault;
use crate::format::FileFault;

pub(in crate::format) struct Record<'a> {
    /// Where it begins, counted from 1.
    pub(in crate::format) line: usize,
    pub(super) cells: Vec<Cow<'a, str>>,
    pub(super) is_of_workbook: bool,
}

impl<'a> Record<'a> {
    pub(super) fn new(line: usize, cells: Vec<Cow<'a, str>>) -> Self {
        Self { line, cells, is_of_workbook: false }
    }

    /// Why the cell has no value, if its formula has failed.
    pub(in crate::format) fn formula_fault(&self, index: usize) -> Option<String> {
        self.is_of_workbook.then(|| formula_fault(self.cell(index)))?
    }

    pub(in crate::format) fn fault(
        &self,
        index: Option<usize>,
        title: Option<&str>,
        cause: impl Into<String>,
    ) -> FileFault {
        FileFault { column: index, ..FileFault::new(Some(self.line), title.map(Into::into), cause) }
    }

    /// Trimmed, and empty if there is no such cell.
    pub(in crate::format) fn cell(&self, index: usize) -> &str {
        self.untrimmed(index).trim()
    }

    /// With the spaces that its quotes enclose.
    pub(super) fn untrimmed(&self, index: usize) -> &str {
        self.cells.get(index).map_or("", |cell| cell)
    }

    pub(in crate::format) fn cells(&self) -> impl ExactSizeIterator<Item = &str> {
        self.cells.iter().map(|cell| cell.trim())
    }

    /// How many cells there are up to the last that is not empty.
    pub(in crate::format) fn used(&self) -> usize {
        self.cells.iter().rposition(|cell| !cell.trim().is_empty()).map_or(0, |last| last + 1)
    }
}
