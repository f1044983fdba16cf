//! Gathers all that is wrong with a file, so that its user need not mend it one run at a time.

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
}

impl Findings {
    pub(super) fn add(&mut self, error: impl Into<ReadError>) {
        let source = self.source;
        let faults = error.into().faults.into_iter().map(|fault| FileFault { source, ..fault });
        self.faults.extend(faults.take((MAX_FAULTS + 1).saturating_sub(self.faults.len())));
    }

    pub(super) fn note(&mut self, note: ReadError) {
        let source = self.source;
        self.notes.extend(note.faults.into_iter().map(|note| FileFault { source, ..note }));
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
        faults.sort_by_key(|fault| (fault.source, fault.line.unwrap_or(usize::MAX)));
        if has_more {
            let cause = format!("there are more faults than these {MAX_FAULTS}");
            faults.push(FileFault::new(None, None, cause));
        }
        Err(ReadError { faults })
    }
}
