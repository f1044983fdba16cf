//! Room kept on the disk for deleting, which itself takes room until it is done.

use std::path::Path;

use rusqlite::Connection;

use super::{Fault, Store};
use crate::hub::lock;

/// Twice the size at which SQLite folds its log into the database.
const RESERVE_BYTES: usize = 8 << 20;

/// Does nothing if the disk has no room for it.
pub(super) fn keep(path: &Path) {
    if !path.exists() && std::fs::write(path, vec![0; RESERVE_BYTES]).is_err() {
        let _ = std::fs::remove_file(path);
    }
}

impl Store {
    /// Like [`Self::write`], for a change that frees room. It may use the reserve.
    pub(crate) fn shrink<T>(
        &self,
        change: impl Fn(&Connection) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        let first_try = self.write(&change);
        let (Err(Fault::Database(_)), Some(reserve)) = (&first_try, &self.reserve) else {
            return first_try;
        };
        let fold_log = || drop(lock(&self.writer).execute_batch("PRAGMA wal_checkpoint(TRUNCATE)"));
        let _ = std::fs::remove_file(reserve);
        fold_log();
        let second_try = self.write(change);
        fold_log();
        keep(reserve);
        second_try
    }
}
