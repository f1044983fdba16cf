//! Copies the store while it is in use.

use std::fs::File;
use std::io;
use std::path::Path;

use rusqlite::Connection;
use tempfile::TempDir;
use tonic::Status;

use super::folder::{DATABASE, Folder};
use super::schema::as_if_migrated;
use super::{Fault, Store, damage};

const DRAFT: &str = "backup-draft-";
/// A coordinator that starts on the copy writes these jobs' files again.
const FILES_DUE: &str = "UPDATE jobs SET is_file_due = 1 WHERE ended IS NOT NULL
    AND number IN (SELECT job FROM results) AND number NOT IN (SELECT job FROM runs)";

/// A database that is the store as it stood at one moment. It is deleted when this is dropped.
pub(crate) struct Backup {
    pub(crate) file: File,
    _draft: TempDir,
}

impl Store {
    /// Holds up neither readers nor the writer.
    pub(crate) fn backup(&self) -> Result<Backup, Fault> {
        let no_store = "the coordinator has no store to back up: it was started without --data";
        let folder = self.folder.as_ref().ok_or_else(|| Status::failed_precondition(no_store))?;
        let elsewhere = || copy(folder, &std::env::temp_dir());
        let copied = match self.lock {
            Some(_) => copy(folder, &folder.0).or_else(|error| elsewhere().map_err(|_| error)),
            None => elsewhere(),
        };
        Ok(copied.map_err(|error| Status::internal(format!("cannot copy the store: {error}")))?)
    }
}

fn copy(folder: &Folder, place: &Path) -> io::Result<Backup> {
    let draft = tempfile::Builder::new().prefix(DRAFT).tempdir_in(place)?;
    let path = std::path::absolute(draft.path().join(DATABASE))?;
    let name = path.to_str().ok_or_else(|| io::Error::other("the folder's name is not UTF-8"))?;
    let failed = |fault: Fault| io::Error::other(fault.to_string());
    folder.any_reader()?.execute("VACUUM INTO ?", [name]).map_err(|error| failed(error.into()))?;
    let copy = Connection::open(&path).map_err(|error| failed(error.into()))?;
    as_if_migrated(&copy)?;
    copy.execute(FILES_DUE, []).map_err(|error| failed(error.into()))?;
    // A damaged copy must not take the place of a good one.
    damage::check_content(&copy).map_err(failed)?;
    drop(copy);
    Ok(Backup { file: File::open(path)?, _draft: draft })
}

/// Of a coordinator that died during a backup.
pub(super) fn remove_drafts(folder: &Folder) {
    for entry in std::fs::read_dir(&folder.0).into_iter().flatten().flatten() {
        if entry.file_name().as_encoded_bytes().starts_with(DRAFT.as_bytes()) {
            let _ = std::fs::remove_dir_all(entry.path());
        }
    }
}
