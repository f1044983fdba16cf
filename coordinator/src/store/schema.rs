//! The store's tables, and how an older store comes by them.

use std::io;

use rusqlite::Connection;

use super::fault::failed;

/// A store's version is the number of these that it has had. Never edit one: add the next.
///
/// Each only adds tables and indices, which [`as_if_migrated`] counts on.
pub(super) const MIGRATIONS: [&str; 4] = [
    include_str!("migrations/1-jobs.sql"),
    include_str!("migrations/2-campaigns.sql"),
    include_str!("migrations/3-checkpoints.sql"),
    include_str!("migrations/4-parts-and-deletions.sql"),
];
const WRITER_SETTINGS: &str = "
    PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL;
    PRAGMA journal_size_limit = 16777216; PRAGMA foreign_keys = ON;";
const INCREMENTAL: u32 = 2;

pub(super) fn setting(db: &Connection, name: &str) -> rusqlite::Result<u32> {
    db.pragma_query_value(None, name, |row| row.get(0))
}

pub(super) fn version(db: &Connection) -> io::Result<usize> {
    let version = setting(db, "user_version").map_err(failed)? as usize;
    if version > MIGRATIONS.len() {
        return Err(io::Error::other(format!(
            "its store has version {version}, from a newer release; this one reads up to {}",
            MIGRATIONS.len()
        )));
    }
    Ok(version)
}

pub(super) fn migrated(db: Connection) -> io::Result<Connection> {
    let done = version(&db)?;
    // FULL, which version 2 has, moves pages within the commit that frees them, and so needs as
    // much room as it makes. Either mode can be turned on only before the first table.
    if setting(&db, "auto_vacuum").map_err(failed)? != INCREMENTAL {
        db.pragma_update(None, "auto_vacuum", INCREMENTAL).map_err(failed)?;
    }
    db.execute_batch(WRITER_SETTINGS).map_err(failed)?;
    for (version, migration) in (1..).zip(MIGRATIONS).skip(done) {
        let step = format!("BEGIN IMMEDIATE; {migration} PRAGMA user_version = {version}; COMMIT;");
        db.execute_batch(&step).map_err(failed)?;
    }
    Ok(db)
}

/// Lets an older store be read without a write: the tables that it lacks are made in memory.
pub(super) fn as_if_migrated(db: &Connection) -> io::Result<()> {
    let lacking = MIGRATIONS[version(db)?..].concat();
    db.execute_batch(&lacking.replace("CREATE TABLE", "CREATE TEMP TABLE")).map_err(failed)
}
