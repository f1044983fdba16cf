//! The module `syncroute._native`. JSON and buffers cross the boundary, and the package's Python
//! gives them types.

mod calls;
mod job;
mod plan;
mod problem;

use std::ffi::OsString;

use pyo3::prelude::*;

/// Runs the `syncroute` command, and returns its exit code.
#[pyfunction]
fn command(py: Python<'_>, words: Vec<OsString>) -> u8 {
    py.detach(|| syncroute_cli::run(words))
}

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<problem::Problem>()?;
    module.add_class::<job::Job>()?;
    module.add_function(wrap_pyfunction!(problem::read, module)?)?;
    module.add_function(wrap_pyfunction!(problem::build, module)?)?;
    module.add_function(wrap_pyfunction!(command, module)?)
}
