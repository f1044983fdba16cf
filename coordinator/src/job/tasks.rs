//! A job's tasks: leasing them, and what follows when they end, fail or are lost.

use std::time::Duration;

use syncroute_model::mix_seed;
use syncroute_proto::v1;
use syncroute_proto::v1::task_ended::Outcome;

use super::Job;
use super::assignment::Assignment;
use crate::strategy::Budget;

/// Work that fails this often fails its job.
const MOST_FAILURES: u32 = 3;
const MOST_KINDS_OF_HARDWARE: usize = 16;

impl Job {
    /// Whether the next task to be leased may be one that kills workers.
    pub(crate) fn is_next_suspect(&self) -> bool {
        self.retries.front().is_some_and(Assignment::is_suspect)
    }

    /// Leases the next piece of work, if there is any, to a job that may hold `share` slots.
    pub(crate) fn lease(&mut self, task_id: u64, share: usize, hardware: &str) -> Option<v1::Task> {
        let budget = Budget {
            slots: share,
            share,
            time: self.time.map(|time| time.as_secs_f64()),
            used: self.used.as_secs_f64(),
            iterations: self.iterations_allowed,
        };
        let mut assignment = self.next_assignment(budget)?;
        assignment.attempt += 1;
        let draft = &assignment.draft;
        let grace = self.grace().as_secs_f64();
        let task = v1::Task {
            id: task_id,
            attempt: assignment.attempt,
            job_id: self.id.clone(),
            problem_hash: self.board.subject.hash.clone(),
            seed: mix_seed(mix_seed(self.seed, assignment.method as u64), draft.ticket),
            seconds: draft
                .seconds
                .into_iter()
                .chain(budget.time_left().map(|left| left + grace))
                .reduce(f64::min),
            iterations: draft.iterations,
            work: Some(draft.work.clone()),
        };
        self.leased.insert(task_id, assignment);
        if !hardware.is_empty()
            && self.hardware.len() < MOST_KINDS_OF_HARDWARE
            && !self.hardware.contains(hardware)
        {
            self.hardware.insert(hardware.into());
        }
        self.revision += 1;
        Some(task)
    }

    fn next_assignment(&mut self, budget: Budget) -> Option<Assignment> {
        if !self.retries.is_empty() {
            let now = self.clock_read;
            return self.retries.pop_front_if(|retry| retry.not_before.is_none_or(|at| now >= at));
        }
        let held: Vec<_> = self.leased.values().map(|assignment| assignment.method).collect();
        let next = self.guarded(|job| job.strategy.next_task(&job.board, budget, &held))?;
        next.map(|(method, draft)| Assignment::new(method, draft))
    }

    /// Does nothing if the lease has already ended.
    pub(crate) fn task_ended(&mut self, ended: v1::TaskEnded) {
        let Some(mut assignment) = self.leased.remove(&ended.task_id) else { return };
        self.iterations = self.iterations.saturating_add(ended.iterations);
        let unknown = || Outcome::Failure("its outcome is of an unknown kind".into());
        match ended.outcome.unwrap_or_else(unknown) {
            Outcome::Failure(cause) if !assignment.draft.is_optional => {
                tracing::warn!(job = self.id, ?cause, "a task failed");
                assignment.failures += 1;
                if assignment.failures >= MOST_FAILURES {
                    self.give_up(assignment, &format!("failed {MOST_FAILURES} times: {cause}"));
                } else {
                    self.retries.push_back(assignment);
                }
            }
            outcome => self.conclude(&assignment, outcome, ended.iterations),
        }
    }

    /// The work is leased again. `died_after` is the task's age, unless its worker left on purpose.
    pub(crate) fn task_lost(&mut self, task_id: u64, died_after: Option<Duration>) {
        let Some(mut assignment) = self.leased.remove(&task_id) else { return };
        let (improvements, now) = (self.board.history().len(), self.clock_read);
        if let Some(dead) = died_after.and_then(|age| assignment.note_loss(age, improvements, now))
        {
            let cause = format!(
                "was given up, as {dead} workers in a row died or froze while running it; \
                 they may need more memory"
            );
            self.give_up(assignment, &cause);
        } else {
            self.retries.push_back(assignment);
        }
    }

    fn give_up(&mut self, assignment: Assignment, cause: &str) {
        let cause = format!("{} {cause}", assignment.draft.doing);
        if assignment.draft.is_optional {
            tracing::warn!(job = self.id, ?cause, "the job goes on without a task");
            self.conclude(&assignment, Outcome::Failure(cause), 0);
        } else {
            self.guarded(|job| job.fail(cause));
        }
    }

    fn conclude(&mut self, assignment: &Assignment, outcome: Outcome, iterations: u64) {
        let (method, ticket) = (assignment.method, assignment.draft.ticket);
        self.revision += 1;
        self.guarded(|job| {
            job.strategy.task_ended(method, ticket, outcome, iterations, &mut job.board)
        });
    }

    /// Whether a task should be told to hand in what it has.
    pub(crate) fn has_no_use_for(&self, task_id: u64) -> bool {
        self.leased.get(&task_id).is_none_or(|Assignment { method, draft, .. }| {
            !self.is_working() || self.strategy.is_pointless(*method, draft.ticket, &self.board)
        })
    }

    /// Whether a task's outcome still counts if it is cut short.
    pub(crate) fn can_spare(&self, task_id: u64) -> bool {
        self.leased.get(&task_id).is_some_and(|assignment| assignment.draft.seconds.is_some())
    }
}
