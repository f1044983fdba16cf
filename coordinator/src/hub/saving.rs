//! Brings the store up to date with the scheduler, many jobs to a commit.

use std::collections::{BTreeSet, HashMap};
use std::hash::{DefaultHasher, Hasher};
use std::sync::atomic::Ordering;
use std::time::Instant;

use prost::Message;
use syncroute_proto::v1::{self, JobState, Stopped};

use super::reading::Snapshot;
use super::{Hub, lock};
use crate::job::{JobNumber, has_ended};
use crate::store::{Fault, checkpoints, jobs, results};

/// What the store has of the jobs that are in memory.
#[derive(Default)]
pub(super) struct Ledger {
    marks: HashMap<JobNumber, Mark>,
    /// The jobs of commits that failed.
    behind: BTreeSet<JobNumber>,
    /// Jobs whose files are written, which the store is told with the next commit.
    pub(super) filed: Vec<JobNumber>,
}

#[derive(Clone, Copy, Default)]
struct Mark {
    revision: u64,
    /// The length of the history, and a digest of the rest of the result.
    steps: usize,
    digest: u64,
}

/// A job on its way to the store.
struct Entry {
    number: JobNumber,
    /// Its history is apart.
    snapshot: Snapshot,
    history: Vec<v1::Improvement>,
    checkpoint: Option<Vec<u8>>,
    before: Mark,
    after: Mark,
}

impl Entry {
    fn has_new_result(&self) -> bool {
        (self.before.steps, self.before.digest) != (self.after.steps, self.after.digest)
    }
}

impl Hub {
    /// Returns once the store has a job's plan and bounds as of `revision`, or later ones.
    pub(super) fn save_for_client(&self, number: JobNumber, revision: u64) -> Result<(), Fault> {
        if !self.is_durable() {
            return Ok(());
        }
        lock(&self.awaited).insert(number);
        let mut ledger = lock(&self.ledger);
        if ledger.marks.get(&number).is_some_and(|mark| mark.revision >= revision) {
            return Ok(());
        }
        let mut awaited = std::mem::take(&mut *lock(&self.awaited));
        awaited.insert(number);
        self.commit(&mut ledger, awaited, false)
    }

    pub(crate) fn save_ended(&self) -> Result<(), Fault> {
        let ended = self.read(|scheduler| scheduler.ended().clone());
        self.commit(&mut lock(&self.ledger), ended, false)
    }

    /// With the time that each job has used.
    pub(crate) fn save_all(&self) -> Result<(), Fault> {
        self.save_all_in(&mut lock(&self.ledger))
    }

    pub(super) fn save_all_in(&self, ledger: &mut Ledger) -> Result<(), Fault> {
        let mut numbers = self.update(|scheduler| scheduler.take_unsaved());
        numbers.append(&mut ledger.behind);
        self.commit(ledger, numbers, true)
    }

    /// Unless `with_clocks`, a job that has only used time is not worth a write.
    fn commit(
        &self,
        ledger: &mut Ledger,
        numbers: BTreeSet<JobNumber>,
        with_clocks: bool,
    ) -> Result<(), Fault> {
        let entries = numbers.iter().filter_map(|&number| self.entry(number, ledger, with_clocks));
        let (due, unchanged): (Vec<_>, Vec<_>) = entries
            .partition(|it| with_clocks || it.has_new_result() || has_ended(&it.snapshot.job));
        ledger.marks.extend(unchanged.iter().map(|entry| (entry.number, entry.after)));
        if due.is_empty() && (ledger.filed.is_empty() || !with_clocks) {
            return Ok(());
        }
        let began = Instant::now();
        let written = self.store.write(|db| {
            ledger.filed.iter().try_for_each(|&number| jobs::mark_filed(db, number))?;
            let write = |entry: &Entry| {
                let Entry { number, snapshot, history, before, .. } = entry;
                let stored = self.as_stored(&snapshot.job);
                let is_kept = jobs::update(db, *number, &stored)?;
                if has_ended(&stored) {
                    checkpoints::delete(db, *number)?;
                } else if let Some(checkpoint) = entry.checkpoint.as_ref().filter(|_| is_kept) {
                    checkpoints::put(db, *number, checkpoint)?;
                }
                if is_kept && entry.has_new_result() {
                    results::put(db, *number, &snapshot.result, history, before.steps)?;
                }
                Ok(is_kept)
            };
            due.iter().map(write).collect::<Result<Vec<_>, Fault>>()
        });
        self.metrics.commit_seconds.observe(began.elapsed().as_secs_f64());
        self.note_health(written.as_ref().err());
        let kept = written.inspect_err(|_| ledger.behind.extend(numbers))?;
        ledger.filed.clear();
        for (entry, is_kept) in due.into_iter().zip(kept) {
            if has_ended(&entry.snapshot.job) {
                self.retire(entry, is_kept, ledger);
            } else {
                ledger.marks.insert(entry.number, entry.after);
            }
        }
        Ok(())
    }

