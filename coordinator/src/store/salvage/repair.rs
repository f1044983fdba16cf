//! Makes the copied rows agree with each other again.

use std::path::{Path, PathBuf};

use prost::Message;
use rusqlite::{Connection, params};
use syncroute_model::{Problem, read_plan};
use syncroute_proto::v1::{self, JobState};

use super::Salvage;
use crate::job::has_ended;
use crate::store::damage::has_result;
use crate::store::jobs::{self, StoredJob};
use crate::store::{Fault, problems, results, rows, run};

/// `files` are the result files, each with its job's id, in order.
pub(super) fn all(
    db: &Connection,
    files: &[(String, PathBuf)],
    salvage: &mut Salvage,
) -> Result<(), Fault> {
    let hashes = rows(db, "SELECT rowid, hash FROM problems", [], |row| {
        Ok((row.get::<_, i64>(0)?, row.get::<_, String>(1).unwrap_or_default()))
    })?;
    for (rowid, hash) in hashes {
        if problem(db, &hash).is_none() {
            run(db, "DELETE FROM problems WHERE rowid = ?", [rowid])?;
        }
    }
    run(db, "DELETE FROM parts WHERE problem NOT IN (SELECT hash FROM problems)", [])?;
    for number in jobs::all_numbers(db)? {
        match jobs::by_number(db, number) {
            Ok(Some(job)) if problems::has(db, &job.problem)? => {
                let file = files.binary_search_by(|(id, _)| id.cmp(&job.summary.id)).ok();
                mend(db, job, file.map(|at| files[at].1.as_path()), salvage)?;
                salvage.jobs += 1;
            }
            // It was deleted.
            Ok(None) => {}
            Ok(Some(_)) | Err(_) => {
                let id = db
                    .query_row("SELECT id FROM jobs WHERE number = ?", [number], |row| row.get(0));
                salvage.lost.extend(id.ok());
                jobs::delete(db, number)?;
            }
        }
    }
    // A run whose campaign is lost becomes a job like any other.
    let query = "SELECT \"table\", rowid FROM pragma_foreign_key_check";
    let orphans = rows(db, query, [], |row| Ok((row.get::<_, String>(0)?, row.get::<_, i64>(1)?)))?;
    for (table, rowid) in orphans {
        run(db, &format!("DELETE FROM {table} WHERE rowid = ?"), [rowid])?;
    }
    // Nothing shows whether one is whole, and a job can do without.
    run(db, "DELETE FROM checkpoints", []).map(drop)
}

fn problem(db: &Connection, hash: &str) -> Option<Problem> {
    problems::get(db, hash).ok()?.try_into().ok()
}

fn mend(
    db: &Connection,
    StoredJob { number, problem: hash, summary: mut job }: StoredJob,
    file: Option<&Path>,
    salvage: &mut Salvage,
) -> Result<(), Fault> {
    if jobs::request(db, number).is_err() {
        let request = v1::SubmitJobRequest { settings: job.settings, ..Default::default() };
        let values = params![number, request.encode_to_vec()];
        run(db, "INSERT OR REPLACE INTO requests VALUES (?, ?)", values)?;
    }
    if results::history(db, number).is_err() {
        run(db, "DELETE FROM history WHERE job = ?", [number])?;
    }
    let bytes = file.and_then(|file| std::fs::read(file).ok()).filter(|it| super::is_json(it));
    if has_result(db, number, &job) {
        let is_due = has_ended(&job) && jobs::deserves_file(&job) && bytes.is_none();
        let values = params![is_due, number];
        return run(db, "UPDATE jobs SET is_file_due = ? WHERE number = ?", values).map(drop);
    }
    run(db, "DELETE FROM results WHERE job = ?", [number])?;
    run(db, "DELETE FROM history WHERE job = ?", [number])?;
    let verdict = bytes.zip(problem(db, &hash)).and_then(|(bytes, problem)| {
        let verdict = read_plan(&bytes, &problem).ok()?.check(&problem);
        verdict.is_feasible().then_some(verdict)
    });
    (job.best, job.fleet_bound, job.objective_bound) = (None, None, None);
    if let Some(verdict) = verdict {
        let is_complete = verdict.violations.is_empty();
        let status = if is_complete { v1::Status::Feasible } else { v1::Status::Unknown };
        let plan = Some((&verdict).into());
        let result = v1::JobResult { plan, status: status.into(), ..Default::default() };
        results::put(db, number, &result, &[], 0)?;
        job.best = Some((&verdict.cost).into());
        salvage.from_files.push(job.id.clone());
    } else {
        if !matches!(job.state(), JobState::Cancelled | JobState::Failed) {
            (job.seconds, job.iterations) = (0.0, 0);
            job.set_state(JobState::Queued);
            job.set_stopped(v1::Stopped::Unspecified);
        }
        salvage.without_plan.push(job.id.clone());
    }
    let update = "UPDATE jobs SET state = ?, seconds = ?, ended = iif(?, ended, NULL),
        is_file_due = 0, summary = ? WHERE number = ?";
    let values = params![job.state, job.seconds, has_ended(&job), job.encode_to_vec(), number];
    run(db, update, values).map(drop)
}
