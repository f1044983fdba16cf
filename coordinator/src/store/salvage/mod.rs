//! Makes an intact data folder of what can be read in a damaged one.

mod copy;
mod repair;

use std::io;
use std::path::Path;

use super::fault::failed;
use super::folder::{DATABASE, Folder};
use super::schema::{migrated, version};
use super::{damage, jobs};
use crate::archive;

/// What came of a salvage. The lists hold jobs' ids.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Salvage {
    /// The jobs in the new store, campaigns' runs among them.
    pub jobs: usize,
    /// Those of them whose plans came from their result files, without history or bounds.
    pub from_files: Vec<String>,
    /// Those of them that lost their plans. They run again, unless they were cancelled or failed.
    pub without_plan: Vec<String>,
    /// The jobs that are known of, from the store or by a result file, and are not in the new store.
    pub lost: Vec<String>,
    /// The result files that were copied.
    pub files: usize,
    pub damaged_files: Vec<String>,
    /// Whether some rows could not be read, so that there may be lost jobs of which nothing is known.
    pub has_gaps: bool,
}

/// Changes nothing under `data`. `out` must be new or empty.
pub fn salvage(data: &Path, out: &Path) -> io::Result<Salvage> {
    let old = Folder::new(data)?;
    let files = archive::files(data).unwrap_or_default();
    if !old.has(DATABASE) && files.is_empty() {
        return Err(io::Error::other(format!("it has no {DATABASE} and no result file")));
    } else if old.is_locked() {
        return Err(io::Error::other("a coordinator is using it; stop that, or take a backup"));
    }
    let source = old.onlooker().ok();
    if let Some(source) = &source {
        // This lets SQLite read a file that is shorter than its header says.
        source.execute_batch("PRAGMA writable_schema = ON").map_err(failed)?;
        version(source).or_else(|error| match error.kind() {
            io::ErrorKind::InvalidData => Ok(0),
            _ => Err(error),
        })?;
    }
    let in_out = |error: io::Error| io::Error::new(error.kind(), format!("{out:?}: {error}"));
    Folder::new(out).and_then(|_| std::fs::create_dir_all(out)).map_err(in_out)?;
    if std::fs::read_dir(out)?.next().is_some() {
        return Err(in_out(io::Error::other("it is not empty")));
    }

    // Under another name until it is whole, so that no coordinator starts on half of it.
    let draft = tempfile::tempdir_in(out).map_err(in_out)?;
    let new = Folder::new(draft.path())?;
    let db = new.writer().and_then(migrated)?;
    let mut salvage = Salvage::default();
    let mut mend = || {
        db.execute_batch("PRAGMA foreign_keys = OFF; BEGIN")?;
        salvage.has_gaps = match &source {
            Some(source) => !copy::tables(source, &db)?,
            None => true,
        };
        repair::all(&db, &files, &mut salvage)?;
        db.execute_batch("COMMIT")?;
        damage::check_content(&db)?;
        for (id, _) in &files {
            if !jobs::has_id(&db, id)? {
                salvage.lost.push(id.clone());
            }
        }
        Ok(())
    };
    mend().map_err(|fault: super::Fault| in_out(io::Error::other(fault.to_string())))?;
    db.close().map_err(|(_, error)| failed(error))?;
    salvage.lost.sort();
    salvage.lost.dedup();

    let results = archive::Archive::open(out).map_err(in_out)?;
    for (id, path) in files {
        match std::fs::read(path).ok().filter(|bytes| is_json(bytes)) {
            Some(bytes) => {
                results.write(&id, &bytes).map_err(in_out)?;
                salvage.files += 1;
            }
            None => salvage.damaged_files.push(id),
        }
    }
    std::fs::rename(new.0.join(DATABASE), out.join(DATABASE)).map_err(in_out)?;
    Ok(salvage)
}

fn is_json(bytes: &[u8]) -> bool {
    serde_json::from_slice::<serde_json::Value>(bytes).is_ok()
}
