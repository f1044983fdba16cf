//! What commands print.

use std::cell::RefCell;
use std::io::{ErrorKind, Write};

use serde::Serialize;
use syncroute_model::plain;
use syncroute_report::files::to_json;

use crate::failure::Failure;

/// Prints `text`, ending its last line. A reader that has left, as `head` does, is no failure.
pub(crate) fn print(text: &str) -> Result<(), Failure> {
    let mut stdout = std::io::stdout().lock();
    let ending = if text.is_empty() || text.ends_with('\n') { "" } else { "\n" };
    match write!(stdout, "{text}{ending}").and_then(|()| stdout.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Failure::system(format!("cannot write to standard output: {error}")))
        }
        _ => Ok(()),
    }
}

pub(crate) fn print_json(value: &impl Serialize) -> Result<(), Failure> {
    print(&to_json(value)?)
}

thread_local! {
    static KEPT: RefCell<Option<Vec<String>>> = const { RefCell::new(None) };
}

/// Returns the notes and warnings of `work`, which are then not printed.
pub fn with_notes<T>(work: impl FnOnce() -> T) -> (T, Vec<String>) {
    let outer = KEPT.replace(Some(Vec::new()));
    (work(), KEPT.replace(outer).unwrap_or_default())
}

/// Writes a line to standard error, if anyone is there.
pub(crate) fn note(text: &str) {
    KEPT.with_borrow_mut(|kept| match kept {
        Some(notes) => notes.push(plain(text)),
        None => drop(writeln!(std::io::stderr(), "{}", plain(text))),
    });
}

pub(crate) fn warn(text: &str) {
    note(&format!("warning: {text}"));
}
