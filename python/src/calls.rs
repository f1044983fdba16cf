//! Calls into the solver, with its failures as exceptions and its notes as warnings.

use pyo3::prelude::*;
use syncroute_cli::embedded::{Failure, with_notes};

pyo3::import_exception!(syncroute._errors, Error);
pyo3::import_exception!(syncroute._errors, InputError);

/// Runs `work` while other Python threads run too.
pub(crate) fn detached<T: Send>(
    py: Python<'_>,
    work: impl FnOnce() -> Result<T, Failure> + Send,
) -> PyResult<T> {
    let (result, notes) = py.detach(|| with_notes(work));
    for note in notes {
        py.import("syncroute._errors")?.call_method1("tell", (note,))?;
    }
    let lines = |text: &str| text.lines().map(str::trim_start).collect::<Vec<_>>().join("\n");
    result.map_err(|failure| match failure {
        Failure::Input(text) => InputError::new_err(lines(&text)),
        Failure::System(text) => Error::new_err(lines(&text)),
    })
}
