//! Jobs: what was asked for, and how far each has got.

use std::hash::{BuildHasher, RandomState};

use prost::Message;
use rusqlite::{Connection, Row, params};
use syncroute_proto::v1::{self, JobState};
use tonic::Status;

use super::{Fault, message, now, quoted, rows, run};
use crate::job::{JobNumber, has_ended};

pub(crate) struct StoredJob {
    pub(crate) number: JobNumber,
    /// The hash of its problem.
    pub(crate) problem: String,
    pub(crate) summary: v1::Job,
}

/// A job that has not ended.
pub(crate) struct OpenJob {
    pub(crate) number: JobNumber,
    /// Its campaign and the slots that it needs, if it is a run.
    pub(crate) run: Option<(String, u32)>,
}

/// The columns that [`stored_job`] reads.
pub(super) const JOB: &str =
    "jobs.*, (SELECT name FROM owners WHERE owners.job = jobs.number) AS owner";
const IS_NOT_DELETED: &str = "NOT EXISTS (SELECT 1 FROM deleted_jobs WHERE job = number)
    AND NOT EXISTS (SELECT 1 FROM runs WHERE job = number AND campaign IN deleted_campaigns)";

pub(super) fn stored_job(row: &Row) -> rusqlite::Result<StoredJob> {
    let summary = v1::Job {
        id: row.get("id")?,
        state: row.get("state")?,
        interruptions: row.get("interruptions")?,
        owner: row.get::<_, Option<_>>("owner")?.unwrap_or_default(),
        ..message(row, "summary")?
    };
    Ok(StoredJob { number: row.get("number")?, problem: row.get("problem")?, summary })
}

fn select(
    db: &Connection,
    condition: &str,
    parameters: impl rusqlite::Params,
) -> Result<Vec<StoredJob>, Fault> {
    let query =
        format!("SELECT {JOB} FROM jobs WHERE {condition} AND {IS_NOT_DELETED} ORDER BY number");
    rows(db, &query, parameters, stored_job)
}

/// `request` has no problem and no request id of its own.
pub(crate) fn add(
    db: &Connection,
    problem: &str,
    request: &v1::SubmitJobRequest,
    request_id: Option<&str>,
    mut summary: v1::Job,
) -> Result<StoredJob, Fault> {
    let insert = "INSERT INTO jobs (id, request_id, problem, state, summary) VALUES (?, ?, ?, ?, ?)
        ON CONFLICT (id) DO NOTHING";
    if let Some(request_id) = request_id {
        // A deleted job that has yet to be removed still has its request id.
        let free = "UPDATE jobs SET request_id = NULL WHERE request_id = ?
            AND EXISTS (SELECT 1 FROM deleted_jobs WHERE job = number)";
        run(db, free, [request_id])?;
    }
    let bytes = summary.encode_to_vec();
    loop {
        // Random, so that an id from another store does not name a job of this one.
        summary.id = format!("{:010x}", RandomState::new().hash_one(()) >> 24);
        if run(db, insert, params![summary.id, request_id, problem, summary.state, bytes])? > 0 {
            break;
        }
    }
    let number = db.last_insert_rowid();
    run(db, "INSERT INTO requests VALUES (?, ?)", params![number, request.encode_to_vec()])?;
    if !summary.owner.is_empty() {
        run(db, "INSERT INTO owners VALUES (?, ?)", params![number, summary.owner])?;
    }
    Ok(StoredJob { number, problem: problem.into(), summary })
}

/// With those that are deleted and have yet to be removed.
pub(super) fn all_numbers(db: &Connection) -> Result<Vec<JobNumber>, Fault> {
    rows(db, "SELECT number FROM jobs", [], |row| row.get(0))
}

pub(super) fn has_id(db: &Connection, id: &str) -> Result<bool, Fault> {
    Ok(db.prepare_cached("SELECT 1 FROM jobs WHERE id = ?")?.exists([id])?)
}

pub(crate) fn by_id(db: &Connection, id: &str) -> Result<StoredJob, Fault> {
    let found = select(db, "id = ?", [id])?.pop();
    Ok(found.ok_or_else(|| Status::not_found(format!("there is no job {}", quoted(id))))?)
}

pub(crate) fn by_number(db: &Connection, number: JobNumber) -> Result<Option<StoredJob>, Fault> {
    Ok(select(db, "number = ?", [number])?.pop())
}

pub(crate) fn by_request_id(db: &Connection, id: &str) -> Result<Option<StoredJob>, Fault> {
    Ok(select(db, "request_id = ?", [id])?.pop())
}

/// Those that were submitted on their own.
pub(crate) fn alone(db: &Connection) -> Result<Vec<StoredJob>, Fault> {
    select(db, "number NOT IN (SELECT job FROM runs)", [])
}

pub(crate) fn alone_and_old(db: &Connection, seconds: f64) -> Result<Vec<StoredJob>, Fault> {
    select(db, "ended <= ? AND number NOT IN (SELECT job FROM runs)", [now() - seconds])
}

pub(crate) fn with_file_due(db: &Connection) -> Result<Vec<StoredJob>, Fault> {
    select(db, "is_file_due", [])
}

pub(crate) fn open(db: &Connection) -> Result<Vec<OpenJob>, Fault> {
    let query = "SELECT jobs.number, name, threads FROM jobs LEFT JOIN runs ON job = jobs.number
        LEFT JOIN campaigns ON campaigns.number = campaign WHERE ended IS NULL ORDER BY 1";
    rows(db, query, [], |row| {
        let run = row.get::<_, Option<_>>(1)?.zip(row.get(2)?);
        Ok(OpenJob { number: row.get(0)?, run })
    })
}

pub(crate) fn request(db: &Connection, number: JobNumber) -> Result<v1::SubmitJobRequest, Fault> {
    let mut query = db.prepare_cached("SELECT request FROM requests WHERE job = ?")?;
    Ok(query.query_row([number], |row| message(row, "request"))?)
}

/// Returns false if the job has ended already or is gone, and then changes nothing.
pub(crate) fn update(db: &Connection, number: JobNumber, job: &v1::Job) -> Result<bool, Fault> {
    let update = "UPDATE jobs SET state = ?, seconds = ?, interruptions = ?, ended = ?,
        is_file_due = ?, summary = ? WHERE number = ? AND ended IS NULL";
    let (ended, bytes) = (has_ended(job).then(now), job.encode_to_vec());
    let is_file_due = has_ended(job) && deserves_file(job);
    let values =
        params![job.state, job.seconds, job.interruptions, ended, is_file_due, bytes, number];
    Ok(run(db, update, values)? > 0)
}

/// Whether it has anything to show.
pub(crate) fn deserves_file(job: &v1::Job) -> bool {
    job.state() == JobState::Done || job.seconds > 0.0 || job.best.is_some()
}

pub(crate) fn mark_filed(db: &Connection, number: JobNumber) -> Result<(), Fault> {
    run(db, "UPDATE jobs SET is_file_due = 0 WHERE number = ?", [number]).map(drop)
}

/// The jobs that the last coordinator was running were interrupted, and are queued again.
pub(crate) fn recover(db: &Connection) -> Result<(), Fault> {
    let update = "UPDATE jobs SET state = ?, interruptions = interruptions + 1 WHERE state = ?";
    run(db, update, [JobState::Queued as i32, JobState::Running as i32]).map(drop)
}

pub(crate) fn delete(db: &Connection, number: JobNumber) -> Result<(), Fault> {
    run(db, "DELETE FROM jobs WHERE number = ?", [number]).map(drop)
}
