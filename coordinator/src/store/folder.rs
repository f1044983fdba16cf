//! The files of a data folder, and the ways to connect to its database.

use std::fs::{File, TryLockError};
use std::io;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use rusqlite::config::DbConfig;
use rusqlite::{Connection, OpenFlags};

use super::fault::failed;

pub(super) const DATABASE: &str = "syncroute.db";
pub(super) const LOG: &str = "syncroute.db-wal";
pub(super) const RESERVE: &str = "reserve";
const LOCK: &str = "lock";
/// A coordinator that was just killed may take a moment to let go.
const LOCK_WAIT: Duration = Duration::from_secs(2);

/// Absolute, since SQLite reads a name that starts with `file:` as a URI.
pub(super) struct Folder(pub(super) PathBuf);

impl Folder {
    pub(super) fn new(path: &Path) -> io::Result<Self> {
        if path.metadata().is_ok_and(|metadata| !metadata.is_dir()) {
            let cause = format!(
                "it is a file, and a folder is needed; a store or a backup goes in one, as {DATABASE}"
            );
            return Err(io::Error::new(io::ErrorKind::NotADirectory, cause));
        }
        std::path::absolute(path).map(Self)
    }

    pub(super) fn has(&self, name: &str) -> bool {
        self.0.join(name).exists()
    }

    /// 0 if there is no such file.
    pub(super) fn bytes(&self, name: &str) -> u64 {
        self.0.join(name).metadata().map_or(0, |metadata| metadata.len())
    }

    /// The system lets go of it when the process ends, however that happens.
    pub(super) fn lock(&self) -> io::Result<File> {
        let file = File::options().create(true).append(true).open(self.0.join(LOCK))?;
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

    pub(super) fn is_locked(&self) -> bool {
        File::open(self.0.join(LOCK)).is_ok_and(|lock| lock.try_lock_shared().is_err())
    }

    pub(super) fn writer(&self) -> io::Result<Connection> {
        prepared(Connection::open(self.0.join(DATABASE)))
    }

    /// Follows a writer, through files that it makes if they are not there.
    pub(super) fn reader(&self) -> io::Result<Connection> {
        let flags = OpenFlags::SQLITE_OPEN_READ_ONLY;
        let reader = prepared(Connection::open_with_flags(self.0.join(DATABASE), flags))?;
        reader.execute_batch("PRAGMA user_version").map_err(failed)?;
        Ok(reader)
    }

    /// Makes and changes no file. It takes no lock either, so there must be no writer.
    pub(super) fn onlooker(&self) -> io::Result<Connection> {
        // SQLite deletes a log that it finds beside an empty database.
        let has_log = self.bytes(LOG) > 0 && self.bytes(DATABASE) > 0;
        let unlocked = if cfg!(windows) { "vfs=win32-none" } else { "vfs=unix-none" };
        let path = self.0.join(DATABASE);
        let escape = |byte: &u8| format!("%{byte:02x}");
        let path: String = path.as_os_str().as_encoded_bytes().iter().map(escape).collect();
        let uri = format!("file:{path}?{}", if has_log { unlocked } else { "immutable=1" });
        let flags = OpenFlags::SQLITE_OPEN_READ_ONLY | OpenFlags::SQLITE_OPEN_URI;
        let db = prepared(Connection::open_with_flags(uri, flags))?;
        db.set_db_config(DbConfig::SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, true).map_err(failed)?;
        // This keeps the log's index in memory instead of a file.
        db.execute_batch("PRAGMA locking_mode = EXCLUSIVE").map_err(failed)?;
        Ok(db)
    }

    /// A reader, even where the folder cannot be written.
    pub(super) fn any_reader(&self) -> io::Result<Connection> {
        self.reader().or_else(|error| if self.is_locked() { Err(error) } else { self.onlooker() })
    }
}

pub(super) fn prepared(connection: rusqlite::Result<Connection>) -> io::Result<Connection> {
    let connection = connection.map_err(failed)?;
    connection.set_prepared_statement_cache_capacity(64);
    // A container may have no other folder to write in.
    connection.execute_batch("PRAGMA temp_store = MEMORY").map_err(failed)?;
    Ok(connection)
}
