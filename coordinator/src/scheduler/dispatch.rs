//! Divides the slots between jobs, and fills those that are free.

use std::sync::Arc;
use std::time::Duration;

use syncroute_proto::v1::work_response::Order;

use super::shares::fair_shares;
use super::{Lease, Parcel, Scheduler};
use crate::job::JobNumber;

/// Jobs beyond this many, or beyond one per slot, wait until an older one ends.
const JOBS_TAKING_TURNS: usize = 8;
/// A task that has run this long may be cut short for a job that has no slot.
const FAIR_TURN: Duration = Duration::from_secs(1);
/// A task that is this late counts as lost, so that a stuck worker does not hold up its job.
const LATENESS_ALLOWED: Duration = Duration::from_secs(10);

impl Scheduler {
    pub(super) fn divide_slots(&mut self) {
        let slots = self.roster.slots() - self.reserve_for_runs();
        let admitted: Vec<_> =
            self.alone.iter().copied().take(slots.max(JOBS_TAKING_TURNS)).collect();
        let cap = |number| {
            let job = &self.seats[number].job;
            let usable = match self.roster.slots() {
                0 => usize::MAX,
                _ => self.roster.slots_for_job(job),
            };
            job.most_slots().unwrap_or(usize::MAX).min(usable)
        };
        let shares = fair_shares(slots, &admitted.iter().map(cap).collect::<Vec<_>>());
        let before = std::mem::replace(&mut self.admitted, admitted.iter().copied().collect());
        let dropped: Vec<_> = before.difference(&self.admitted).map(|&job| (job, 0)).collect();
        for (number, share) in admitted.into_iter().zip(shares).chain(dropped) {
            self.set_share(number, share);
        }
    }

    pub(super) fn set_share(&mut self, number: JobNumber, share: usize) {
        if self.seats.get(&number).is_some_and(|seat| seat.share != share)
            && let Some(seat) = self.touch(number)
        {
            seat.share = share;
            self.index(number);
        }
    }

    pub(super) fn dispatch(&mut self) {
        let gathering = self.start_gathered_runs();
        while let Some(&neediest) = self.hungry.first() {
            let kept = if neediest.is_alone { self.slots_owed + gathering } else { 0 };
            if self.roster.free_slots() <= kept {
                return;
            }
            if self.lease(neediest.number).is_none()
                && let Some(seat) = self.seats.get_mut(&neediest.number)
            {
                seat.has_no_work = true;
            }
            self.index(neediest.number);
        }
    }

    fn lease(&mut self, number: JobNumber) -> Option<()> {
        self.touch(number);
        let seat = self.seats.get_mut(&number)?;
        let is_suspect = seat.job.is_next_suspect();
        let worker =
            self.roster.choose(&seat.job.subject, is_suspect, seat.job.wants_able_slots())?;
        // A large problem goes ahead of its tasks, so that its journey is not on the job's clock.
        let subject = &seat.job.subject;
        if subject.is_sent_ahead(self.roster.get(worker)?.fetches_problems)
            && !self.roster.holds(worker, &subject.hash)
        {
            if self.roster.slots_awaiting(&subject.hash) + seat.job.slots_held() < seat.share {
                self.roster.give_problem(worker, &subject.hash);
                self.roster.set_awaited(worker, &subject.hash, true);
                self.outbox.parcels.push((worker, Parcel::Problem(Arc::clone(subject))));
            }
            return None;
        }
        let chosen = self.roster.get(worker)?;
        let task =
            seat.job.lease(self.last_task + 1, seat.share, chosen.slot(), &chosen.hardware)?;

        let subject = &seat.job.subject;
        if self.roster.give_problem(worker, &subject.hash) {
            self.outbox.parcels.push((worker, Parcel::Problem(Arc::clone(subject))));
        }
        let time = task.seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
        let due = time.and_then(|time| (self.now + LATENESS_ALLOWED).checked_add(time));
        seat.leases.insert(
            task.id,
            Lease { worker, began: self.now, limit: task.seconds, due, is_cancelled: false },
        );
        self.roster.start_task(worker, task.id, number, is_suspect);
        (self.last_task, seat.last_task) = (task.id, task.id);
        self.outbox.tasks_leased += 1;
        self.outbox.order(worker, Order::Task(task));
        Some(())
    }

    /// Cuts one long task short if a job has no slot and none is about to come free.
    /// A run's tasks are left alone.
    pub(super) fn make_room(&mut self) {
        let is_one_left_out = self.hungry.iter().any(|rank| rank.is_alone && rank.slots_held == 0);
        if !is_one_left_out && !self.runs.gathering().any(|run| self.seats.contains_key(&run.0)) {
            return;
        }
        let seats = self.under_way.iter().map(|number| (*number, &self.seats[number]));
        let spare = seats.filter(|(_, seat)| !seat.is_run).flat_map(|(number, seat)| {
            let leases = seat.leases.iter().filter(|(task, _)| seat.job.can_spare(**task));
            leases.map(move |(&task, lease)| (lease.began, number, task))
        });
        if let Some((_, number, task)) = spare.min().filter(|it| self.now >= it.0 + FAIR_TURN)
            && let Some(lease) = self.seats.get_mut(&number).and_then(|it| it.leases.get_mut(&task))
        {
            lease.cancel(task, &mut self.outbox);
        }
    }
}
