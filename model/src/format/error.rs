//! Why a file could not be read.

use std::fmt;

use crate::InvalidProblem;

/// Which of a problem's files is meant.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Source {
    /// The file that was asked to be read.
    #[default]
    Main,
    Staff,
    Matrix,
    Distances,
    /// The sheet of a workbook that holds options and weights.
    Settings,
    /// An index into [`ReadOptions::profiles`](super::ReadOptions::profiles). One past their end
    /// stands for a sheet of the main file.
    Profile(usize),
}

/// One thing wrong with a file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FileFault {
    pub source: Source,
    /// Its name, if the file is a workbook.
    pub sheet: Option<String>,
    /// Counted from 1. In a workbook it is the row.
    pub line: Option<usize>,
    /// Of a spreadsheet, counted from 0.
    pub column: Option<usize>,
    /// A path into a JSON file, such as `visits[3].window`, or a spreadsheet's column.
    pub path: Option<String>,
    pub cause: String,
}

/// One or more faults, shown one to a line. The caller adds the file's name.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub struct ReadError {
    pub faults: Vec<FileFault>,
}

impl FileFault {
    pub(super) fn new(line: Option<usize>, path: Option<String>, cause: impl Into<String>) -> Self {
        Self { source: Source::Main, sheet: None, line, column: None, path, cause: cause.into() }
    }
}

impl ReadError {
    pub(crate) fn new(cause: impl Into<String>) -> Self {
        FileFault::new(None, None, cause).into()
    }

    pub(crate) fn at(line: usize, cause: impl Into<String>) -> Self {
        FileFault::new(Some(line), None, cause).into()
    }

    /// For what is within the limits, but more than this machine allows.
    pub(super) fn out_of_memory() -> Self {
        Self::new("there is not enough memory to read this file")
    }
}

impl From<FileFault> for ReadError {
    fn from(fault: FileFault) -> Self {
        Self { faults: vec![fault] }
    }
}

impl From<InvalidProblem> for ReadError {
    fn from(invalid: InvalidProblem) -> Self {
        let faults = invalid.0.into_iter();
        Self { faults: faults.map(|it| FileFault::new(None, Some(it.path), it.cause)).collect() }
    }
}

impl fmt::Display for FileFault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.sheet.as_deref().map(excerpt), self.line, self.column) {
            (Some(sheet), Some(line), Some(column)) => {
                write!(f, "sheet {sheet}, cell {}: ", cell_name(line, column))?;
            }
            (Some(sheet), Some(line), None) => write!(f, "sheet {sheet}, row {line}: ")?,
            (Some(sheet), None, _) => write!(f, "sheet {sheet}: ")?,
            (None, Some(line), _) => write!(f, "line {line}: ")?,
            (None, None, _) => {}
        }
        if let Some(path) = &self.path {
            write!(f, "{path}: ")?;
        }
        f.write_str(&self.cause)
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines: Vec<_> = self.faults.iter().map(FileFault::to_string).collect();
        f.write_str(&lines.join("\n"))
    }
}

/// A piece of the user's file for a message: quoted, escaped and kept short.
pub(super) fn excerpt(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("{:?}...", &text[..end]),
        None => format!("{text:?}"),
    }
}

/// Such as `AB7`, for a row that is counted from 1 and a column that is counted from 0.
pub(super) fn cell_name(row: usize, column: usize) -> String {
    let letters = std::iter::successors(Some(column), |rest| (rest / 26).checked_sub(1));
    letters
        .fold(row.to_string(), |name, at| format!("{}{name}", char::from(b'A' + (at % 26) as u8)))
}
