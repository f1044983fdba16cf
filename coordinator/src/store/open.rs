//! Opens the store: takes the lock, and brings the schema up to date.

use std::fs::{File, TryLockError};
use std::io;
use std::path::Path;
use std::sync::Mutex;
use std::time::{Duration, Instant};

use rusqlite::{Connection, OpenFlags};

use super::fault::is_out_of_room;
use super::{Fault, Store};
use crate::config::Scope;

/// A store's version is the number of these that it has had. Never edit one: add the next.
pub(super) const MIGRATIONS: [&str; 3] = [
    include_str!("migrations/1-jobs.sql"),
    include_str!("migrations/2-campaigns.sql"),
    include_str!("migrations/3-checkpoints.sql"),
];
pub(super) const DATABASE: &str = "syncroute.db";
const LOCK: &str = "lock";
const RESERVE: &str = "reserve";
/// A coordinator that was just killed may take a moment to let go.
const LOCK_WAIT: Duration = Duration::from_secs(2);

const WRITER_SETTINGS: &str = "
    PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL;
    PRAGMA journal_size_limit = 16777216; PRAGMA foreign_keys = ON;";
/// Shows a reader what the next coordinator will make of the jobs that a dead one was running.
const AS_IF_RECOVERED: &str = "
    CREATE TEMP VIEW jobs AS SELECT number, id, request_id, problem, seconds, ended, summary,
        iif(state = 2, 1, state) AS state, interruptions + (state = 2) AS interruptions
    FROM main.jobs";

impl Store {
    pub(crate) fn in_memory() -> io::Result<Self> {
        let writer = prepared(Connection::open_in_memory()).and_then(migrated)?;
        Ok(Self { reader: None, writer: Mutex::new(writer), reserve: None, _lock: None })
    }

    pub(crate) fn open(data: &Path, scope: &Scope) -> io::Result<Self> {
        // Made absolute, since SQLite reads a name that starts with `file:` as a URI.
        let path = std::path::absolute(data.join(DATABASE))?;
        if matches!(scope, Scope::Nothing | Scope::ReadOnly) && !path.try_exists()? {
            return Err(io::Error::new(io::ErrorKind::NotFound, format!("it has no {DATABASE}")));
        }
        let reader =
            || prepared(Connection::open_with_flags(&path, OpenFlags::SQLITE_OPEN_READ_ONLY));
        if *scope == Scope::ReadOnly {
            let reader = reader()?;
            if version(&reader)? < MIGRATIONS.len() {
                return Err(io::Error::other("its store is of an older version: run on it once"));
            }
            if File::open(data.join(LOCK)).ok().is_none_or(|lock| lock.try_lock_shared().is_ok()) {
                reader.execute_batch(AS_IF_RECOVERED).map_err(failed)?;
            }
            return Ok(Self {
                reader: None,
                writer: Mutex::new(reader),
                reserve: None,
                _lock: None,
            });
        }
        std::fs::create_dir_all(data)?;
        let lock = take_lock(&data.join(LOCK))?;
        let (writer, reserve) =
            (|| migrated(prepared(Connection::open(&path))?), data.join(RESERVE));
        // Even opening takes a little room.
        let writer = writer().or_else(|error| match error.kind() {
            io::ErrorKind::StorageFull if std::fs::remove_file(&reserve).is_ok() => writer(),
            _ => Err(error),
        });
        let writer = Mutex::new(writer?);
        super::reserve::keep(&reserve);
        Ok(Self {
            reader: Some(Mutex::new(reader()?)),
            writer,
            reserve: Some(reserve),
            _lock: Some(lock),
        })
    }
}

/// The system lets go of it when the process ends, however that happens.
fn take_lock(path: &Path) -> io::Result<File> {
    let file = File::options().create(true).append(true).open(path)?;
    let began = Instant::now();
    loop {
        match file.try_lock() {
            Ok(()) => return Ok(file),
            Err(TryLockError::Error(error)) => return Err(error),
            Err(TryLockError::WouldBlock) if began.elapsed() < LOCK_WAIT => {
                std::thread::sleep(LOCK_WAIT / 40);
            }
            Err(TryLockError::WouldBlock) => {
                let cause = "it is locked: another coordinator or local campaign is using it";
                return Err(io::Error::new(io::ErrorKind::ResourceBusy, cause));
            }
        }
    }
}

fn failed(error: rusqlite::Error) -> io::Error {
    let kind =
        if is_out_of_room(&error) { io::ErrorKind::StorageFull } else { io::ErrorKind::Other };
    io::Error::new(kind, Fault::from(error).to_string())
}

fn prepared(connection: rusqlite::Result<Connection>) -> io::Result<Connection> {
    let connection = connection.map_err(failed)?;
    connection.set_prepared_statement_cache_capacity(64);
    // A container may have no other folder to write in.
    connection.execute_batch("PRAGMA temp_store = MEMORY").map_err(failed)?;
    Ok(connection)
}

fn version(connection: &Connection) -> io::Result<usize> {
    let version: u32 =
        connection.pragma_query_value(None, "user_version", |row| row.get(0)).map_err(failed)?;
    if version as usize > MIGRATIONS.len() {
        return Err(io::Error::other(format!(
            "its store has version {version}, from a newer release; this one reads up to {}",
            MIGRATIONS.len()
        )));
    }
    Ok(version as usize)
}

fn migrated(connection: Connection) -> io::Result<Connection> {
    let done = version(&connection)?;
    if done == 0 {
        // Gives a deleted job's space back. It can be turned on only before the first table.
        connection.execute_batch("PRAGMA auto_vacuum = FULL").map_err(failed)?;
    }
    connection.execute_batch(WRITER_SETTINGS).map_err(failed)?;
    for (version, migration) in (1..).zip(MIGRATIONS).skip(done) {
        let step = format!("BEGIN IMMEDIATE; {migration} PRAGMA user_version = {version}; COMMIT;");
        connection.execute_batch(&step).map_err(failed)?;
    }
    Ok(connection)
}
