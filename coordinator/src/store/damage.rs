//! Looks for damage before a store is used, since SQLite reads a missing byte as a zero.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};

use rusqlite::Connection;
use syncroute_proto::v1;
use tonic::Status;

use super::fault::failed;
use super::folder::{DATABASE, Folder, LOG, RESERVE};
use super::schema::{as_if_migrated, setting, version};
use super::{Fault, jobs, message, problems, quoted, results, rows};
use crate::archive;
use crate::job::JobNumber;

const WAY_OUT: &str = "Nothing was changed. Restore a backup, or copy what can be read to a new \
    folder with `syncroute salvage --data THIS --out NEW`; or start afresh in an empty folder";

/// Changes no file.
pub(super) fn check(folder: &Folder) -> io::Result<()> {
    examine(folder).map_err(|error| match error.kind() {
        io::ErrorKind::InvalidData => {
            io::Error::new(error.kind(), format!("its store is damaged: {error}. {WAY_OUT}"))
        }
        _ => error,
    })
}

fn damage(cause: impl ToString) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, cause.to_string())
}

fn examine(folder: &Folder) -> io::Result<()> {
    // Result files alone may be from a release that had no store.
    let has_had_store = folder.has(RESERVE)
        || folder.has(DATABASE) && archive::files(&folder.0).is_ok_and(|files| !files.is_empty());
    if folder.bytes(DATABASE) == 0 {
        let state = if folder.has(DATABASE) { "empty" } else { "missing" };
        let is_lost = has_had_store || folder.bytes(LOG) > 0;
        return if is_lost { Err(damage(format!("{DATABASE} is {state}"))) } else { Ok(()) };
    } else if !has_had_store && folder.has(&format!("{DATABASE}-journal")) {
        // The first start was cut short, and SQLite will undo what it wrote.
        return Ok(());
    }
    let db = folder.onlooker()?;
    if version(&db)? == 0
        && (folder.has(RESERVE) || setting(&db, "page_count").map_err(failed)? == 0)
    {
        return Err(damage(format!("{DATABASE} has no tables")));
    }
    let page_bytes = u64::from(setting(&db, "page_size").map_err(failed)?);
    let bytes = folder.bytes(DATABASE);
    // A full disk can stop a fold within a page, but then the log still has that page.
    if !bytes.is_multiple_of(page_bytes) && !is_in_log(folder, bytes / page_bytes + 1, page_bytes) {
        return Err(damage(format!("{DATABASE} is cut short, at {bytes} bytes")));
    }
    as_if_migrated(&db)?;
    check_content(&db).map_err(|fault| match fault {
        Fault::Database(error) => failed(error),
        Fault::Refused(status) => damage(status.message()),
    })
}

/// The log is a header of 32 bytes, and then each page after 24 that start with its number.
fn is_in_log(folder: &Folder, page: u64, page_bytes: u64) -> bool {
    let search = || -> io::Result<()> {
        let (mut log, mut header, mut frame) = (File::open(folder.0.join(LOG))?, [0; 32], [0; 24]);
        log.read_exact(&mut header)?;
        loop {
            log.read_exact(&mut frame)?;
            // Frames from before the log's last restart have other salts.
            if frame[..4] == (page as u32).to_be_bytes() && frame[8..16] == header[16..24] {
                return Ok(());
            }
            log.seek(SeekFrom::Current(page_bytes as i64))?;
        }
    };
    search().is_ok()
}

pub(super) fn check_content(db: &Connection) -> Result<(), Fault> {
    let verdict: String = db.query_row("PRAGMA main.integrity_check(1)", [], |row| row.get(0))?;
    if verdict != "ok" {
        return Err(lost(format!("SQLite finds {:?}", verdict.lines().last().unwrap_or_default())));
    } else if db.prepare("PRAGMA main.foreign_key_check")?.exists([])? {
        return Err(lost("a job or a campaign is missing, though its rows are not".into()));
    }
    problems::hashes(db)?.iter().try_for_each(|hash| problems::check(db, hash))?;
    for job in jobs::all_numbers(db)? {
        let Some(job) = jobs::by_number(db, job)? else { continue };
        let within =
            |part: &str| lost(format!("job {} has lost its {part}", quoted(&job.summary.id)));
        if !problems::has(db, &job.problem)? {
            return Err(within("problem"));
        }
        jobs::request(db, job.number).map_err(|_| within("settings"))?;
        if !has_result(db, job.number, &job.summary) {
            return Err(within("result"));
        }
    }
    Ok(())
}

/// Whether the store has the plan that `summary` speaks of, and can read all that goes with it.
pub(super) fn has_result(db: &Connection, number: JobNumber, summary: &v1::Job) -> bool {
    let query = "SELECT brief FROM results WHERE job = ?";
    rows(db, query, [number], |row| message::<v1::Run>(row, "brief")).is_ok()
        && results::get(db, number).is_ok_and(|it| it.plan.is_some() || summary.best.is_none())
}

fn lost(cause: String) -> Fault {
    Status::data_loss(cause).into()
}
