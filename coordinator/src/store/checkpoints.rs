//! The state of open jobs' searches, from which a restarted coordinator goes on.

use rusqlite::{Connection, params};

use super::{Fault, rows, run};
use crate::job::JobNumber;

pub(crate) fn put(db: &Connection, number: JobNumber, checkpoint: &[u8]) -> Result<(), Fault> {
    run(db, "INSERT OR REPLACE INTO checkpoints VALUES (?, ?)", params![number, checkpoint])
        .map(drop)
}

pub(crate) fn get(db: &Connection, number: JobNumber) -> Result<Option<Vec<u8>>, Fault> {
    let query = "SELECT checkpoint FROM checkpoints WHERE job = ?";
    Ok(rows(db, query, [number], |row| row.get(0))?.pop())
}

pub(crate) fn delete(db: &Connection, number: JobNumber) -> Result<(), Fault> {
    run(db, "DELETE FROM checkpoints WHERE job = ?", [number]).map(drop)
}
