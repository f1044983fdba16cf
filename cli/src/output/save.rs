//! Writes files so that a crash leaves the old one or the new one, never a part.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use syncroute_model::{Problem, Report, write_routes, write_schedule};
use tempfile::NamedTempFile;

use super::{plain, to_json};
use crate::failure::Failure;

enum Format {
    Result,
    Routes,
    Schedule,
}

impl Format {
    fn of(path: &Path) -> Result<Self, Failure> {
        match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
            Some("json") => Ok(Self::Result),
            Some("sol") => Ok(Self::Routes),
            Some("csv") => Ok(Self::Schedule),
            _ => Err(refusal(
                path,
                "its name must end in .json for a result, .sol for a route file or .csv for a schedule",
            )),
        }
    }
}

/// Fails now if [`save`] could not write to `path` later.
pub(crate) fn check_destination(path: &Path) -> Result<(), Failure> {
    Format::of(path)?;
    check_writable(path)
}

/// Fails now if [`write_file`] could not write to `path` later.
pub(crate) fn check_writable(path: &Path) -> Result<(), Failure> {
    if is_stream(path) {
        Ok(())
    } else {
        draft(&target(path)).map(drop).map_err(|error| refusal(path, error))
    }
}

/// Fails if writing to `out` would replace `input`.
pub(crate) fn check_distinct(out: &Path, input: &Path) -> Result<(), Failure> {
    if out.is_file() && target(out) == target(input) {
        return Err(refusal(out, "it is the problem file or another input; choose another name"));
    }
    Ok(())
}

/// Saves a result, a route file or a schedule, as the name's ending says.
pub(crate) fn save(path: &Path, problem: &Problem, report: &Report) -> Result<(), Failure> {
    match Format::of(path)? {
        Format::Result => write_file(path, &to_json(report)?),
        Format::Routes => write_file(path, &write_routes(problem, report)),
        Format::Schedule => write_file(path, &write_schedule(problem, report)),
    }
}

pub(crate) fn write_file(path: &Path, text: &str) -> Result<(), Failure> {
    let written =
        if is_stream(path) { fs::write(path, text) } else { replace(&target(path), text) };
    written.map_err(|error| refusal(path, error))
}

fn replace(target: &Path, text: &str) -> io::Result<()> {
    let mut file = draft(target)?;
    file.write_all(text.as_bytes())?;
    file.as_file().sync_all()?;
    file.persist(target)?;
    Ok(())
}

/// A pipe or a device is written to, not replaced.
fn is_stream(path: &Path) -> bool {
    fs::metadata(path).is_ok_and(|metadata| !metadata.is_file() && !metadata.is_dir())
}

/// A link stays, and the file behind it is replaced.
fn target(path: &Path) -> PathBuf {
    fs::canonicalize(path).unwrap_or_else(|_| path.into())
}

/// A file beside `target`, with its permissions or else those of any new file.
fn draft(target: &Path) -> io::Result<NamedTempFile> {
    let old = fs::metadata(target).ok();
    let folder =
        target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    if old.as_ref().is_some_and(fs::Metadata::is_dir) {
        return Err(io::Error::other("it is a directory"));
    } else if old.as_ref().is_some_and(|old| old.permissions().readonly()) {
        return Err(io::Error::other("it is read-only"));
    } else if !folder.is_dir() {
        return Err(io::Error::other(format!("there is no directory {}", folder.display())));
    }
    let file = tempfile::Builder::new()
        .prefix(".syncroute-")
        .make_in(folder, |path| fs::File::create_new(path))?;
    if let Some(old) = old {
        file.as_file().set_permissions(old.permissions())?;
    }
    Ok(file)
}

fn refusal(path: &Path, cause: impl std::fmt::Display) -> Failure {
    Failure::input(plain(&format!("cannot write {}: {cause}", path.display())))
}
