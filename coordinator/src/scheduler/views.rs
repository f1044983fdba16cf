//! What can be asked of a scheduler without changing it.

use std::collections::BTreeSet;

use syncroute_proto::v1;

use super::Scheduler;
use crate::job::{Job, JobNumber};

/// The cluster in figures.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Census {
    pub(crate) workers: usize,
    pub(crate) slots: usize,
    pub(crate) slots_busy: usize,
    pub(crate) slots_wanted: usize,
    /// With the runs that are in memory.
    pub(crate) jobs_open: usize,
    pub(crate) runs_queued: usize,
}

impl Scheduler {
    pub(crate) fn number_of(&self, id: &str) -> Option<JobNumber> {
        self.by_id.get(id).copied()
    }

    pub(crate) fn job(&self, number: JobNumber) -> Option<&Job> {
        self.seats.get(&number).map(|seat| &seat.job)
    }

    pub(crate) fn summary(&self, number: JobNumber) -> Option<v1::Job> {
        let seat = self.seats.get(&number)?;
        let obstacle = self.roster.obstacle(&seat.job).filter(|_| seat.job.is_working());
        let has_slots = if seat.is_run { seat.share > 0 } else { self.roster.count() > 0 };
        let summary = seat.job.summary(has_slots && obstacle.is_none());
        Some(v1::Job { obstacle: obstacle.unwrap_or_default(), ..summary })
    }

    /// Of the jobs that are in memory.
    pub(crate) fn numbers(&self) -> impl Iterator<Item = JobNumber> {
        self.seats.keys().copied()
    }

    pub(crate) fn ended(&self) -> &BTreeSet<JobNumber> {
        &self.ended
    }

    pub(crate) fn open_count(&self) -> usize {
        self.seats.len() - self.ended.len()
    }

    pub(crate) fn under_way_count(&self) -> usize {
        self.under_way.len()
    }

    /// How many working jobs were submitted on their own.
    pub(crate) fn alone_count(&self) -> usize {
        self.alone.len()
    }

    pub(crate) fn queued_run_count(&self) -> usize {
        self.runs.waiting_count()
    }

    /// The size of the open jobs' problems, were there one more job on this one.
    pub(crate) fn problem_bytes_with(&self, hash: &str, bytes: usize) -> usize {
        self.problem_bytes + if self.problem_users.contains_key(hash) { 0 } else { bytes }
    }

    pub(crate) fn is_closing(&self) -> bool {
        self.is_closing
    }

    pub(crate) fn slots(&self) -> usize {
        self.roster.slots()
    }

    pub(crate) fn workers(&self) -> Vec<v1::Worker> {
        self.roster.list()
    }

    /// A job with no limit on its slots wants `slots_per_job`.
    pub(crate) fn census(&self, slots_per_job: usize) -> Census {
        let wanted = |number| self.seats[number].job.most_slots().unwrap_or(slots_per_job);
        Census {
            workers: self.roster.count(),
            slots: self.roster.slots(),
            slots_busy: self.roster.slots() - self.roster.free_slots(),
            slots_wanted: (self.alone.iter().map(wanted))
                .fold(self.runs.slots_wanted(), usize::saturating_add),
            jobs_open: self.open_count(),
            runs_queued: self.runs.waiting_count(),
        }
    }
}
