//! A job's tasks: leasing them, and what follows when they end, fail or are lost.

use std::time::Duration;

use syncroute_portfolio::{Ended, Slot};
use syncroute_proto::v1;
use syncroute_proto::v1::task_ended::Outcome;

use super::assignment::Assignment;
use super::{Job, findings, wire};

/// Work that must be done and fails this often fails its job.
const MOST_FAILURES: u32 = 3;
/// So do this many other tasks that fail or kill their workers, one after another.
const MOST_SETBACKS: u32 = 20;
const MOST_KINDS_OF_HARDWARE: usize = 16;

impl Job {
    fn next_retry(&self) -> Option<usize> {
        self.retries
            .iter()
            .position(|retry| retry.not_before.is_none_or(|at| self.clock_read >= at))
    }

    /// Whether the next task to be leased may be one that kills workers.
    pub(crate) fn is_next_suspect(&self) -> bool {
        self.next_retry().is_some_and(|at| self.retries[at].is_suspect())
    }

    /// Leases the next piece of work, if there is any, to a job that may hold `share` slots.
    pub(crate) fn lease(
        &mut self,
        task_id: u64,
        share: usize,
        slot: Slot,
        hardware: &str,
    ) -> Option<v1::Task> {
        let mut assignment = self.next_assignment(share, slot)?;
        assignment.attempt += 1;
        let time_left =
            self.time.map(|time| (time.saturating_sub(self.used) + self.grace()).as_secs_f64());
        let task = v1::Task {
            id: task_id,
            attempt: assignment.attempt,
            job_id: self.id.clone(),
            problem_hash: self.subject.hash.clone(),
            seed: assignment.task.seed,
            seconds: assignment.task.seconds.into_iter().chain(time_left).reduce(f64::min),
            iterations: assignment.task.iterations,
            work: Some(wire::work(&assignment.task.work, &self.settings)),
        };
        self.leased.insert(task_id, assignment);
        self.last_leased = task_id;
        if !hardware.is_empty()
            && self.hardware.len() < MOST_KINDS_OF_HARDWARE
            && !self.hardware.contains(hardware)
        {
            self.hardware.insert(hardware.into());
        }
        self.revision += 1;
        Some(task)
    }

    /// Whether only workers that can improve plans may take its tasks.
    pub(crate) fn is_faithful(&self) -> bool {
        self.settings.faithful
    }

    fn next_assignment(&mut self, share: usize, slot: Slot) -> Option<Assignment> {
        let assignment = match self.next_retry() {
            Some(at) => self.retries.remove(at)?,
            // What killed workers before there was a plan would most likely kill them in any task.
            None if !self.retries.is_empty() && self.board().best().is_none() => return None,
            None => Assignment::new(self.guarded(|job| job.portfolio.next_task(share, slot))??),
        };
        if slot.can_improve || !(self.is_faithful() || wire::needs_ability(&assignment.task.work)) {
            return Some(assignment);
        }
        // Under a budget of iterations the plan depends on it, so it waits for a worker that can.
        self.retries.push_front(assignment);
        None
    }

    /// Does nothing if the lease has already ended.
    pub(crate) fn task_ended(&mut self, ended: v1::TaskEnded) {
        let Some(mut assignment) = self.leased.remove(&ended.task_id) else { return };
        let (iterations, seconds) = (ended.iterations, ended.seconds());
        self.iterations = self.iterations.saturating_add(iterations);
        let unknown = || Outcome::Failure("its outcome is of an unknown kind".into());
        match ended.outcome.unwrap_or_else(unknown) {
            Outcome::Failure(cause) if assignment.task.is_optional => {
                tracing::warn!(job = self.id, ?cause, "the job goes on without a task that failed");
                self.conclude(&assignment, Ended { seconds, ..Ended::default() });
                self.note_setback(ended.task_id, &format!("failed: {cause}"));
            }
            Outcome::Failure(cause) => {
                tracing::warn!(job = self.id, ?cause, "a task failed");
                assignment.failures += 1;
                if assignment.failures >= MOST_FAILURES {
                    self.give_up(assignment, &format!("failed {MOST_FAILURES} times: {cause}"));
                } else {
                    self.retries.push_back(assignment);
                }
            }
            outcome => {
                self.setbacks = (0, 0);
                let (timed_plans, outcome) =
                    (findings::timed_plans(&outcome), wire::outcome(outcome));
                self.conclude(&assignment, Ended { outcome, timed_plans, iterations, seconds });
            }
        }
    }

    /// `died_after` is the task's age, unless its worker left on purpose.
    pub(crate) fn task_lost(&mut self, task_id: u64, died_after: Option<Duration>) {
        let Some(mut assignment) = self.leased.remove(&task_id) else { return };
        let (improvements, now) = (self.board().history().len(), self.clock_read);
        if !assignment.task.is_kept {
            self.conclude(&assignment, Ended::default());
            if died_after.is_some() {
                self.note_setback(
                    task_id,
                    "were lost with their workers, which may need more memory",
                );
            }
        } else if let Some(dead) =
            died_after.and_then(|age| assignment.note_loss(age, improvements, now))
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

    /// Tasks that were out at the same time count once, as their workers may have died together.
    fn note_setback(&mut self, task_id: u64, cause: &str) {
        let (count, last_counted) = self.setbacks;
        if task_id > last_counted {
            self.setbacks = (count + 1, self.last_leased);
            if count + 1 >= MOST_SETBACKS {
                self.guarded(|job| job.fail(format!("{MOST_SETBACKS} tasks in a row {cause}")));
            }
        }
    }

    fn give_up(&mut self, assignment: Assignment, cause: &str) {
        let cause = format!("{} {cause}", assignment.task.doing);
        if assignment.task.is_optional {
            tracing::warn!(job = self.id, ?cause, "the job goes on without a task");
            self.conclude(&assignment, Ended::default());
        } else {
            self.guarded(|job| job.fail(cause));
        }
    }

    fn conclude(&mut self, assignment: &Assignment, ended: Ended) {
        self.revision += 1;
        self.guarded(|job| job.portfolio.task_ended(assignment.task.number, ended));
    }

    /// Whether a task should be told to hand in what it has.
    pub(crate) fn has_no_use_for(&self, task_id: u64) -> bool {
        let is_pointless = |it: &Assignment| self.portfolio.has_no_use_for(it.task.number);
        !self.is_working() || self.leased.get(&task_id).is_none_or(is_pointless)
    }

    /// Whether a task's outcome still counts if it is cut short.
    pub(crate) fn can_spare(&self, task_id: u64) -> bool {
        self.leased.get(&task_id).is_some_and(|assignment| assignment.task.seconds.is_some())
    }
}
