//! One job's life: its clock, and how it ends.

mod assignment;
mod summary;
mod tasks;

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::{Duration, Instant};

use syncroute_model::mix_seed;
use syncroute_proto::v1::{self, Stopped};

use crate::board::Board;
use crate::strategy::Strategy;
use crate::submission::Submission;
use assignment::Assignment;
pub(crate) use summary::{has_ended, queued_summary};

/// How long a job that is ending waits for its tasks to hand in what they have.
const HAND_IN_TIME: Duration = Duration::from_millis(250);
/// How far a job may overrun its time to get a first plan.
pub(crate) const FIRST_PLAN_GRACE: Duration = Duration::from_millis(500);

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
    pub(crate) board: Board,
    settings: v1::Settings,
    time: Option<Duration>,
    strategy: Strategy,
    /// The seed and the budget of work of `strategy`, which starts afresh when the job is resumed.
    seed: u64,
    iterations_allowed: Option<u64>,
    phase: Phase,
    /// By task id.
    leased: BTreeMap<u64, Assignment>,
    retries: VecDeque<Assignment>,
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
        let mut board = Board::new(subject);
        board.route_pool = settings.set_covering().then(Default::default);
        board.seconds = saved.seconds;
        board.restore(result);
        if let Some(initial) = initial {
            board.offer_plan(&initial.plan, "initial");
        }
        Self {
            id: saved.id,
            strategy: Strategy::new(&settings, &board),
            // The same seed would repeat the restarts that have been tried.
            seed: match saved.iterations {
                0 => settings.seed,
                done => mix_seed(settings.seed, done),
            },
            iterations_allowed: settings.iterations.map(|all| all.saturating_sub(saved.iterations)),
            board,
            settings,
            time,
            phase: Phase::Working,
            leased: BTreeMap::new(),
            retries: VecDeque::new(),
            used: Duration::try_from_secs_f64(saved.seconds).unwrap_or_default(),
            clock_read: now,
            iterations: saved.iterations,
            interruptions: saved.interruptions,
            hardware: saved.hardware.into_iter().collect(),
            revision: 1,
        }
    }

    pub(crate) fn checkpoint(&self) -> Option<Vec<u8>> {
        None
    }

    pub(crate) fn resume_from(&mut self, _checkpoint: &[u8]) {}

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
            self.board.seconds = self.used.as_secs_f64();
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
            self.guarded(|job| job.board.take_finding(finding));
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
            if let Some(contradiction) = job.board.contradiction() {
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
            Some(_) => self.board.fleet_bound().is_some(),
            None => self.board.best().is_some(),
        };
        if has_answer { Duration::ZERO } else { FIRST_PLAN_GRACE }
    }

    fn reason_to_stop(&self) -> Option<Stopped> {
        let is_idle = self.leased.is_empty() && self.retries.is_empty();
        // With a budget of work, which task finishes first must not decide the plan.
        if self.board.is_within(self.settings.gap())
            && (is_idle || self.settings.iterations.is_none())
        {
            return Some(Stopped::Proved);
        }
        if self.time.is_some_and(|time| self.used >= time + self.grace()) {
            return Some(Stopped::Time);
        }
        self.strategy
            .conclusion(&self.board)
            .filter(|_| is_idle || self.settings.iterations.is_none())
    }

    fn fail(&mut self, cause: String) {
        tracing::error!(job = self.id, ?cause, "a job failed");
        self.end(Phase::Failed(cause));
    }

    fn end(&mut self, phase: Phase) {
        self.strategy.close(&mut self.board);
        self.set_end(phase);
    }

    fn set_end(&mut self, phase: Phase) {
        self.leased.clear();
        self.retries.clear();
        self.phase = phase;
        self.revision += 1;
    }
}
