//! Submitting and cancelling jobs.

use std::sync::Arc;

use syncroute_proto::v1::{self, JobState, Stopped};
use tonic::Status;

use super::Hub;
use super::saving::Ledger;
use crate::job::{Job, JobNumber, has_ended, queued_summary};
use crate::store::{Fault, jobs, problems, quoted};
use crate::submission::{Subject, Submission, is_bound_only};

/// Of the open jobs' problems together, as they are on the wire.
const MOST_PROBLEM_BYTES: usize = 2 << 30;
const MOST_REQUEST_ID_BYTES: usize = 256;

impl Hub {
    /// Returns the job's id once the job is in the store.
    pub(crate) fn submit(
        &self,
        mut request: v1::SubmitJobRequest,
        owner: &str,
    ) -> Result<String, Fault> {
        let wire = request.problem.take().ok_or_else(|| "problem: it is missing".to_owned());
        let subject = wire.and_then(|wire| Subject::new(wire, is_bound_only(request.settings)));
        self.submit_on(Arc::new(subject.map_err(Status::invalid_argument)?), request, owner)
    }

    /// For a request whose problem has been made into `subject`.
    pub(super) fn submit_on(
        &self,
        subject: Arc<Subject>,
        mut request: v1::SubmitJobRequest,
        owner: &str,
    ) -> Result<String, Fault> {
        let request_id = Some(std::mem::take(&mut request.request_id)).filter(|id| !id.is_empty());
        if request_id.as_ref().is_some_and(|id| id.len() > MOST_REQUEST_ID_BYTES) {
            let cause = format!("request_id: the limit is {MOST_REQUEST_ID_BYTES} bytes");
            return Err(Status::invalid_argument(cause).into());
        }
        let key = (subject.hash.clone(), is_bound_only(request.settings));
        let subject = self.library.share(key.clone(), subject);
        let submission =
            Submission::on(Arc::clone(&subject), &request).map_err(Status::invalid_argument)?;
        let summary = queued_summary(&subject.problem, submission.settings);
        let summary = v1::Job { owner: owner.into(), ..summary };

        self.storing(|| {
            if let Some(request_id) = &request_id
                && let Some(id) = self.earlier_job(request_id, &subject.hash, &request)?
            {
                return Ok(id);
            }
            self.check_room_for(&subject.hash, subject.bytes)?;
            let stored = self.store_job(&subject, &request, request_id.as_deref(), summary);
            let stored =
                stored.inspect_err(|fault| tracing::error!("cannot take a job: {fault}"))?;
            if !self.is_durable() {
                self.library.pin(key, Arc::clone(&subject));
            }
            let (id, owner) = (stored.summary.id.clone(), Some(owner).filter(|it| !it.is_empty()));
            tracing::info!(job = id, name = stored.summary.name, owner, "job submitted");
            if self.scope.covers(None) {
                let job = Job::new(submission, stored.summary, &Default::default(), self.now());
                self.update(|scheduler| scheduler.submit(stored.number, job));
            }
            Ok(id)
        })
    }

    fn store_job(
        &self,
        Subject { hash, problem, .. }: &Subject,
        request: &v1::SubmitJobRequest,
        request_id: Option<&str>,
        summary: v1::Job,
    ) -> Result<jobs::StoredJob, Fault> {
        let wire = self.is_durable().then(|| self.store.stage(hash, problem)).transpose()?;
        self.store.write(|db| {
            wire.map(|wire| problems::add(db, hash, 0.0, wire)).transpose()?;
            jobs::add(db, hash, request, request_id, summary)
        })
    }

    fn earlier_job(
        &self,
        request_id: &str,
        problem: &str,
        request: &v1::SubmitJobRequest,
    ) -> Result<Option<String>, Fault> {
        self.store.read(|db| {
            let Some(earlier) = jobs::by_request_id(db, request_id)? else { return Ok(None) };
            let id = earlier.summary.id;
            if earlier.problem == problem && jobs::request(db, earlier.number)? == *request {
                return Ok(Some(id));
            }
            let request_id = quoted(request_id);
            Err(Status::invalid_argument(format!(
                "request_id: {request_id} was used for job {id}, with another problem or settings"
            )))?
        })
    }

    /// For one more job, on a problem of `bytes`.
    pub(crate) fn check_room_for(&self, hash: &str, bytes: usize) -> Result<(), Status> {
        let (open, bytes) = self
            .read(|scheduler| (scheduler.alone_count(), scheduler.problem_bytes_with(hash, bytes)));
        let cause = if open >= self.most_open_jobs {
            format!("its limit of open jobs is {} (--max-queue)", self.most_open_jobs)
        } else if bytes > MOST_PROBLEM_BYTES {
            format!("the open jobs' problems may take {} GiB in all", MOST_PROBLEM_BYTES >> 30)
        } else {
            return Ok(());
        };
        Err(Status::resource_exhausted(format!("the queue is full: {cause}")))
    }

    /// A job that is running ends a moment later.
    pub(crate) fn cancel_job(&self, id: &str) -> Result<(), Fault> {
        let mut ledger = self.turn()?;
        let number = self.store.read(|db| jobs::by_id(db, id))?.number;
        self.cancel(&[number], &mut ledger)
    }

    pub(super) fn cancel(&self, numbers: &[JobNumber], ledger: &mut Ledger) -> Result<(), Fault> {
        self.end_jobs(numbers, ledger, |job| {
            job.set_state(JobState::Cancelled);
            job.set_stopped(Stopped::Cancelled);
        })
    }

    /// Cancels those that are in memory, which are then saved as any that end. `end` ends the rest.
    pub(super) fn end_jobs(
        &self,
        numbers: &[JobNumber],
        ledger: &mut Ledger,
        end: impl Fn(&mut v1::Job),
    ) -> Result<(), Fault> {
        let mut unloaded = numbers.to_vec();
        self.read(|scheduler| unloaded.retain(|&number| scheduler.job(number).is_none()));
        let ended = self.store.write(|db| {
            let mut ended = Vec::new();
            for &number in &unloaded {
                let stored = jobs::by_number(db, number)?.map(|job| job.summary);
                if let Some(mut job) = stored.filter(|job| !has_ended(job)) {
                    end(&mut job);
                    jobs::update(db, number, &job)?;
                    ended.push(job.state());
                }
            }
            Ok(ended)
        })?;
        self.update(|scheduler| numbers.iter().for_each(|&number| scheduler.cancel(number)));
        for &state in &ended {
            self.metrics.count_ending(state);
        }
        if ended.is_empty() { Ok(()) } else { self.write_due_files(ledger) }
    }
}
