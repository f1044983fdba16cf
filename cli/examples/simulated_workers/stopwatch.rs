//! How long a task takes to arrive once its slot is free and its job has been submitted, and how
//! busy the slots are.
//!
//! Both ends are timed in the simulator, so any delay of its own counts against the coordinator.

use std::collections::HashMap;
use std::ops::Range;
use std::time::{Duration, Instant};

use serde_json::{Value, json};

#[derive(Default)]
pub(crate) struct Stopwatch {
    /// By the name of the job's problem, which is known before the job's id is.
    submitted: HashMap<String, Instant>,
    waits: Vec<Duration>,
    /// Of the tasks that are a slot's first for a job, and so come with its problem.
    first_waits: Vec<Duration>,
    /// By task id: when it ran, or is due to.
    spans: HashMap<u64, Range<Instant>>,
    /// Until then some slots have no job to be busy with.
    last_client_started: Option<Instant>,
    jobs_done: u64,
    improvements: usize,
}

impl Stopwatch {
    pub(crate) fn client_starts(&mut self) {
        self.last_client_started = Some(Instant::now());
    }

    pub(crate) fn submitting(&mut self, job: &str) {
        self.submitted.insert(job.into(), Instant::now());
    }

    pub(crate) fn arrived(&mut self, job: &str, free_since: Instant, is_first: bool) {
        let Some(&submitted) = self.submitted.get(job) else { return };
        let wait = submitted.max(free_since).elapsed();
        self.waits.push(wait);
        self.first_waits.extend(is_first.then_some(wait));
    }

    /// A later note of the same task replaces this one, since it may be cut short.
    pub(crate) fn runs(&mut self, task: u64, began: Instant, length: Duration) {
        self.spans.insert(task, began..began + length);
    }

    pub(crate) fn improved(&mut self, times: usize) {
        self.improvements += times;
    }

    pub(crate) fn job_done(&mut self) {
        self.jobs_done += 1;
    }

    pub(crate) fn report(&mut self) -> Value {
        json!({
            "tasks": self.waits.len(),
            "wait_ms": percentiles(&mut self.waits),
            "first_wait_ms": percentiles(&mut self.first_waits),
            "busy_slots": self.busy_slots(),
            "jobs_done": self.jobs_done,
            "improvements": self.improvements,
        })
    }

    /// The mean since the last client started, with the tasks that are still running.
    fn busy_slots(&self) -> Option<f64> {
        let (from, to) = (self.last_client_started?, Instant::now());
        let overlap = |span: &Range<Instant>| {
            span.end.min(to).saturating_duration_since(span.start.max(from))
        };
        let busy: Duration = self.spans.values().map(overlap).sum();
        Some(busy.as_secs_f64() / (to - from).as_secs_f64())
    }
}

fn percentiles(waits: &mut [Duration]) -> Value {
    waits.sort_unstable();
    let at = |percent: usize| {
        let rank = (waits.len() * percent).div_ceil(100).checked_sub(1)?;
        Some(waits[rank].as_secs_f64() * 1e3)
    };
    json!({ "p50": at(50), "p99": at(99), "max": at(100) })
}
