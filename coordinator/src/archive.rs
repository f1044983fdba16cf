//! Keeps the result of each job that ends as a file, which needs no coordinator to read.

use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use syncroute_model::Report;

const FOLDER: &str = "results";

/// The result files under `data`, each with its job's id, in the order of the ids.
pub(crate) fn files(data: &Path) -> io::Result<Vec<(String, PathBuf)>> {
    let paths = std::fs::read_dir(data.join(FOLDER))?.flatten().map(|entry| entry.path());
    let id = |path: &Path| Some(path.file_name()?.to_str()?.strip_suffix(".json")?.to_owned());
    let mut files: Vec<_> = paths.filter_map(|path| Some((id(&path)?, path))).collect();
    files.sort();
    Ok(files)
}

pub(crate) struct Archive {
    folder: PathBuf,
}

impl Archive {
    pub(crate) fn open(data: &Path) -> io::Result<Self> {
        let folder = data.join(FOLDER);
        std::fs::create_dir_all(&folder)?;
        Ok(Self { folder })
    }

    fn path(&self, id: &str) -> PathBuf {
        self.folder.join(format!("{id}.json"))
    }

    /// Returns whether it succeeded.
    pub(crate) fn keep(&self, id: &str, report: &Report) -> bool {
        let write = || self.write(id, &serde_json::to_vec_pretty(report)?);
        let written = write().inspect_err(|error| {
            let path = self.path(id);
            tracing::error!(?path, %error, "cannot write a result's file; the store has the result");
        });
        written.is_ok()
    }

    /// An older file stays whole if this fails.
    pub(crate) fn write(&self, id: &str, bytes: &[u8]) -> io::Result<()> {
        let path = self.path(id);
        let draft = path.with_extension("part");
        let write = || -> io::Result<()> {
            std::fs::create_dir_all(&self.folder)?;
            let mut file = File::create(&draft)?;
            file.write_all(bytes)?;
            file.sync_all()?;
            std::fs::rename(&draft, &path)?;
            // Not every system can sync a folder.
            let _ = File::open(&self.folder).and_then(|folder| folder.sync_all());
            Ok(())
        };
        write().inspect_err(|_| drop(std::fs::remove_file(&draft)))
    }

    pub(crate) fn remove(&self, id: &str) {
        let path = self.path(id);
        match std::fs::remove_file(&path) {
            Err(error) if error.kind() != io::ErrorKind::NotFound => {
                tracing::error!(?path, %error, "cannot delete a result's file");
            }
            _ => {}
        }
    }
}
