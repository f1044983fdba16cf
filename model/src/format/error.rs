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
}

/// One thing wrong with a file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FileFault {
    pub source: Source,
    /// Counted from 1.
    pub line: Option<usize>,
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
        Self { source: Source::Main, line, path, cause: cause.into() }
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
        if let Some(line) = self.line {
            write!(f, "line {line}: ")?;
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
