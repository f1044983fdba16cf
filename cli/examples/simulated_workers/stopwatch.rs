//! How long a task takes to arrive once there is both a free slot and work for it.
//!
//! A job anneals in rounds, so a round's work appears when the last task of the round before is
//! handed in. A job's other work appears when it is submitted. Both ends are timed in the
//! simulator, so any delay of its own counts against the coordinator.

use std::collections::HashMap;
use std::time::{Duration, Instant};

use serde_json::{Value, json};
use syncroute_proto::v1::Task;
use syncroute_proto::v1::task::Work;

use crate::pretend::cooling;

#[derive(Default)]
pub(crate) struct Stopwatch {
    /// By the name of the job's problem, which is known before the job's id is.
    jobs: HashMap<String, Timeline>,
    waits: Vec<Duration>,
    /// Of the tasks that are a slot's first for a job, and so come with its problem.
    first_waits: Vec<Duration>,
    busy: Duration,
    jobs_done: u64,
    improvements: usize,
}

struct Timeline {
    submitted: Instant,
    /// The stretch of cooling that the latest round covers, which tells rounds apart.
    round: Option<[f64; 2]>,
    round_appeared: Instant,
    last_hand_in: Instant,
}

impl Stopwatch {
    pub(crate) fn submitting(&mut self, job: &str) {
        let now = Instant::now();
        let timeline =
            Timeline { submitted: now, round: None, round_appeared: now, last_hand_in: now };
        self.jobs.insert(job.into(), timeline);
    }

    pub(crate) fn arrived(&mut self, job: &str, task: &Task, free_since: Instant, is_first: bool) {
        let Some(timeline) = self.jobs.get_mut(job) else { return };
        let appeared = match cooling(task) {
            round @ Some(_) => {
                if timeline.round != round {
                    (timeline.round, timeline.round_appeared) = (round, timeline.last_hand_in);
                }
                timeline.round_appeared
            }
            None => timeline.submitted,
        };
        let wait = appeared.max(free_since).elapsed();
        self.waits.push(wait);
        self.first_waits.extend(is_first.then_some(wait));
    }

    pub(crate) fn handing_in(&mut self, job: &str, task: &Task, worked: Duration) {
        self.busy += worked;
        if let Some(timeline) = self.jobs.get_mut(job)
            && (cooling(task).is_some() || matches!(task.work, Some(Work::Construct(_))))
        {
            timeline.last_hand_in = Instant::now();
        }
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
            "busy_seconds": self.busy.as_secs_f64(),
            "jobs_done": self.jobs_done,
            "improvements": self.improvements,
        })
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
