//! Why a file could not be read.

use std::fmt;

use crate::InvalidProblem;

/// One thing wrong with a file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FileFault {
    /// Counted from 1.
    pub line: Option<usize>,
    /// A path into a JSON file, such as `visits[3].window`.
    pub path: Option<String>,
    pub cause: String,
}

/// One or more faults, shown one to a line. The caller adds the file's name.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub struct ReadError {
    pub faults: Vec<FileFault>,
}

impl ReadError {
    pub(crate) fn new(cause: impl Into<String>) -> Self {
        Self { faults: vec![FileFault { line: None, path: None, cause: cause.into() }] }
    }

    pub(crate) fn at(line: usize, cause: impl Into<String>) -> Self {
        Self { faults: vec![FileFault { line: Some(line), path: None, cause: cause.into() }] }
    }
}

impl From<InvalidProblem> for ReadError {
    fn from(invalid: InvalidProblem) -> Self {
        let faults = invalid.0.into_iter().map(|fault| FileFault {
            line: None,
            path: Some(fault.path),
            cause: fault.cause,
        });
        Self { faults: faults.collect() }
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