    fn entry(&self, number: JobNumber, ledger: &Ledger, with_clocks: bool) -> Option<Entry> {
        let (mut snapshot, revision) = self.read(|scheduler| Snapshot::of(scheduler, number))?;
        let history = std::mem::take(&mut snapshot.result.history);
        let mut digest = DefaultHasher::new();
        digest.write(&snapshot.result.encode_to_vec());
        let after = Mark { revision, steps: history.len(), digest: digest.finish() };
        let before = ledger.marks.get(&number).copied().unwrap_or_default();
        let is_due = self.is_durable() && (with_clocks || self.is_set_aside(&snapshot.job));
        let checkpoint = is_due.then(|| self.read(|it| it.job(number)?.checkpoint())).flatten();
        Some(Entry { number, snapshot, history, checkpoint, before, after })
    }

    /// Whether a shutdown has set the job aside, for the next coordinator to resume.
    fn is_set_aside(&self, job: &v1::Job) -> bool {
        self.is_durable() && job.stopped() == Stopped::Interrupted
    }

    fn as_stored(&self, job: &v1::Job) -> v1::Job {
        let mut stored = v1::Job { activities: Vec::new(), obstacle: String::new(), ..job.clone() };
        if self.is_set_aside(job) {
            stored.set_state(if job.seconds > 0.0 { JobState::Running } else { JobState::Queued });
            stored.set_stopped(Stopped::Unspecified);
        }
        stored
    }

    /// Lets a job whose end is saved leave memory. One that was deleted meanwhile is not `is_kept`.
    fn retire(&self, entry: Entry, is_kept: bool, ledger: &mut Ledger) {
        let Entry { number, mut snapshot, history, .. } = entry;
        snapshot.result.history = history;
        if is_kept && jobs::deserves_file(&self.as_stored(&snapshot.job)) {
            self.file(number, &mut snapshot, ledger);
        }
        if is_kept && !self.is_set_aside(&snapshot.job) {
            let state = self.metrics.count_ending(snapshot.job.state());
            tracing::info!(job = snapshot.job.id, state, "job ended");
        }
        ledger.marks.remove(&number);
        self.update(|scheduler| scheduler.retire(number));
    }

    pub(super) fn file(&self, number: JobNumber, snapshot: &mut Snapshot, ledger: &mut Ledger) {
        if let Some(archive) = &self.archive {
            let report = snapshot.report();
            ledger.filed.extend(archive.keep(&snapshot.job.id, &report).then_some(number));
        }
    }

    fn note_health(&self, fault: Option<&Fault>) {
        if self.is_store_failing.swap(fault.is_some(), Ordering::Relaxed) == fault.is_some() {
            return;
        }
        match fault {
            Some(fault) => tracing::error!("cannot save, and will keep trying: {fault}"),
            None => tracing::info!("the store can be written again"),
        }
        self.update(|scheduler| scheduler.hold_runs(fault.is_some()));
    }
}
