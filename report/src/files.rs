//! Writes files so that a crash leaves the old one or the new one, never a part.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use serde::Serialize;
use syncroute_model::{Problem, write_routes, write_schedule};
use tempfile::NamedTempFile;

use crate::{Compared, Error, geojson, workbook};

enum Format {
    Result,
    Routes,
    Schedule,
    Workbook,
    Map,
}

impl Format {
    fn of(path: &Path) -> Result<Self, Error> {
        match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
            Some("json") => Ok(Self::Result),
            Some("sol") => Ok(Self::Routes),
            Some("csv") => Ok(Self::Schedule),
            Some("xlsx") => Ok(Self::Workbook),
            Some("geojson") => Ok(Self::Map),
            _ => Err(Error::write(
                path,
                "its name must end in .json for a result, .sol for a route file, .csv for a schedule, \
                 .xlsx for a workbook or .geojson for a map",
            )),
        }
    }
}

/// Fails now if [`Compared::save`](crate::Compared::save) could not write to `path` later.
pub fn check_destination(path: &Path) -> Result<(), Error> {
    Format::of(path)?;
    check_writable(path)
}

/// Fails now if a file such as `path` could not hold a plan for `problem`.
pub fn check_format(path: &Path, problem: &Problem) -> Result<(), Error> {
    match Format::of(path)? {
        Format::Map => geojson::check(problem),
        _ => Ok(()),
    }
}

/// Fails now if a page could not be written to `path` later.
pub fn check_page_destination(path: &Path) -> Result<(), Error> {
    let ending = path.extension().unwrap_or_default().to_ascii_lowercase();
    if ending != "html" && ending != "htm" {
        return Err(Error::write(path, "a page's name must end in .html"));
    }
    check_writable(path)
}

/// Fails now if [`write_file`] could not write to `path` later.
pub fn check_writable(path: &Path) -> Result<(), Error> {
    if is_stream(path) {
        Ok(())
    } else {
        draft(&target(path)).map(drop).map_err(|error| Error::write(path, error))
    }
}

/// Fails if writing to `out` would replace `input`.
pub fn check_distinct(out: &Path, input: &Path) -> Result<(), Error> {
    if out.is_file() && target(out) == target(input) {
        return Err(Error::write(
            out,
            "it is the problem file or another input; choose another name",
        ));
    }
    Ok(())
}

/// Saves what the name's ending says.
pub(crate) fn save(path: &Path, problem: &Problem, plan: Compared<'_>) -> Result<(), Error> {
    match Format::of(path)? {
        Format::Result => write_file(path, &to_json(&plan)?),
        Format::Routes => write_file(path, &write_routes(problem, plan.report)),
        Format::Schedule => write_file(path, &write_schedule(problem, plan.report)),
        Format::Workbook => write_bytes(path, &workbook(problem, plan)?),
        Format::Map => write_file(path, &geojson(problem, plan)?),
    }
}

/// JSON as every command writes it: indented, with a last line end.
pub fn to_json(value: &impl Serialize) -> Result<String, Error> {
    Ok(serde_json::to_string_pretty(value).map_err(Error::internal)? + "\n")
}

/// Replaces a file in one step. A pipe or a device is written to.
pub fn write_file(path: &Path, text: &str) -> Result<(), Error> {
    write_bytes(path, text.as_bytes())
}

/// As [`write_file`], for what is not text.
pub fn write_bytes(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    let written =
        if is_stream(path) { fs::write(path, bytes) } else { replace(&target(path), bytes) };
    written.map_err(|error| Error::write(path, error))
}

fn replace(target: &Path, bytes: &[u8]) -> io::Result<()> {
    let mut file = draft(target)?;
    file.write_all(bytes)?;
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
