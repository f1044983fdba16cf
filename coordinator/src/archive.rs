//! Keeps the result of each job that ends as a file, so that it outlives the coordinator.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crate::hub::Hub;

#[derive(Clone)]
pub(crate) struct Archive {
    folder: PathBuf,
}

impl Archive {
    pub(crate) fn open(data: &Path) -> io::Result<Self> {
        let folder = data.join("results");
        std::fs::create_dir_all(&folder)?;
        Ok(Self { folder })
    }

    pub(crate) fn keep(&self, hub: &Hub, id: &str) {
        let Some(mut snapshot) = hub.snapshot(id) else { return };
        let path = self.folder.join(id).with_extension("json");
        let write = |path: &Path, report| -> io::Result<()> {
            let draft = path.with_extension("part");
            let mut file = std::fs::File::create(&draft)?;
            file.write_all(&serde_json::to_vec_pretty(&report)?)?;
            file.sync_all()?;
            std::fs::rename(draft, path)
        };
        if let Err(error) = write(&path, snapshot.report()) {
            tracing::error!(?path, %error, "cannot save a result; it is kept in memory only");
        }
    }
}
