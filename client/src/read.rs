//! Problems from files.

use std::path::Path;

use syncroute_model::{Problem, ReadOptions, Reading, read_file, read_problem_with_notes};

use crate::Error;

/// Reads a problem in any format. The notes say what had to be assumed or ignored.
pub fn read(path: impl AsRef<Path>) -> Result<Reading, Error> {
    let path = path.as_ref();
    parse(path, &read_file(path)?, &ReadOptions::default())
}

/// Like [`read`], from the bytes of a file and with options. `path` names the file in errors, and
/// a problem that has no name of its own.
pub fn parse(path: &Path, bytes: &[u8], options: &ReadOptions) -> Result<Reading, Error> {
    let mut reading = read_problem_with_notes(bytes, options)
        .map_err(|error| Error::Problem { path: path.into(), faults: error.faults })?;
    if reading.problem.name.is_empty() {
        let mut parts = reading.problem.into_parts();
        parts.name = path.file_stem().unwrap_or_default().to_string_lossy().into();
        reading.problem = Problem::new(parts).map_err(|error| Error::Invalid(error.to_string()))?;
    }
    Ok(reading)
}
