//! Keeps the result of each job that ends as a file, which needs no coordinator to read.

use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use syncroute_model::Report;

pub(crate) struct Archive {
    folder: PathBuf,
}

impl Archive {
    pub(crate) fn open(data: &Path) -> io::Result<Self> {
        let folder = data.join("results");
        std::fs::create_dir_all(&folder)?;
        Ok(Self { folder })
    }

    fn path(&self, id: &str) -> PathBuf {
        self.folder.join(id).with_extension("json")
    }

    /// Returns whether it succeeded. An older file stays whole if it does not.
    pub(crate) fn keep(&self, id: &str, report: &Report) -> bool {
        let path = self.path(id);
        let draft = path.with_extension("part");
        let write = || -> io::Result<()> {
            std::fs::create_dir_all(&self.folder)?;
            let mut file = File::create(&draft)?;
            file.write_all(&serde_json::to_vec_pretty(report)?)?;
            file.sync_all()?;
            std::fs::rename(&draft, &path)?;
            // Not every system can sync a folder.
            let _ = File::open(&self.folder).and_then(|folder| folder.sync_all());
            Ok(())
        };
        let written = write().inspect_err(|error| {
            let _ = std::fs::remove_file(&draft);
            tracing::error!(?path, %error, "cannot write a result's file; the store has the result");
        });
        written.is_ok()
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
