//! One job's life: its clock, and how it ends.

mod assignment;
mod findings;
mod summary;
mod tasks;
mod wire;

use std::cell::Cell;
use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::time::{Duration, Instant};

use syncroute_model::mix_seed;
use syncroute_portfolio::{Board, Conclusion, Portfolio};
use syncroute_proto::v1::{self, Stopped};

use crate::settings::for_portfolio;
use crate::submission::{Subject, Submission};
use assignment::Assignment;
pub(crate) use summary::{has_ended, queued_summary};

/// How long a job that is ending waits for its tasks to hand in what they have.
const HAND_IN_TIME: Duration = Duration::from_millis(250);
/// How far a job may overrun its time to get a first plan.
pub(crate) const FIRST_PLAN_GRACE: Duration = Duration::from_millis(500);
/// A checkpoint is made after this share of the time that the job has used, but within these limits.
const CHECKPOINT_SHARE: f64 = 0.02;
const CHECKPOINT_INTERVALS: [Duration; 2] = [Duration::from_millis(500), Duration::from_secs(10)];

/// Names a job in the store and the scheduler. Older jobs have lower numbers.
pub(crate) type JobNumber = i64;

enum Phase {
    Working,
    /// Waiting for cancelled tasks.
    Ending {
        why: Stopped,
        until: Instant,
    },
    Ended(Stopped),
    Failed(String),
}

pub(crate) struct Job {
    pub(crate) id: String,
    owner: String,
    pub(crate) subject: Arc<Subject>,
    settings: v1::Settings,
    time: Option<Duration>,
    portfolio: Portfolio,
    /// The time used at the latest checkpoint.
    checkpointed: Cell<Duration>,
    phase: Phase,
    /// By task id.
    leased: BTreeMap<u64, Assignment>,
    retries: VecDeque<Assignment>,
    /// The id of the latest task.
    last_leased: u64,
    /// How many tasks in a row have come to nothing, and the latest that was out at the last of them.
    setbacks: (u32, u64),
    used: Duration,
    clock_read: Instant,
    iterations: u64,
    interruptions: u32,
    hardware: BTreeSet<String>,
    /// Grows whenever anything that a client could see may have changed.
    revision: u64,
}

impl Job {
    /// Goes on from where `saved` and `result` left off, with the budget that remains.
    pub(crate) fn new(
        submission: Submission,
        saved: v1::Job,
        result: &v1::JobResult,
        now: Instant,
    ) -> Self {
        let Submission { subject, settings, time, initial } = submission;
        let mut board = Board::new(Arc::clone(&subject.problem), &subject.diagnosis);
        board.seconds = saved.seconds;
        findings::restore(&mut board, result, &saved.methods);
        if let Some(initial) = initial {
            board.offer_checked(initial, "initial");
        }
        let mut own = for_portfolio(&settings);
        // The same seed would repeat what has been tried.
        if saved.iterations > 0 {
            own.seed = mix_seed(own.seed, saved.iterations);
        }
        let used = Duration::try_from_secs_f64(saved.seconds).unwrap_or_default();
        Self {
            id: saved.id,
            owner: saved.owner,
            subject,
            portfolio: Portfolio::new(own, board, saved.iterations),
            checkpointed: Cell::new(used),
            settings,
            time,
            phase: Phase::Working,
            leased: BTreeMap::new(),
            retries: VecDeque::new(),
            last_leased: 0,
            setbacks: (0, 0),
            used,
            clock_read: now,
            iterations: saved.iterations,
            interruptions: saved.interruptions,
            hardware: saved.hardware.into_iter().collect(),
            revision: 1,
        }
    }

    fn board(&self) -> &Board {
        self.portfolio.board()
    }

    /// The state of its search, if it is time to save that or the job is being set aside.
    pub(crate) fn checkpoint(&self) -> Option<Vec<u8>> {
        let [shortest, longest] = CHECKPOINT_INTERVALS;
        let interval = self.used.mul_f64(CHECKPOINT_SHARE).clamp(shortest, longest);
        let is_due = match self.phase {
            Phase::Working => self.used >= self.checkpointed.get() + interval,
            Phase::Ended(why) => why == Stopped::Interrupted,
            Phase::Ending { .. } | Phase::Failed(_) => false,
        };
        is_due.then(|| {
            self.checkpointed.set(self.used);
            self.portfolio.checkpoint()
        })
    }

