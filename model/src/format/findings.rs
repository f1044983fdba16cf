//! Gathers all that is wrong with a file, so that its user need not mend it one run at a time.

use std::collections::BTreeMap;

use super::table::Grid;
use super::{ColumnReading, FileFault, ReadError, Source};
use crate::validate::MAX_FAULTS;

#[derive(Default)]
pub(super) struct Findings {
    faults: Vec<FileFault>,
    /// What was assumed or ignored in a file that can be read all the same.
    notes: Vec<FileFault>,
    pub(super) columns: Vec<ColumnReading>,
    /// The file being read.
    source: Source,
    /// The name and the margin of each source that is a sheet of a workbook.
    sheets: BTreeMap<Source, (String, usize)>,
}

impl Findings {
    pub(super) fn add(&mut self, error: impl Into<ReadError>) {
        let room = (MAX_FAULTS + 1).saturating_sub(self.faults.len());
        for fault in error.into().faults.into_iter().take(room) {
            self.faults.push(self.placed(fault));
        }
    }

    pub(super) fn note(&mut self, note: ReadError) {
        for note in note.faults {
            self.notes.push(self.placed(note));
        }
    }

    /// For what many rows may give cause to say.
    pub(super) fn note_once(&mut self, note: ReadError) {
        if self.notes.iter().all(|it| note.faults.iter().all(|new| new.cause != it.cause)) {
            self.note(note);
        }
    }

    /// What is said of the main file without a line is about the problem as a whole.
    fn placed(&self, mut fault: FileFault) -> FileFault {
        let is_local = fault.line.is_some() || self.source != Source::Main;
        if let Some((name, margin)) = self.sheets.get(&self.source)
            && is_local
            && fault.sheet.is_none()
        {
            (fault.sheet, fault.column) = (Some(name.clone()), fault.column.map(|it| it + margin));
        }
        FileFault { source: self.source, ..fault }
    }

    /// Puts what is found in the file being read down to this sheet of it.
    pub(super) fn enter(&mut self, grid: &Grid) {
        self.sheets.insert(self.source, (grid.name.clone(), grid.margin));
    }

    pub(super) fn sheet(&self) -> Option<String> {
        self.sheets.get(&self.source).map(|(name, _)| name.clone())
    }

    /// The value, or else nothing, with the fault recorded.
    pub(super) fn keep<T>(&mut self, result: Result<T, ReadError>) -> Option<T> {
        result.map_err(|error| self.add(error)).ok()
    }

    /// As [`Self::keep`], with whatever `read` finds put down to another file.
    pub(super) fn within<T>(
        &mut self,
        source: Source,
        read: impl FnOnce(&mut Self) -> Result<T, ReadError>,
    ) -> Option<T> {
        let outer = std::mem::replace(&mut self.source, source);
        let result = read(self);
        let value = self.keep(result);
        self.source = outer;
        value
    }

    pub(super) fn source(&self) -> Source {
        self.source
    }

    pub(super) fn count(&self) -> usize {
        self.faults.len()
    }

    /// Ends the reading if there is any fault.
    pub(super) fn stop_if_any(&self) -> Result<(), ReadError> {
        if self.faults.is_empty() { Ok(()) } else { Err(Self::recorded()) }
    }

    /// Ends the reading if no more faults would be shown.
    pub(super) fn stop_if_full(&self) -> Result<(), ReadError> {
        if self.faults.len() <= MAX_FAULTS { Ok(()) } else { Err(Self::recorded()) }
    }

    /// An error that adds nothing, as its causes are recorded already.
    pub(super) fn recorded() -> ReadError {
        ReadError { faults: Vec::new() }
    }

    /// The value and the notes, or every fault in the order of the files' lines.
    pub(super) fn finish<T>(
        mut self,
        result: Result<T, ReadError>,
    ) -> Result<(T, Vec<FileFault>), ReadError> {
        if let Some(value) = self.keep(result).filter(|_| self.faults.is_empty()) {
            return Ok((value, self.notes));
        }
        let mut faults = self.faults;
        let has_more = faults.len() > MAX_FAULTS;
        faults.truncate(MAX_FAULTS);
        faults.sort_by_key(|fault| (fault.source, fault.line.unwrap_or(usize::MAX), fault.column));
        if has_more {
            let cause = format!("there are more faults than these {MAX_FAULTS}");
            faults.push(FileFault::new(None, None, cause));
        }
        Err(ReadError { faults })
    }
}
