//! Runs: the jobs that belong to a campaign.

use rusqlite::{Connection, params};
use syncroute_proto::v1;

use super::campaigns::CampaignNumber;
use super::jobs::{JOB, StoredJob, stored_job};
use super::{Fault, message, rows, run};
use crate::job::JobNumber;

fn seed(spec: &v1::RunSpec) -> i64 {
    spec.settings.unwrap_or_default().seed.cast_signed()
}

/// The run of the same instance, configuration and seed.
pub(crate) fn find(
    db: &Connection,
    campaign: CampaignNumber,
    spec: &v1::RunSpec,
) -> Result<Option<StoredJob>, Fault> {
    let query = &format!(
        "SELECT {JOB} FROM runs JOIN jobs ON number = job
        WHERE campaign = ? AND instance = ? AND config = ? AND seed = ?"
    );
    Ok(rows(db, query, params![campaign, spec.instance, spec.config, seed(spec)], stored_job)?
        .pop())
}

/// Makes a run of a job that was just added.
pub(crate) fn add(
    db: &Connection,
    campaign: CampaignNumber,
    spec: &v1::RunSpec,
    job: &StoredJob,
) -> Result<(), Fault> {
    let v1::Settings { threads, seconds, .. } = job.summary.settings.unwrap_or_default();
    let v1::RunSpec { instance, config, metadata, .. } = spec;
    let values =
        params![job.number, campaign, instance, config, seed(spec), threads, seconds, metadata];
    run(db, "INSERT INTO runs VALUES (?, ?, ?, ?, ?, ?, ?, ?)", values).map(drop)
}

pub(crate) fn set_metadata(db: &Connection, job: JobNumber, metadata: &[u8]) -> Result<(), Fault> {
    let update = "UPDATE runs SET metadata = ?2 WHERE job = ?1 AND metadata != ?2";
    run(db, update, params![job, metadata]).map(drop)
}

pub(crate) fn is_run(db: &Connection, job: JobNumber) -> Result<bool, Fault> {
    Ok(db.prepare_cached("SELECT 1 FROM runs WHERE job = ?")?.exists([job])?)
}

pub(crate) fn all(db: &Connection, campaign: CampaignNumber) -> Result<Vec<JobNumber>, Fault> {
    rows(db, "SELECT job FROM runs WHERE campaign = ?", [campaign], |row| row.get(0))
}

/// Those that have not ended.
pub(crate) fn open(db: &Connection, campaign: CampaignNumber) -> Result<Vec<JobNumber>, Fault> {
    let query =
        "SELECT job FROM runs JOIN jobs ON number = job WHERE campaign = ? AND ended IS NULL";
    rows(db, query, [campaign], |row| row.get(0))
}

/// Up to `most` of the runs that were queued after job `after`.
pub(crate) fn batch(
    db: &Connection,
    campaign: CampaignNumber,
    after: JobNumber,
    most: u32,
) -> Result<Vec<(JobNumber, v1::Run)>, Fault> {
    let query = &format!(
        "SELECT {JOB}, instance, config, seed, metadata, brief
        FROM runs JOIN jobs ON number = runs.job LEFT JOIN results ON results.job = number
        WHERE campaign = ? AND runs.job > ? ORDER BY runs.job LIMIT ?"
    );
    rows(db, query, params![campaign, after, most], |row| {
        let StoredJob { number, problem, summary } = stored_job(row)?;
        let brief: v1::Run = message(row, "brief")?;
        let run = v1::Run {
            instance: row.get("instance")?,
            config: row.get("config")?,
            seed: row.get::<_, i64>("seed")?.cast_unsigned(),
            problem_hash: problem,
            metadata: row.get("metadata")?,
            job: Some(summary),
            status: if brief.status == 0 { v1::Status::Unknown.into() } else { brief.status },
            ..brief
        };
        Ok((number, run))
    })
}
