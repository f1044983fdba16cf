//! Opens the store: takes the lock, looks for damage, and brings the schema up to date.

use std::io;
use std::path::Path;
use std::sync::Mutex;

use rusqlite::Connection;

use super::fault::failed;
use super::folder::{DATABASE, Folder, RESERVE, prepared};
use super::schema::{as_if_migrated, migrated, version};
use super::{Store, backup, damage, reserve};
use crate::config::Scope;

/// Shows a reader what the next coordinator will make of the jobs that a dead one was running.
const AS_IF_RECOVERED: &str = "
    CREATE TEMP VIEW jobs AS SELECT number, id, request_id, problem, seconds, ended, summary,
        iif(state = 2, 1, state) AS state, interruptions + (state = 2) AS interruptions
    FROM main.jobs";

impl Store {
    fn on(writer: Connection, folder: Option<Folder>) -> Self {
        Self {
            reader: None,
            writer: Mutex::new(writer),
            folder,
            has_been_full: Default::default(),
            #[cfg(test)]
            commits_left: Default::default(),
            lock: None,
        }
    }

    pub(crate) fn in_memory() -> io::Result<Self> {
        Ok(Self::on(prepared(Connection::open_in_memory()).and_then(migrated)?, None))
    }

    pub(crate) fn open(data: &Path, scope: &Scope) -> io::Result<Self> {
        let folder = Folder::new(data)?;
        let must_exist = matches!(scope, Scope::Nothing | Scope::ReadOnly);
        if must_exist && !data.join(DATABASE).try_exists()? && !folder.has(RESERVE) {
            return Err(io::Error::new(io::ErrorKind::NotFound, format!("it has no {DATABASE}")));
        } else if *scope == Scope::ReadOnly {
            return Self::for_reading(folder);
        }
        std::fs::create_dir_all(data)?;
        let lock = folder.lock()?;
        damage::check(&folder)?;
        backup::remove_drafts(&folder);
        // Even opening takes a little room.
        let writer = || folder.writer().and_then(migrated);
        let writer = writer().or_else(|error| match error.kind() {
            io::ErrorKind::StorageFull => reserve::spend(&folder, |_| writer()),
            _ => Err(error),
        })?;
        reserve::fill(&folder, 0);
        let reader = Some(Mutex::new(folder.reader()?));
        Ok(Self { reader, lock: Some(lock), ..Self::on(writer, Some(folder)) })
    }

    fn for_reading(folder: Folder) -> io::Result<Self> {
        // A coordinator has checked its store. One that starts meanwhile spoils our view of it.
        if !folder.is_locked()
            && let Err(damage) = damage::check(&folder)
            && !folder.is_locked()
        {
            return Err(damage);
        }
        let reader = folder.any_reader()?;
        as_if_migrated(&reader)?;
        if !folder.is_locked() && version(&reader)? > 0 {
            reader.execute_batch(AS_IF_RECOVERED).map_err(failed)?;
        }
        Ok(Self::on(reader, Some(folder)))
    }
}
