//! Problems, each kept once under its hash: whole, or in parts if its matrices are large.

use prost::Message;
use ring::digest::{SHA256, digest};
use rusqlite::{Connection, params};
use syncroute_model::Problem;
use syncroute_proto::{Assembly, is_bulky, parts, v1};
use tonic::Status;

use super::{Fault, Store, message, now, quoted, rows, run};

/// Keeps the log short, so that the reserve is enough to fold it.
const BYTES_IN_A_COMMIT: usize = 1 << 20;

impl Store {
    /// Writes what need not be in the commit that [`add`]s the problem, and returns what gives
    /// `add` the rest. Nothing may be tidied away between the two.
    pub(crate) fn stage<'a>(
        &self,
        hash: &str,
        problem: &'a Problem,
    ) -> Result<impl FnOnce() -> v1::Problem + use<'a>, Fault> {
        let is_in_parts = is_bulky(problem);
        if is_in_parts && !self.read(|db| has(db, hash))? {
            let mut parts = (0_i64..).zip(parts(problem)).peekable();
            while parts.peek().is_some() {
                self.write(|db| add_some(db, hash, &mut parts))?;
            }
        }
        Ok(move || if is_in_parts { v1::Problem::default() } else { problem.into() })
    }
}

fn add_some(
    db: &Connection,
    hash: &str,
    parts: impl Iterator<Item = (i64, v1::ProblemPart)>,
) -> Result<(), Fault> {
    let mut written = 0;
    for (number, part) in parts {
        if number == 0 {
            // Left by a try that failed.
            run(db, "DELETE FROM parts WHERE problem = ?", [hash])?;
        }
        let bytes = part.encode_to_vec();
        let sha256 = digest(&SHA256, &bytes);
        let values = params![hash, number, sha256.as_ref(), bytes];
        run(db, "INSERT INTO parts VALUES (?, ?, ?, ?)", values)?;
        written += bytes.len();
        if written >= BYTES_IN_A_COMMIT {
            break;
        }
    }
    Ok(())
}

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

pub(crate) fn has(db: &Connection, hash: &str) -> Result<bool, Fault> {
    Ok(db.prepare_cached("SELECT 1 FROM problems WHERE hash = ?")?.exists([hash])?)
}

pub(crate) fn missing(hash: &str) -> Status {
    Status::not_found(format!("there is no problem {}", quoted(hash)))
}

pub(super) fn hashes(db: &Connection) -> Result<Vec<String>, Fault> {
    rows(db, "SELECT hash FROM problems", [], |row| row.get(0))
}

pub(crate) fn get(db: &Connection, hash: &str) -> Result<v1::Problem, Fault> {
    let whole = whole(db, hash)?;
    if whole != v1::Problem::default() {
        return Ok(whole);
    }
    let mut assembly = Assembly::default();
    each_part(db, hash, |bytes| {
        assembly.add(v1::ProblemPart::decode(bytes).map_err(|error| error.to_string())?)
    })?;
    assembly.into_wire().map_err(|cause| damaged(hash, &cause))
}

/// Finds nearly all that [`get`] would, in a fraction of the time and memory.
pub(super) fn check(db: &Connection, hash: &str) -> Result<(), Fault> {
    whole(db, hash)?;
    each_part(db, hash, |_| Ok(()))
}

fn whole(db: &Connection, hash: &str) -> Result<v1::Problem, Fault> {
    let query = "SELECT problem FROM problems WHERE hash = ?";
    Ok(rows(db, query, [hash], |row| message(row, "problem"))?
        .pop()
        .ok_or_else(|| missing(hash))?)
}

fn each_part(
    db: &Connection,
    hash: &str,
    mut take: impl FnMut(&[u8]) -> Result<(), String>,
) -> Result<(), Fault> {
    let query = "SELECT sha256, part FROM parts WHERE problem = ? ORDER BY number";
    let mut query = db.prepare_cached(query)?;
    let mut parts = query.query([hash])?;
    while let Some(row) = parts.next()? {
        let bytes = row.get_ref(1)?.as_blob().unwrap_or_default();
        if digest(&SHA256, bytes).as_ref() != row.get::<_, Vec<u8>>(0)? {
            return Err(damaged(hash, "a part of it has changed"));
        }
        take(bytes).map_err(|cause| damaged(hash, &cause))?;
    }
    Ok(())
}

fn damaged(hash: &str, cause: &str) -> Fault {
    Status::data_loss(format!("the stored problem {} is damaged: {cause}", quoted(hash))).into()
}

pub(crate) fn is_used(db: &Connection, hash: &str) -> Result<bool, Fault> {
    Ok(db.prepare_cached("SELECT 1 FROM jobs WHERE problem = ?")?.exists([hash])?)
}
