//! Problems, each kept once under its hash.

use prost::Message;
use rusqlite::{Connection, params};
use syncroute_proto::v1;
use tonic::Status;

use super::{Fault, message, now, quoted, rows, run};

/// It is kept for `held_seconds` even if no job uses it. `wire` is called only if it is new.
pub(crate) fn add(
    db: &Connection,
    hash: &str,
    held_seconds: f64,
    wire: impl FnOnce() -> v1::Problem,
) -> Result<(), Fault> {
    let held_until = if held_seconds > 0.0 { now() + held_seconds } else { 0.0 };
    if has(db, hash)? {
        let hold = "UPDATE problems SET held_until = ?2 WHERE hash = ?1 AND held_until < ?2";
        run(db, hold, params![hash, held_until])?;
    } else {
        let bytes = wire().encode_to_vec();
        run(db, "INSERT INTO problems VALUES (?, ?, ?)", params![hash, held_until, bytes])?;
    }
    Ok(())
}

fn has(db: &Connection, hash: &str) -> Result<bool, Fault> {
    Ok(db.prepare_cached("SELECT 1 FROM problems WHERE hash = ?")?.exists([hash])?)
}

pub(crate) fn get(db: &Connection, hash: &str) -> Result<v1::Problem, Fault> {
    let query = "SELECT problem FROM problems WHERE hash = ?";
    let found = rows(db, query, [hash], |row| message(row, "problem"))?.pop();
    Ok(found.ok_or_else(|| Status::not_found(format!("there is no problem {}", quoted(hash))))?)
}

pub(crate) fn is_used(db: &Connection, hash: &str) -> Result<bool, Fault> {
    Ok(db.prepare_cached("SELECT 1 FROM jobs WHERE problem = ?")?.exists([hash])?)
}

/// Deletes those that no job uses.
pub(crate) fn sweep(db: &Connection) -> Result<(), Fault> {
    let sweep = "DELETE FROM problems WHERE held_until < ?
        AND NOT EXISTS (SELECT 1 FROM jobs WHERE jobs.problem = problems.hash)";
    run(db, sweep, [now()]).map(drop)
}
