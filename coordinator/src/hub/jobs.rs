//! Submitting, cancelling and deleting jobs.

use std::time::Instant;

use syncroute_proto::v1::{self, JobState, Stopped};
use tonic::Status;

use super::Hub;
use super::saving::Ledger;
use crate::job::{Job, JobNumber, has_ended, queued_summary};
use crate::store::{Fault, jobs, problems, quoted, runs};
use crate::submission::{Subject, Submission, is_bound_only};

/// Of the open jobs' problems together, as they are on the wire.
const MOST_PROBLEM_BYTES: usize = 2 << 30;
const MOST_REQUEST_ID_BYTES: usize = 256;
const DELETED_AT_ONCE: usize = 50;

impl Hub {
    /// Returns the job's id once the job is in the store.
    pub(crate) fn submit(&self, mut request: v1::SubmitJobRequest) -> Result<String, Fault> {
        let request_id = Some(std::mem::take(&mut request.request_id)).filter(|id| !id.is_empty());
        if request_id.as_ref().is_some_and(|id| id.len() > MOST_REQUEST_ID_BYTES) {
            let cause = format!("request_id: the limit is {MOST_REQUEST_ID_BYTES} bytes");
            return Err(Status::invalid_argument(cause).into());
        }
        let whole = v1::SubmitJobRequest { problem: request.problem.take(), ..request.clone() };
        let mut submission = Submission::new(whole).map_err(Status::invalid_argument)?;
        let key = (submission.subject.hash.clone(), is_bound_only(request.settings));
        submission.subject = self.library.share(key.clone(), submission.subject);
        let subject = &submission.subject;

        let _turn = self.turn()?;
        if let Some(request_id) = &request_id
            && let Some(id) = self.earlier_job(request_id, &subject.hash, &request)?
        {
            return Ok(id);
        }
        self.check_room_for(subject)?;
        let stored = self.store.write(|db| {
            if self.is_durable() {
                problems::add(db, &subject.hash, 0.0, || (&*subject.problem).into())?;
            }
            let summary = queued_summary(&subject.problem, submission.settings);
            jobs::add(db, &subject.hash, &request, request_id.as_deref(), summary)
        });
        let stored = stored.inspect_err(|fault| tracing::error!("cannot take a job: {fault}"))?;
        if !self.is_durable() {
            self.library.pin(key, subject.clone());
        }
        let id = stored.summary.id.clone();
        tracing::info!(job = id, name = stored.summary.name, "job submitted");
        if self.scope.covers(None) {
            let job = Job::new(submission, stored.summary, &Default::default(), Instant::now());
            self.update(|scheduler| scheduler.submit(stored.number, job));
        }
        Ok(id)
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

    fn check_room_for(&self, subject: &Subject) -> Result<(), Status> {
        let (open, bytes) = self.read(|scheduler| {
            (scheduler.alone_count(), scheduler.problem_bytes_with(&subject.hash, subject.bytes))
        });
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

    /// Returns their ids.
    pub(crate) fn delete_jobs(
        &self,
        request: &v1::DeleteJobsRequest,
    ) -> Result<Vec<String>, Fault> {
        let mut ledger = self.turn()?;
        // On a full disk this fails, and deleting is what may help.
        let _ = self.save_all_in(&mut ledger);
        let doomed =
            self.store.read(|db| match (&request.job_ids[..], request.ended_seconds_ago) {
                ([], Some(seconds)) if seconds >= 0.0 => jobs::alone_and_old(db, seconds),
                (ids @ [_, ..], None) => ids.iter().map(|id| deletable(db, id)).collect(),
                _ => Err(Status::invalid_argument("give either job ids, or an age of 0 or more"))?,
            })?;
        // Files go first, which leaves the store room for its own change.
        if let Some(archive) = self.archive.as_ref().filter(|_| request.with_files) {
            doomed.iter().for_each(|job| archive.remove(&job.summary.id));
        }
        self.delete(&doomed.iter().map(|job| job.number).collect::<Vec<_>>())?;
        tracing::info!(jobs = doomed.len(), "deleted jobs");
        Ok(doomed.into_iter().map(|job| job.summary.id).collect())
    }

    /// A few at a time, so that a disk that is nearly full has room for each commit.
    pub(super) fn delete(&self, numbers: &[JobNumber]) -> Result<(), Fault> {
        for few in numbers.chunks(DELETED_AT_ONCE) {
            self.store.shrink(|db| few.iter().try_for_each(|&number| jobs::delete(db, number)))?;
        }
        self.library.sweep(&self.store);
        self.store.shrink(problems::sweep)
    }
}

fn deletable(db: &rusqlite::Connection, id: &str) -> Result<jobs::StoredJob, Fault> {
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
