//! Deleting. One small commit hides what is deleted, and [`tidy`] then removes it step by step.

use rusqlite::{Connection, params};

use super::campaigns::CampaignNumber;
use super::schema::setting;
use super::{Fault, now, rows, run};
use crate::job::JobNumber;

/// No step writes more than about 2 MiB, however large or many the things are that it removes.
const REMOVALS: [&str; 5] = [
    "DELETE FROM jobs WHERE number IN (SELECT job FROM deleted_jobs LIMIT 32)",
    "DELETE FROM jobs WHERE number IN
        (SELECT job FROM runs WHERE campaign IN deleted_campaigns LIMIT 32)",
    "DELETE FROM labels WHERE number IN
        (SELECT number FROM labels WHERE campaign IN deleted_campaigns LIMIT 128)",
    "DELETE FROM campaigns WHERE number IN (SELECT campaign FROM deleted_campaigns LIMIT 32)",
    "DELETE FROM parts WHERE rowid IN
        (SELECT rowid FROM parts WHERE problem NOT IN (SELECT hash FROM problems) LIMIT 128)",
];
const UNUSED_PROBLEMS: &str = "DELETE FROM problems WHERE rowid IN (SELECT rowid FROM problems
    WHERE held_until < ? AND NOT EXISTS (SELECT 1 FROM jobs WHERE jobs.problem = hash) LIMIT 8)";
const VACUUM: &str = "PRAGMA incremental_vacuum(384)";

pub(crate) fn hide_job(db: &Connection, job: JobNumber, with_file: bool) -> Result<(), Fault> {
    run(db, "INSERT OR IGNORE INTO deleted_jobs VALUES (?, ?)", params![job, with_file]).map(drop)
}

/// Its runs go with it, and its name is free at once.
pub(crate) fn hide_campaign(db: &Connection, campaign: CampaignNumber) -> Result<(), Fault> {
    run(db, "UPDATE campaigns SET name = hex(randomblob(16)) WHERE number = ?", [campaign])?;
    run(db, "INSERT INTO deleted_campaigns VALUES (?)", [campaign]).map(drop)
}

/// The ids of the hidden jobs whose files are to go too.
pub(crate) fn files(db: &Connection) -> Result<Vec<String>, Fault> {
    let query = "SELECT id FROM deleted_jobs JOIN jobs ON number = job WHERE with_file";
    rows(db, query, [], |row| row.get(0))
}

/// Removes a little of what is hidden or unused, or else makes the file a little shorter. Returns
/// false if there was nothing to do. Problems held for runs to come stay if `spares_held`.
pub(crate) fn tidy(db: &Connection, spares_held: bool) -> Result<bool, Fault> {
    for removal in REMOVALS {
        if run(db, removal, [])? > 0 {
            return Ok(true);
        }
    }
    if run(db, UNUSED_PROBLEMS, [if spares_held { now() } else { f64::MAX }])? > 0 {
        return Ok(true);
    }
    let free = setting(db, "freelist_count")?;
    // It moves a page for each row that is read.
    rows(db, VACUUM, [], |_| Ok(()))?;
    Ok(setting(db, "freelist_count")? < free)
}
