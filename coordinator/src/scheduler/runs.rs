//! Campaigns' runs. Each has exactly its stated slots or none, so that runs compare.
//!
//! A run waits, then has slots reserved, then gathers them as other tasks end, then goes.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::time::{Duration, Instant};

use super::Scheduler;
use crate::job::JobNumber;

/// How long a job that was submitted on its own waits for a run to end, before one is paused.
const WAIT_FOR_A_RUN: Duration = Duration::from_secs(3);

#[derive(Default)]
pub(super) struct Runs {
    /// The slots that each needs, and their sum.
    threads: HashMap<JobNumber, usize>,
    slots_wanted: usize,
    /// By the slots that they need.
    waiting: BTreeMap<usize, BTreeSet<JobNumber>>,
    reserved: BTreeSet<JobNumber>,
    slots_reserved: usize,
    /// Those of `reserved` that are not going yet.
    gathering: BTreeSet<JobNumber>,
    /// Since when runs have had every slot while other jobs waited.
    full_since: Option<Instant>,
    pub(super) is_held: bool,
}

impl Runs {
    pub(super) fn has(&self, number: JobNumber) -> bool {
        self.threads.contains_key(&number)
    }

    pub(super) fn slots_wanted(&self) -> usize {
        self.slots_wanted
    }

    pub(super) fn waiting_count(&self) -> usize {
        self.threads.len() - self.reserved.len()
    }

    pub(super) fn is_keeping_jobs_out(&self) -> bool {
        self.full_since.is_some()
    }

    /// With the slots that each needs.
    pub(super) fn gathering(&self) -> impl Iterator<Item = (JobNumber, usize)> {
        self.gathering.iter().map(|number| (*number, self.threads[number]))
    }

    pub(super) fn queue(&mut self, number: JobNumber, threads: usize) {
        self.remove(number);
        self.threads.insert(number, threads);
        self.slots_wanted += threads;
        self.waiting.entry(threads).or_default().insert(number);
    }

    pub(super) fn remove(&mut self, number: JobNumber) {
        let Some(threads) = self.threads.remove(&number) else { return };
        self.slots_wanted -= threads;
        if self.reserved.remove(&number) {
            self.slots_reserved -= threads;
            self.gathering.remove(&number);
        } else {
            self.stop_waiting(number, threads);
        }
    }

    fn stop_waiting(&mut self, number: JobNumber, threads: usize) {
        let alike = self.waiting.entry(threads).or_default();
        alike.remove(&number);
        if alike.is_empty() {
            self.waiting.remove(&threads);
        }
    }

    /// The oldest waiting run that needs at most `slots`, and what it needs.
    fn next_within(&self, slots: usize) -> Option<(JobNumber, usize)> {
        let fitting = self.waiting.range(..=slots);
        fitting.filter_map(|(&threads, alike)| Some((*alike.first()?, threads))).min()
    }

    fn reserve(&mut self, number: JobNumber, threads: usize) {
        self.stop_waiting(number, threads);
        self.reserved.insert(number);
        self.gathering.insert(number);
        self.slots_reserved += threads;
    }
}

impl Scheduler {
    /// Decides which runs have slots, and returns how many slots that is.
    pub(super) fn reserve_for_runs(&mut self) -> usize {
        let slots = self.roster.slots();
        while self.runs.slots_reserved > slots {
            self.pause_a_run();
        }
        let is_full = !self.alone.is_empty() && slots > 0 && self.runs.slots_reserved == slots;
        self.runs.full_since = is_full.then(|| self.runs.full_since.unwrap_or(self.now));
        if self.runs.full_since.take_if(|since| self.now >= *since + WAIT_FOR_A_RUN).is_some() {
            self.pause_a_run();
        }

        // As runs end, the other jobs get up to half of the cluster.
        let half = (slots / 2).max(1);
        let cap = |number| self.seats[number].job.most_slots().unwrap_or(half);
        let claimed = half.min(self.alone.iter().take(half).map(cap).sum());
        while !self.runs.is_held
            && !self.is_closing
            && let Some((number, threads)) =
                self.runs.next_within(slots.saturating_sub(claimed.min(1)))
            && (self.runs.reserved.is_empty()
                || self.runs.slots_reserved + threads + claimed <= slots)
        {
            self.runs.reserve(number, threads);
            if !self.seats.contains_key(&number) {
                self.outbox.to_load.push(number);
            }
        }
        self.runs.slots_reserved
    }

    /// Takes all its slots from the run that loses least: one that is not going yet, or else the
    /// one that was interrupted last, or else the newest.
    fn pause_a_run(&mut self) {
        let cheapness = |number: &JobNumber| {
            let interrupted = self.seats.get(number).and_then(|seat| seat.last_interrupted);
            (self.runs.gathering.contains(number), interrupted, *number)
        };
        let Some((is_gathering, interrupted, number)) =
            self.runs.reserved.iter().map(cheapness).max()
        else {
            return;
        };
        self.runs.queue(number, self.runs.threads[&number]);
        if !is_gathering && interrupted != Some(self.now) {
            self.interrupt(number);
        }
        self.set_share(number, 0);
        if let Some(seat) = self.seats.get_mut(&number) {
            for (&task, lease) in seat.leases.iter_mut().filter(|it| seat.job.can_spare(*it.0)) {
                lease.cancel(task, &mut self.outbox);
            }
        }
    }

    /// Lets go each run whose slots are all free. Returns the slots that the others wait for.
    pub(super) fn start_gathered_runs(&mut self) -> usize {
        let mut awaited = 0;
        for (number, threads) in self.runs.gathering().collect::<Vec<_>>() {
            let held = self.seats.get(&number).map(|seat| seat.job.slots_held());
            let lacking = threads.saturating_sub(held.unwrap_or(0));
            if held.is_some() && self.roster.free_slots() >= self.slots_owed + awaited + lacking {
                self.runs.gathering.remove(&number);
                self.set_share(number, threads);
            } else {
                awaited += lacking;
            }
        }
        awaited
    }
}
