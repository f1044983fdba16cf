//! What the coordinator keeps: an SQLite database, in the data folder or else in memory.
//!
//! Its calls block, so none is made on the runtime's threads or under the scheduler's lock.

mod backup;
pub(crate) mod campaigns;
pub(crate) mod checkpoints;
mod damage;
pub(crate) mod deletions;
mod fault;
mod folder;
pub(crate) mod jobs;
mod open;
pub(crate) mod problems;
mod reserve;
pub(crate) mod results;
pub(crate) mod runs;
mod salvage;
mod schema;
#[cfg(test)]
mod tests;

use std::fs::File;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{SystemTime, UNIX_EPOCH};

use prost::Message;
use rusqlite::types::Type;
use rusqlite::{Connection, Row, TransactionBehavior};

use crate::lock::lock;
pub(crate) use backup::Backup;
pub(crate) use fault::{Fault, quoted};
use folder::Folder;
pub use salvage::{Salvage, salvage};

pub(crate) struct Store {
    /// So that reading does not wait for a commit. In memory there is only the writer.
    reader: Option<Mutex<Connection>>,
    writer: Mutex<Connection>,
    /// None in memory.
    folder: Option<Folder>,
    has_been_full: AtomicBool,
    #[cfg(test)]
    commits_left: tests::Allowance,
    /// Keeps other coordinators out until the connections above have closed.
    lock: Option<File>,
}

impl Store {
    /// All of `change` is on disk when this returns, or none of it.
    pub(crate) fn write<T>(
        &self,
        change: impl FnOnce(&Connection) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        let commit = || {
            let mut db = lock(&self.writer);
            let transaction = db.transaction_with_behavior(TransactionBehavior::Immediate)?;
            let answer = change(&transaction)?;
            #[cfg(test)]
            self.commits_left.take()?;
            transaction.commit()?;
            Ok(answer)
        };
        commit().inspect_err(|fault: &Fault| {
            self.has_been_full.fetch_or(fault.is_out_of_room(), Ordering::Relaxed);
        })
    }

    /// Whether a write has found no room since this was last called.
    pub(crate) fn take_has_been_full(&self) -> bool {
        self.has_been_full.swap(false, Ordering::Relaxed)
    }

    /// `look` sees the store as it stood at one moment.
    pub(crate) fn read<T>(
        &self,
        look: impl FnOnce(&Connection) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        let mut connection = lock(self.reader.as_ref().unwrap_or(&self.writer));
        look(&*connection.transaction()?)
    }
}

/// In seconds since 1970.
fn now() -> f64 {
    SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default().as_secs_f64()
}

/// NULL gives the empty message.
fn message<T: Message + Default>(row: &Row, column: &str) -> rusqlite::Result<T> {
    let index = row.as_ref().column_index(column)?;
    let bytes = row.get_ref(index)?.as_blob_or_null()?.unwrap_or_default();
    T::decode(bytes)
        .map_err(|error| rusqlite::Error::FromSqlConversionFailure(index, Type::Blob, error.into()))
}

/// Every row of a query.
fn rows<T>(
    db: &Connection,
    query: &str,
    parameters: impl rusqlite::Params,
    read: impl FnMut(&Row) -> rusqlite::Result<T>,
) -> Result<Vec<T>, Fault> {
    Ok(db.prepare_cached(query)?.query_map(parameters, read)?.collect::<Result<_, _>>()?)
}

/// Returns how many rows it changed.
fn run(
    db: &Connection,
    statement: &str,
    parameters: impl rusqlite::Params,
) -> Result<usize, Fault> {
    Ok(db.prepare_cached(statement)?.execute(parameters)?)
}
