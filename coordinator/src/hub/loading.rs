//! Brings jobs from the store into the scheduler: at the start, and when a run's turn comes.

use std::panic::{AssertUnwindSafe, catch_unwind};

use syncroute_proto::v1::{self, JobState};
use tonic::Status;

use super::saving::Ledger;
use super::{Hub, lock};
use crate::job::{Job, JobNumber};
use crate::store::jobs::OpenJob;
use crate::store::{Fault, checkpoints, jobs, results};
use crate::submission::Submission;

impl Hub {
    pub(super) fn resume(&self) -> Result<(), Fault> {
        // On a full disk it still starts, so that results can be read and old jobs deleted.
        if let Err(fault) = self.store.shrink(jobs::recover) {
            tracing::error!("cannot mark the jobs that were interrupted: {fault}");
        }
        self.remove_deleted_files();
        let mut ledger = lock(&self.ledger);
        self.write_due_files(&mut ledger)?;
        let mut open = self.store.read(jobs::open)?;
        open.retain(|job| self.scope.covers(job.run.as_ref().map(|run| run.0.as_str())));
        for &OpenJob { number, ref run } in &open {
            match run {
                Some((_, threads)) => self.update(|it| it.queue_run(number, *threads as usize)),
                None => match self.load(number) {
                    Ok(job) => self.update(|scheduler| scheduler.submit(number, job)),
                    Err(fault) => self.fail_to_load(number, &fault, &mut ledger),
                },
            }
        }
        if !open.is_empty() {
            tracing::info!(jobs = open.len(), "resumed the open jobs");
        }
        Ok(())
    }

    /// Of jobs that ended outside the scheduler, or just before a crash.
    pub(super) fn write_due_files(&self, ledger: &mut Ledger) -> Result<(), Fault> {
        let due =
            if self.is_durable() { self.store.read(jobs::with_file_due)? } else { Vec::new() };
        for job in due {
            match self.stored_snapshot(&job.summary.id) {
                Ok(mut snapshot) => self.file(job.number, &mut snapshot, ledger),
                Err(fault) => tracing::error!(job = job.summary.id, "no result file: {fault}"),
            }
        }
        Ok(())
    }

    pub(crate) fn load_run(&self, number: JobNumber) {
        match self.load(number) {
            Ok(job) => self.update(|scheduler| scheduler.run_loaded(number, job)),
            Err(fault) => self.fail_to_load(number, &fault, &mut lock(&self.ledger)),
        }
    }

    /// A panic fails this job alone. It would otherwise stop every start on this store.
    fn load(&self, number: JobNumber) -> Result<Job, Fault> {
        catch_unwind(AssertUnwindSafe(|| self.rebuild(number)))
            .map_err(|_| Status::internal("internal error: the coordinator's log says where"))?
    }

    fn rebuild(&self, number: JobNumber) -> Result<Job, Fault> {
        let (stored, request, result, checkpoint) = self.store.read(|db| {
            let stored = jobs::by_number(db, number)?.ok_or(Status::not_found("it is gone"))?;
            let (request, result) = (jobs::request(db, number)?, results::get(db, number)?);
            Ok((stored, request, result, checkpoints::get(db, number)?))
        })?;
        let submission = Submission::on(self.subject(&stored.problem, request.settings)?, &request);
        let submission = submission.map_err(Status::failed_precondition)?;
        let mut job = Job::new(submission, stored.summary, &result, self.now());
        if let Some(checkpoint) = checkpoint {
            job.resume_from(&checkpoint);
        }
        Ok(job)
    }

    /// It keeps what it has found, and holds up no other job.
    fn fail_to_load(&self, number: JobNumber, fault: &Fault, ledger: &mut Ledger) {
        let failed = self.end_jobs(&[number], ledger, |job: &mut v1::Job| {
            tracing::error!(job = job.id, "cannot start a job: {fault}");
            job.set_state(JobState::Failed);
            job.failure = format!("it cannot be started: {fault}");
        });
        if let Err(fault) = failed {
            tracing::error!("cannot mark a job as failed: {fault}");
            self.update(|scheduler| scheduler.cancel(number));
        }
    }
}
