//! One job's life: its clock, the tasks that are out, and how it ends.

use std::collections::{BTreeMap, VecDeque};
use std::time::{Duration, Instant};

use syncroute_proto::v1::task_ended::Outcome;
use syncroute_proto::v1::{self, JobState, Stopped};

use crate::board::Board;
use crate::strategy::{Budget, Draft, Strategy};
use crate::submission::Submission;

/// How long a job that is ending waits for its tasks to hand in what they have.
const HAND_IN_TIME: Duration = Duration::from_millis(250);
/// How far a job may overrun its time to get a first plan.
pub(crate) const FIRST_PLAN_GRACE: Duration = Duration::from_millis(500);
/// Work that fails this often fails its job.
const MOST_FAILURES: u32 = 3;

/// Work that is leased, or is waiting to be leased again.
#[derive(Clone)]
pub(crate) struct Assignment {
    /// The index of the method that it is for.
    pub(crate) method: usize,
    pub(crate) draft: Draft,
    pub(crate) attempt: u32,
    failures: u32,
}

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
    phase: Phase,
    /// By task id.
    leased: BTreeMap<u64, Assignment>,
    retries: VecDeque<Assignment>,
    used: Duration,
    clock_read: Instant,
    iterations: u64,
}

impl Job {
    pub(crate) fn new(id: String, submission: Submission, now: Instant) -> Self {
        let Submission { subject, settings, time, initial } = submission;
        let mut board = Board::new(subject);
        board.route_pool = settings.set_covering().then(Default::default);
        if let Some(initial) = initial {
            board.offer_plan(&initial.plan, "initial");
        }
        Self {
            id,
            strategy: Strategy::new(&settings, &board),
            board,
            settings,
            time,
            phase: Phase::Working,
            leased: BTreeMap::new(),
            retries: VecDeque::new(),
            used: Duration::ZERO,
            clock_read: now,
            iterations: 0,
        }
    }

    pub(crate) fn is_working(&self) -> bool {
        matches!(self.phase, Phase::Working)
    }

    pub(crate) fn has_ended(&self) -> bool {
        matches!(self.phase, Phase::Ended(_) | Phase::Failed(_))
    }

    pub(crate) fn slots_held(&self) -> usize {
        self.leased.len()
    }

    pub(crate) fn most_slots(&self) -> usize {
        if self.settings.threads == 0 { usize::MAX } else { self.settings.threads as usize }
    }

    /// Must be called before the leases change, as the clock runs only while there is one.
    pub(crate) fn advance_clock(&mut self, now: Instant) {
        if !self.leased.is_empty() {
            self.used += now.saturating_duration_since(self.clock_read);
            self.board.seconds = self.used.as_secs_f64();
        }
        self.clock_read = now;
    }

    /// Leases the next piece of work, if there is any, to a job that may hold `share` slots.
    pub(crate) fn lease(&mut self, task_id: u64, share: usize) -> Option<v1::Task> {
        let time = self.time.map(|time| time.as_secs_f64());
        let budget = Budget {
            slots: share,
            share,
            time,
            used: self.used.as_secs_f64(),
            iterations: self.settings.iterations,
        };
        let mut assignment = self.retries.pop_front().or_else(|| {
            let held: Vec<_> = self.leased.values().map(|assignment| assignment.method).collect();
            let (method, draft) = self.strategy.next_task(&self.board, budget, &held)?;
            Some(Assignment { method, draft, attempt: 0, failures: 0 })
        })?;
        assignment.attempt += 1;
        let draft = &assignment.draft;
        let grace = self.grace().as_secs_f64();
        let task = v1::Task {
            id: task_id,
            attempt: assignment.attempt,
            job_id: self.id.clone(),
            problem_hash: self.board.subject.hash.clone(),
            seed: syncroute_model::mix_seed(
                syncroute_model::mix_seed(self.settings.seed, assignment.method as u64),
                draft.ticket,
            ),
            seconds: draft
                .seconds
                .into_iter()
                .chain(budget.time_left().map(|left| left + grace))
                .reduce(f64::min),
            iterations: draft.iterations,
            work: Some(draft.work.clone()),
        };
        self.leased.insert(task_id, assignment);
        Some(task)
    }

