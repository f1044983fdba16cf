//! What clients see of jobs. Nothing is shown before the store has it.

use std::collections::BTreeMap;
use std::sync::Arc;

use syncroute_model::{Problem, Report};
use syncroute_proto::{attach_schedule, report, v1};
use tonic::Status;

use super::Hub;
use crate::job::{JobNumber, has_ended};
use crate::scheduler::Scheduler;
use crate::store::jobs::StoredJob;
use crate::store::{Backup, Fault, jobs, results};
use crate::submission::Subject;

/// A job as it stood at one moment.
pub(super) struct Snapshot {
    pub(super) subject: Arc<Subject>,
    pub(super) job: v1::Job,
    pub(super) result: v1::JobResult,
}

impl Snapshot {
    /// With the job's revision.
    pub(super) fn of(scheduler: &Scheduler, number: JobNumber) -> Option<(Self, u64)> {
        let (job, summary) = (scheduler.job(number)?, scheduler.summary(number)?);
        let subject = Arc::clone(&job.subject);
        Some((Self { subject, job: summary, result: job.result() }, job.revision()))
    }

    /// Also completes `result`. Takes as long as checking the plan does.
    pub(super) fn report(&mut self) -> Report {
        let report =
            report(&self.subject.problem, &self.subject.diagnosis, &self.job, &self.result);
        attach_schedule(&mut self.result, &report);
        report
    }
}

impl Hub {
    pub(super) fn stored_snapshot(&self, id: &str) -> Result<Snapshot, Fault> {
        let (StoredJob { problem, summary: job, .. }, result) = self.store.read(|db| {
            let stored = jobs::by_id(db, id)?;
            let result = results::get(db, stored.number)?;
            Ok((stored, result))
        })?;
        let subject = self.subject(&problem, job.settings)?;
        Ok(Snapshot { subject, job, result })
    }

    /// While the store cannot be written, this is the job as it was last saved.
    pub(crate) fn get_job(&self, request: &v1::GetJobRequest) -> Result<v1::GetJobResponse, Fault> {
        let live = self.show(|scheduler| {
            let number = scheduler.number_of(&request.job_id)?;
            Some((number, Snapshot::of(scheduler, number)?))
        })?;
        let saved = live.map(|(number, (snapshot, revision))| {
            self.save_for_client(number, revision).map(|()| snapshot)
        });
        let mut snapshot = match saved {
            Some(Ok(snapshot)) => snapshot,
            Some(Err(fault)) => {
                let mut snapshot = self.stored_snapshot(&request.job_id)?;
                snapshot.job.notice = last_saved(&fault);
                snapshot
            }
            None => self.stored_snapshot(&request.job_id)?,
        };
        if request.with_problem && !snapshot.subject.fits_in_a_message() {
            let cause = "the job's problem is too large for one message; fetch it with \
                TransferService.GetProblem, as newer clients do";
            return Err(Status::failed_precondition(cause).into());
        }
        let unknown = snapshot.subject.features.missing_from(request.known_features());
        if let Some(feature) = unknown.filter(|_| request.with_problem) {
            let cause = format!(
                "the job's problem has {feature}, which this client would overlook; use a newer one, \
                 or name \"{feature}\" in the request's features"
            );
            return Err(Status::failed_precondition(cause).into());
        }
        snapshot.report();
        let problem = request.with_problem.then(|| (&*snapshot.subject.problem).into());
        Ok(v1::GetJobResponse { job: Some(snapshot.job), result: Some(snapshot.result), problem })
    }

    pub(crate) fn problem_of(&self, id: &str) -> Result<Arc<Problem>, Fault> {
        let job = self.store.read(|db| jobs::by_id(db, id))?;
        Ok(Arc::clone(&self.subject(&job.problem, job.summary.settings)?.problem))
    }

    /// With all that clients have been shown, and with the latest progress if that can be saved.
    pub(crate) fn backup(&self) -> Result<Backup, Fault> {
        let _ = self.save_all();
        self.store.backup()
    }

    /// The job's summary, and its improvements after the first `seen`.
    pub(crate) fn progress(
        &self,
        id: &str,
        seen: usize,
    ) -> Result<(v1::Job, Vec<v1::Improvement>), Fault> {
        let live = self.show(|scheduler| {
            let number = scheduler.number_of(id)?;
            let job = scheduler.job(number)?;
            Some((number, job.revision(), scheduler.summary(number)?, job.history(seen)))
        })?;
        match live {
            Some((number, revision, job, improvements)) => {
                self.save_for_client(number, revision).map(|()| (job, improvements))
            }
            None => self.store.read(|db| {
                let stored = jobs::by_id(db, id)?;
                Ok((
                    stored.summary,
                    results::history(db, stored.number)?.into_iter().skip(seen).collect(),
                ))
            }),
        }
    }

    pub(crate) fn list_jobs(&self) -> Result<Vec<v1::Job>, Fault> {
        let mut listed: BTreeMap<_, _> = self.show(|scheduler| {
            scheduler.numbers().filter_map(|it| Some((it, scheduler.summary(it)?))).collect()
        })?;
        let notice = self.save_all().err().map(|fault| last_saved(&fault));
        if notice.is_some() {
            listed.clear();
        }
        for StoredJob { number, mut summary, .. } in self.store.read(jobs::alone)? {
            if !has_ended(&summary) {
                summary.notice = notice.clone().unwrap_or_default();
            }
            listed.entry(number).or_insert(summary);
        }
        Ok(listed.into_values().collect())
    }
}

fn last_saved(fault: &Fault) -> String {
    format!("this is the job as it was last saved, since {fault}")
}
