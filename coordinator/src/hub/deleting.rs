//! Deleting jobs and campaigns: all that was asked for, or nothing.

use rusqlite::Connection;
use syncroute_proto::v1;
use tonic::Status;

use super::Hub;
use crate::job::has_ended;
use crate::store::{Fault, campaigns, deletions, jobs, quoted, runs};

impl Hub {
    /// Returns their ids.
    pub(crate) fn delete_jobs(
        &self,
        request: &v1::DeleteJobsRequest,
    ) -> Result<Vec<String>, Fault> {
        let ids: Vec<_> = self.delete(|db| {
            let doomed = match (&request.job_ids[..], request.ended_seconds_ago) {
                ([], Some(seconds)) if seconds >= 0.0 => jobs::alone_and_old(db, seconds),
                (ids @ [_, ..], None) => ids.iter().map(|id| deletable(db, id)).collect(),
                _ => Err(Status::invalid_argument("give either job ids, or an age of 0 or more"))?,
            }?;
            for job in &doomed {
                deletions::hide_job(db, job.number, request.with_files)?;
            }
            Ok(doomed.into_iter().map(|job| job.summary.id).collect())
        })?;
        tracing::info!(jobs = ids.len(), "deleted jobs");
        Ok(ids)
    }

    /// Returns how many runs it had.
    pub(crate) fn delete_campaign(&self, name: &str) -> Result<usize, Fault> {
        self.delete(|db| {
            let campaign = campaigns::named(db, name)?;
            if !runs::open(db, campaign)?.is_empty() {
                let cause = format!("campaign {} has not ended; cancel it first", quoted(name));
                return Err(Status::failed_precondition(cause).into());
            }
            deletions::hide_campaign(db, campaign)?;
            Ok(runs::all(db, campaign)?.len())
        })
    }

    /// Once `hide` is committed the deletion stands, whatever becomes of making room.
    fn delete<T>(&self, hide: impl Fn(&Connection) -> Result<T, Fault>) -> Result<T, Fault> {
        let mut ledger = self.turn()?;
        // On a full disk this fails, and deleting is what may help.
        let _ = self.save_all_in(&mut ledger);
        let answer = self.store.shrink(hide)?;
        self.remove_deleted_files();
        drop(ledger);
        self.tidy_up(!self.store.take_has_been_full());
        Ok(answer)
    }

    /// Must come before any tidying, which forgets whose they are.
    pub(super) fn remove_deleted_files(&self) {
        if let Some(archive) = &self.archive {
            let ids = self.store.read(deletions::files).unwrap_or_default();
            ids.iter().for_each(|id| archive.remove(id));
        }
    }

    /// Gives back the room of all that is deleted or unused. What it cannot do is left for next time.
    pub(crate) fn tidy(&self) {
        self.tidy_up(true);
    }

    fn tidy_up(&self, spares_held: bool) {
        let mut has_changed = false;
        // A turn for each step, so that jobs are saved and taken in between.
        while let Ok(_turn) = self.turn() {
            match self.store.shrink(|db| deletions::tidy(db, spares_held)) {
                Ok(true) => has_changed = true,
                Ok(false) => {
                    if has_changed {
                        self.store.fold_log();
                        self.library.sweep(&self.store);
                    }
                    return self.store.refill_reserve();
                }
                Err(fault) => return tracing::error!("cannot give back room just now: {fault}"),
            }
        }
    }
}

fn deletable(db: &Connection, id: &str) -> Result<jobs::StoredJob, Fault> {
    let job = jobs::by_id(db, id)?;
    let obstacle = if runs::is_run(db, job.number)? {
        "is a campaign's run, and is deleted with its campaign"
    } else if !has_ended(&job.summary) {
        "has not ended; cancel it first"
    } else {
        return Ok(job);
    };
    Err(Status::failed_precondition(format!("job {id} {obstacle}")))?
}