    /// Does nothing if the lease has already ended.
    pub(crate) fn task_ended(&mut self, ended: v1::TaskEnded) {
        let Some(mut assignment) = self.leased.remove(&ended.task_id) else { return };
        self.iterations = self.iterations.saturating_add(ended.iterations);
        match ended
            .outcome
            .unwrap_or_else(|| Outcome::Failure("its outcome is of an unknown kind".into()))
        {
            Outcome::Failure(cause) if !assignment.draft.is_optional => {
                tracing::warn!(job = self.id, ?cause, "a task failed");
                assignment.failures += 1;
                if assignment.failures >= MOST_FAILURES {
                    let doing = assignment.draft.doing;
                    self.end(Phase::Failed(format!(
                        "{doing} failed {MOST_FAILURES} times: {cause}"
                    )));
                } else {
                    self.retries.push_back(assignment);
                }
            }
            outcome => self.strategy.task_ended(
                assignment.method,
                assignment.draft.ticket,
                outcome,
                ended.iterations,
                &mut self.board,
            ),
        }
    }

    /// The task's worker is gone or silent, so the work is leased again.
    pub(crate) fn task_lost(&mut self, task_id: u64) {
        self.retries.extend(self.leased.remove(&task_id));
    }

    pub(crate) fn take_finding(&mut self, finding: v1::Finding) {
        self.board.take_finding(finding);
    }

    /// Whether a task should be told to hand in what it has.
    pub(crate) fn has_no_use_for(&self, task_id: u64) -> bool {
        self.leased.get(&task_id).is_none_or(|assignment| {
            !self.is_working()
                || self.strategy.is_pointless(
                    assignment.method,
                    assignment.draft.ticket,
                    &self.board,
                )
        })
    }

    /// Whether a task may be cut short to let another job in.
    pub(crate) fn can_spare(&self, task_id: u64) -> bool {
        self.leased.get(&task_id).is_some_and(|assignment| assignment.draft.seconds.is_some())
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
        if let Some(contradiction) = self.board.contradiction() {
            tracing::error!(job = self.id, "{contradiction}");
            return self.end(Phase::Failed(contradiction));
        }
        if let Some(why) = self.reason_to_stop() {
            self.stop(why, now);
        }
        if let Phase::Ending { why, until } = self.phase
            && (self.leased.is_empty() || now >= until)
        {
            self.end(Phase::Ended(why));
        }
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

    fn end(&mut self, phase: Phase) {
        self.strategy.close(&mut self.board);
        self.leased.clear();
        self.retries.clear();
        self.phase = phase;
    }

    pub(crate) fn summary(&self, has_workers: bool) -> v1::Job {
        let has_begun = !self.used.is_zero() || !self.leased.is_empty();
        let (state, stopped, failure) = match &self.phase {
            Phase::Ended(Stopped::Cancelled) => (JobState::Cancelled, Stopped::Cancelled, ""),
            Phase::Ended(why) => (JobState::Done, *why, ""),
            Phase::Failed(cause) => (JobState::Failed, Stopped::Unspecified, cause.as_str()),
            _ if has_begun && has_workers => (JobState::Running, Stopped::Unspecified, ""),
            _ => (JobState::Queued, Stopped::Unspecified, ""),
        };
        let mut slots = BTreeMap::new();
        for Assignment { draft, .. } in self.leased.values() {
            *slots.entry((draft.method, draft.doing.as_str())).or_insert(0) += 1;
        }
        let activity = |((method, doing), slots): ((&str, &str), u32)| v1::Activity {
            method: method.into(),
            doing: doing.into(),
            slots,
        };
        v1::Job {
            id: self.id.clone(),
            name: self.board.problem().name.clone(),
            state: state.into(),
            stopped: stopped.into(),
            failure: failure.into(),
            settings: Some(self.settings),
            seconds: self.used.as_secs_f64(),
            iterations: self.iterations,
            best: self.board.best().map(|best| (&best.cost).into()),
            fleet_bound: self
                .board
                .fleet_bound()
                .filter(|_| self.board.contradiction().is_none())
                .map(|bound| bound as u32),
            activities: slots.into_iter().map(activity).collect(),
            objective: Some(self.board.problem().objective.into()),
            objective_bound: self
                .board
                .objective_bound()
                .filter(|_| self.board.contradiction().is_none())
                .map(|bound| bound.objective),
        }
    }
}
