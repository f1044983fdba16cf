//! What can happen to a scheduler. Each of these is called within [`Scheduler::at`].

use std::collections::{BTreeMap, BTreeSet};

use syncroute_proto::v1::{self, Stopped};

use super::{Scheduler, Seat, WorkerId};
use crate::job::{Job, JobNumber};

impl Scheduler {
    pub(crate) fn tick(&mut self) {
        for number in self.under_way.clone() {
            self.touch(number);
            self.review_leases(number);
        }
        self.are_shares_stale |= self.runs.is_keeping_jobs_out();
        self.make_room();
    }

    /// A job that was submitted on its own.
    pub(crate) fn submit(&mut self, number: JobNumber, job: Job) {
        if !self.is_closing {
            self.alone.insert(number);
            self.are_shares_stale = true;
            self.seat(number, job, false);
        }
    }

    /// A campaign's run, which stays in the store until its turn comes.
    pub(crate) fn queue_run(&mut self, number: JobNumber, threads: usize) {
        self.runs.queue(number, threads);
        self.are_shares_stale = true;
    }

    /// Answers `Outbox::to_load`. The run may have been cancelled meanwhile.
    pub(crate) fn run_loaded(&mut self, number: JobNumber, job: Job) {
        if self.runs.has(number) && !self.seats.contains_key(&number) && !self.is_closing {
            self.seat(number, job, true);
        }
    }

    fn seat(&mut self, number: JobNumber, job: Job, is_run: bool) {
        let subject = &job.subject;
        let users = self.problem_users.entry(subject.hash.clone()).or_default();
        self.problem_bytes += if *users == 0 { subject.bytes } else { 0 };
        *users += 1;
        self.by_id.insert(job.id.clone(), number);
        let seat = Seat {
            job,
            is_run,
            share: 0,
            leases: BTreeMap::new(),
            last_task: 0,
            last_interrupted: None,
            has_no_work: false,
            rank: None,
            owed: 0,
            revision: 0,
        };
        self.seats.insert(number, seat);
        self.touch(number);
    }

    /// A job that is not in memory only leaves the queue: its end is the caller's to store.
    pub(crate) fn cancel(&mut self, number: JobNumber) {
        let now = self.now;
        if let Some(seat) = self.touch(number) {
            seat.job.stop(Stopped::Cancelled, now);
        } else {
            self.runs.remove(number);
            self.are_shares_stale = true;
        }
    }

    /// Interrupts every job, and takes no more.
    pub(crate) fn close(&mut self) {
        let now = self.now;
        self.is_closing = true;
        for number in self.seats.keys().copied().collect::<Vec<_>>() {
            if let Some(seat) = self.touch(number) {
                seat.job.stop(Stopped::Interrupted, now);
            }
        }
    }

    /// While results cannot be saved, it is a waste to start runs.
    pub(crate) fn hold_runs(&mut self, is_held: bool) {
        self.runs.is_held = is_held;
        self.are_shares_stale = true;
    }

    /// Forgets a job whose end has been saved.
    pub(crate) fn retire(&mut self, number: JobNumber) {
        if self.ended.remove(&number)
            && let Some(seat) = self.seats.remove(&number)
        {
            self.by_id.remove(&seat.job.id);
            self.unsaved.remove(&number);
        }
    }

    /// The jobs that have changed since this was last called.
    pub(crate) fn take_unsaved(&mut self) -> BTreeSet<JobNumber> {
        std::mem::take(&mut self.unsaved)
    }

    pub(crate) fn worker_joined(&mut self, hello: v1::Hello) -> WorkerId {
        self.are_shares_stale = true;
        self.roster.join(hello)
    }

    pub(crate) fn problem_fetched(&mut self, id: WorkerId, hash: &str) {
        self.roster.set_awaited(id, hash, false);
        self.tick();
    }

    /// It is about to cut its tasks short and go.
    pub(crate) fn worker_leaving(&mut self, id: WorkerId) {
        let Some(worker) = self.roster.get(id).filter(|worker| !worker.is_leaving()) else {
            return;
        };
        let has_lease = |(task, number): &(&u64, &JobNumber)| {
            self.seats.get(number).is_some_and(|seat| !seat.job.has_no_use_for(**task))
        };
        let jobs: BTreeSet<_> =
            worker.tasks.iter().filter(has_lease).map(|(_, &job)| job).collect();
        jobs.into_iter().for_each(|number| self.interrupt(number));
        self.roster.close(id);
        self.are_shares_stale = true;
    }

    pub(crate) fn worker_left(&mut self, id: WorkerId) {
        let has_died = self.roster.get(id).is_some_and(|worker| !worker.is_leaving());
        self.worker_leaving(id);
        let now = self.now;
        for (task, number) in self.roster.remove(id).into_iter().flat_map(|worker| worker.tasks) {
            self.outbox.tasks_lost += 1;
            if let Some(seat) = self.touch(number)
                && let Some(lease) = seat.leases.remove(&task)
            {
                seat.job.task_lost(task, has_died.then(|| now - lease.began));
            }
        }
    }

    pub(super) fn interrupt(&mut self, number: JobNumber) {
        let now = self.now;
        if let Some(seat) = self.touch(number) {
            seat.job.mark_interrupted();
            seat.last_interrupted = Some(now);
        }
    }

    pub(crate) fn take_finding(&mut self, finding: v1::Finding) {
        if let Some(seat) = self.number_of(&finding.job_id).and_then(|number| self.touch(number)) {
            seat.job.take_finding(finding);
        }
    }

    pub(crate) fn task_ended(&mut self, id: WorkerId, mut ended: v1::TaskEnded) {
        let is_leaving = self.roster.get(id).is_some_and(|worker| worker.is_leaving());
        let number = self.roster.end_task(id, ended.task_id);
        let lease = number.and_then(|number| self.touch(number)?.leases.remove(&ended.task_id));
        if let Some(lease) = lease {
            let age = (self.now - lease.began).as_secs_f64();
            // A worker of an earlier release does not say, but most tasks run to their limit.
            let ran = ended.seconds.or(lease.limit).filter(|ran| (0.0..=age).contains(ran));
            ran.inspect(|ran| self.roster.note_round_trip(id, age - ran));
            ended.seconds = ran.or(Some(age));
        }
        let Some(seat) = number.and_then(|number| self.touch(number)) else { return };
        if is_leaving && !seat.job.can_spare(ended.task_id) {
            // Its method counts on it being done in full.
            seat.job.task_lost(ended.task_id, None);
        } else {
            seat.job.task_ended(ended);
        }
    }
}