    pub(crate) fn resume_from(&mut self, checkpoint: &[u8]) {
        if !self.portfolio.resume(checkpoint) {
            tracing::warn!(
                job = self.id,
                "its checkpoint cannot be read, so it goes on from its best plan"
            );
        }
    }

    /// Whether its plan must not depend on which workers run it.
    pub(crate) fn wants_able_slots(&self) -> bool {
        self.portfolio.wants_able_slots()
    }

    pub(crate) fn is_working(&self) -> bool {
        matches!(self.phase, Phase::Working)
    }

    pub(crate) fn has_ended(&self) -> bool {
        matches!(self.phase, Phase::Ended(_) | Phase::Failed(_))
    }

    pub(crate) fn revision(&self) -> u64 {
        self.revision
    }

    pub(crate) fn slots_held(&self) -> usize {
        self.leased.len()
    }

    /// `None` if it has no limit.
    pub(crate) fn most_slots(&self) -> Option<usize> {
        (self.settings.threads > 0).then_some(self.settings.threads as usize)
    }

    /// Must be called before the leases change, as the clock runs only while there is one.
    pub(crate) fn advance_clock(&mut self, now: Instant) {
        if !self.leased.is_empty() {
            self.used += now.saturating_duration_since(self.clock_read);
            self.portfolio.board_mut().seconds = self.used.as_secs_f64();
            self.revision += 1;
        }
        self.clock_read = now;
    }

    pub(crate) fn mark_interrupted(&mut self) {
        if self.is_working() {
            self.interruptions = self.interruptions.saturating_add(1);
            self.revision += 1;
        }
    }

    pub(crate) fn take_finding(&mut self, finding: v1::Finding) {
        if !self.has_ended() {
            self.revision += 1;
            self.guarded(|job| findings::take(&mut job.portfolio, finding));
        }
    }

    pub(crate) fn stop(&mut self, why: Stopped, now: Instant) {
        if self.is_working() {
            self.phase = Phase::Ending { why, until: now + HAND_IN_TIME };
        }
    }

    /// Ends the job if it is time to.
    pub(crate) fn review(&mut self, now: Instant) {
        if self.has_ended() {
            return;
        }
        self.guarded(|job| {
            if let Some(contradiction) = job.board().contradiction() {
                return job.fail(contradiction);
            }
            if let Some(why) = job.reason_to_stop() {
                job.stop(why, now);
            }
            if let Phase::Ending { why, until } = job.phase
                && (job.leased.is_empty() || now >= until)
            {
                job.end(Phase::Ended(why));
            }
        });
    }

    /// A panic fails this job alone. It would otherwise come back with the job at each restart.
    fn guarded<T>(&mut self, step: impl FnOnce(&mut Self) -> T) -> Option<T> {
        let answer = catch_unwind(AssertUnwindSafe(|| step(self))).ok();
        if answer.is_none() {
            self.set_end(Phase::Failed("internal error: the coordinator's log says where".into()));
        }
        answer
    }

    /// How far the job may overrun its time, so as to have something to show.
    fn grace(&self) -> Duration {
        let has_answer = match self.settings.bound_only {
            Some(_) => self.board().fleet_bound().is_some(),
            None => self.board().best().is_some(),
        };
        if has_answer { Duration::ZERO } else { FIRST_PLAN_GRACE }
    }

    fn reason_to_stop(&self) -> Option<Stopped> {
        let is_late = self.time.is_some_and(|time| self.used >= time + self.grace());
        match self.portfolio.conclusion() {
            Some(Conclusion::Proved) => Some(Stopped::Proved),
            _ if is_late => Some(Stopped::Time),
            Some(Conclusion::Iterations) => Some(Stopped::Iterations),
            Some(Conclusion::Converged) => Some(Stopped::Converged),
            None => None,
        }
    }

    fn fail(&mut self, cause: String) {
        tracing::error!(job = self.id, ?cause, "a job failed");
        self.end(Phase::Failed(cause));
    }

    fn end(&mut self, phase: Phase) {
        self.portfolio.close();
        self.set_end(phase);
    }

    fn set_end(&mut self, phase: Phase) {
        self.leased.clear();
        self.retries.clear();
        self.phase = phase;
        self.revision += 1;
    }
}
