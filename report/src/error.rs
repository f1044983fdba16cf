//! Why a report cannot be made or saved.

use std::fmt::Display;
use std::path::{Path, PathBuf};

use syncroute_model::{UnreadableFile, plain};

#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    #[error(transparent)]
    Read(#[from] UnreadableFile),
    /// The faults in a table of records, each with its file and line.
    #[error("{}", .0.join("\n"))]
    Records(Vec<String>),
    #[error("cannot write {}: {}", plain(&path.to_string_lossy()), plain(cause))]
    Write { path: PathBuf, cause: String },
    #[error("cannot save the record for {instance} in {}: {cause}", folder.display())]
    RecordNotSaved { instance: String, folder: PathBuf, cause: std::io::Error },
    /// With the id of a location.
    #[error("GeoJSON needs coordinates, and the place {:?} has none", .0)]
    NoCoordinates(String),
    /// A fault of this crate, and not of what it was given.
    #[error("{0}")]
    Internal(String),
}

impl Error {
    pub(crate) fn write(path: &Path, cause: impl Display) -> Self {
        Self::Write { path: path.into(), cause: cause.to_string() }
    }

    pub(crate) fn internal(cause: impl Display) -> Self {
        Self::Internal(cause.to_string())
    }
}
