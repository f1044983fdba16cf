//! What follows for a job from an event: its end, the end of its leases, its place in the queue.

use syncroute_proto::v1::work_response::Order;

use super::{Rank, Scheduler};
use crate::job::JobNumber;

/// A working job with more leases than this has them looked at by ticks only.
const LEASES_REVIEWED_AT_ONCE: usize = 64;

impl Scheduler {
    pub(super) fn review(&mut self, number: JobNumber) {
        let Some(seat) = self.seats.get_mut(&number) else { return };
        seat.job.review(self.now);
        let (is_working, has_ended) = (seat.job.is_working(), seat.job.has_ended());
        if !is_working || seat.leases.len() <= LEASES_REVIEWED_AT_ONCE {
            self.review_leases(number);
        }
        if !is_working && self.alone.remove(&number) {
            self.are_shares_stale = true;
        }
        if has_ended && self.ended.insert(number) {
            self.release(number);
        }
        self.index(number);
    }

    pub(super) fn review_leases(&mut self, number: JobNumber) {
        let Some(seat) = self.seats.get_mut(&number) else { return };
        let mut has_lost_one = false;
        for (&task, lease) in &mut seat.leases {
            if lease.due.take_if(|due| self.now >= *due).is_some() {
                let worker = self.roster.get(lease.worker).map(|worker| &worker.name);
                tracing::warn!(?worker, job = seat.job.id, "a task is overdue, and counts as lost");
                seat.job.task_lost(task, Some(self.now - lease.began));
                self.outbox.tasks_lost += 1;
                has_lost_one = true;
            }
            if !lease.is_cancelled && seat.job.has_no_use_for(task) {
                lease.cancel(task, &mut self.outbox);
            }
        }
        if has_lost_one {
            self.interrupt(number);
        }
    }

    /// Frees what a job that has just ended was keeping.
    fn release(&mut self, number: JobNumber) {
        let Some(seat) = self.seats.get_mut(&number) else { return };
        seat.share = 0;
        seat.leases.clear();
        self.runs.remove(number);
        self.are_shares_stale = true;
        self.outbox.has_endings = true;
        let subject = &seat.job.subject;
        let Some(users) = self.problem_users.get_mut(&subject.hash) else { return };
        *users -= 1;
        if *users == 0 {
            self.problem_users.remove(&subject.hash);
            self.problem_bytes = self.problem_bytes.saturating_sub(subject.bytes);
            for worker in self.roster.forget_problem(&subject.hash) {
                self.outbox.order(worker, Order::ForgetProblem(subject.hash.clone()));
            }
        }
    }

    /// Brings the scheduler's sets and sums up to date with one job.
    pub(super) fn index(&mut self, number: JobNumber) {
        let Some(seat) = self.seats.get_mut(&number) else { return };
        let slots_held = seat.job.slots_held();
        let lacking = if seat.job.is_working() { seat.share.saturating_sub(slots_held) } else { 0 };
        let rank = Rank { is_alone: !seat.is_run, slots_held, last_task: seat.last_task, number };
        let rank = (lacking > 0 && !seat.has_no_work).then_some(rank);
        if let Some(old) = std::mem::replace(&mut seat.rank, rank) {
            self.hungry.remove(&old);
        }
        self.hungry.extend(rank);

        let owed = if seat.is_run { lacking } else { 0 };
        self.slots_owed = self.slots_owed + owed - std::mem::replace(&mut seat.owed, owed);
        if seat.share > 0 || !seat.leases.is_empty() {
            self.under_way.insert(number);
        } else {
            self.under_way.remove(&number);
        }
        if std::mem::replace(&mut seat.revision, seat.job.revision()) != seat.revision {
            self.unsaved.insert(number);
        }
    }
}
