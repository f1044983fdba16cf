//! Room kept on the disk for deleting, which itself takes room until it is done.

use std::fs::File;
use std::io::{self, Read};

use rusqlite::Connection;

use super::folder::{DATABASE, Folder, LOG, RESERVE};
use super::schema::setting;
use super::{Fault, Store};
use crate::lock::lock;

/// The log is folded into the database when it has this many pages, which is 4 MiB.
const FOLD_AT_PAGES: u32 = 1_000;
/// Room for that, and for one step of deleting.
const RESERVE_BYTES: u64 = 8 << 20;

/// If the disk has no room for all of it, it gets up to `owed` and leaves the rest.
///
/// The file is never removed, so it also shows that the folder has had a store.
pub(super) fn fill(folder: &Folder, owed: u64) {
    let had = folder.bytes(RESERVE);
    let file = File::options().create(true).append(true).open(folder.0.join(RESERVE));
    if let Ok(mut file) = file {
        let mut zeros = io::repeat(0).take(RESERVE_BYTES.saturating_sub(had));
        if io::copy(&mut zeros, &mut file).is_err() {
            let _ = file.set_len(folder.bytes(RESERVE).min(had.max(owed)));
        }
    }
}

/// `work` is told how many bytes were given up for it.
pub(super) fn spend<T>(folder: &Folder, work: impl FnOnce(u64) -> T) -> T {
    let bytes = folder.bytes(RESERVE);
    let file = File::options().write(true).open(folder.0.join(RESERVE));
    let is_spent = file.and_then(|file| file.set_len(0)).is_ok();
    let answer = work(if is_spent { bytes } else { 0 });
    if is_spent {
        fill(folder, bytes);
    }
    answer
}

impl Store {
    /// Like [`Self::write`], for a small change that frees room. It may use the reserve.
    pub(crate) fn shrink<T>(
        &self,
        change: impl Fn(&Connection) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        let first_try = self.write(&change);
        let is_full = first_try.as_ref().is_err_and(Fault::is_out_of_room);
        let Some(folder) = self.folder.as_ref().filter(|_| is_full) else { return first_try };
        self.fold_log();
        spend(folder, |room| {
            // A fold that fails half-way keeps the room that it took, so it is tried only if it fits.
            let fold_at =
                |pages| lock(&self.writer).pragma_update(None, "wal_autocheckpoint", pages);
            let used = folder.bytes(LOG) + folder.bytes(DATABASE);
            fold_at(0)?;
            let second_try = self.write(change);
            fold_at(FOLD_AT_PAGES)?;
            if folder.bytes(LOG) + self.folded_bytes()? <= used + room {
                self.fold_log();
            }
            second_try
        })
    }

    fn folded_bytes(&self) -> Result<u64, Fault> {
        let db = lock(&self.writer);
        Ok(u64::from(setting(&db, "page_count")?) * u64::from(setting(&db, "page_size")?))
    }

    /// Moves the log's pages into the database, and gives back the room that both no longer need.
    pub(crate) fn fold_log(&self) {
        let _ = lock(&self.writer).execute_batch("PRAGMA wal_checkpoint(TRUNCATE)");
    }

    pub(crate) fn refill_reserve(&self) {
        if let Some(folder) = &self.folder {
            fill(folder, 0);
        }
    }
}
