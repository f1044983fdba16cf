//! Answers kept on disk. They tell where people live, so only their owner can read them, and they
//! are not kept for long.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use sha2::{Digest, Sha256};

const LIFETIME: Duration = Duration::from_secs(7 * 86_400);
const PREFIX: &str = "osrm-1-";
const DIGEST_BYTES: usize = 32;

#[derive(Clone, Debug)]
pub struct Cache {
    folder: PathBuf,
}

impl Cache {
    pub fn new(folder: impl Into<PathBuf>) -> Self {
        Self { folder: folder.into() }
    }

    /// In the user's folder of caches, if there is one.
    pub fn usual() -> Option<Self> {
        let stated = std::env::var_os("XDG_CACHE_HOME").map(PathBuf::from);
        let caches = (stated.filter(|folder| folder.is_absolute()))
            .or_else(|| Some(std::env::home_dir()?.join(".cache")))?;
        Some(Self::new(caches.join("syncroute").join("roads")))
    }

    pub(crate) fn folder(&self) -> &Path {
        &self.folder
    }

    /// A damaged answer is no answer.
    pub(crate) fn read(&self, question: &str) -> Option<Vec<u8>> {
        let path = Some(self.path(question)).filter(|path| !is_old(path))?;
        let mut answer = fs::read(path).ok()?;
        let digest = answer.split_off(answer.len().checked_sub(DIGEST_BYTES)?);
        (Sha256::digest(&answer)[..] == digest[..]).then_some(answer)
    }

    pub(crate) fn write(&self, question: &str, answer: &[u8]) -> io::Result<()> {
        let mut folders = fs::DirBuilder::new();
        #[cfg(unix)]
        std::os::unix::fs::DirBuilderExt::mode(&mut folders, 0o700);
        folders.recursive(true).create(&self.folder)?;
        // A temporary file is its owner's alone.
        let mut file = tempfile::Builder::new().prefix(PREFIX).tempfile_in(&self.folder)?;
        file.write_all(answer)?;
        file.write_all(&Sha256::digest(answer))?;
        file.persist(self.path(question))?;
        Ok(())
    }

    /// Leaves alone whatever else the folder holds.
    pub(crate) fn delete_old(&self) {
        for entry in fs::read_dir(&self.folder).into_iter().flatten().flatten() {
            if entry.file_name().to_string_lossy().starts_with(PREFIX) && is_old(&entry.path()) {
                let _ = fs::remove_file(entry.path());
            }
        }
    }

    fn path(&self, question: &str) -> PathBuf {
        let name: String = Sha256::digest(question).iter().map(|it| format!("{it:02x}")).collect();
        self.folder.join(format!("{PREFIX}{name}"))
    }
}

fn is_old(path: &Path) -> bool {
    let written = fs::metadata(path).and_then(|file| file.modified());
    written.is_ok_and(|time| time.elapsed().is_ok_and(|age| age > LIFETIME))
}
