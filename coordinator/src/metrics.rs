//! What the coordinator counts and times.

use prometheus_client::metrics::counter::Counter;
use prometheus_client::metrics::family::Family;
use prometheus_client::metrics::histogram::Histogram;
use syncroute_proto::v1::JobState;

const SECONDS: [f64; 12] = [1e-4, 3e-4, 1e-3, 3e-3, 0.01, 0.025, 0.05, 0.1, 0.3, 1.0, 3.0, 10.0];

pub(crate) struct Metrics {
    pub(crate) jobs_ended: Family<[(&'static str, &'static str); 1], Counter>,
    pub(crate) tasks_leased: Counter,
    pub(crate) tasks_lost: Counter,
    pub(crate) event_seconds: Histogram,
    pub(crate) commit_seconds: Histogram,
}

impl Default for Metrics {
    fn default() -> Self {
        let jobs_ended = Family::default();
        for state in ["done", "cancelled", "failed"] {
            drop(jobs_ended.get_or_create(&[("state", state)]));
        }
        Self {
            jobs_ended,
            tasks_leased: Counter::default(),
            tasks_lost: Counter::default(),
            event_seconds: Histogram::new(SECONDS),
            commit_seconds: Histogram::new(SECONDS),
        }
    }
}

impl Metrics {
    #[cfg(test)]
    pub(crate) fn endings(&self, state: &'static str) -> u64 {
        self.jobs_ended.get_or_create(&[("state", state)]).get()
    }

    /// Returns the state's name.
    pub(crate) fn count_ending(&self, state: JobState) -> &'static str {
        let name = match state {
            JobState::Cancelled => "cancelled",
            JobState::Failed => "failed",
            _ => "done",
        };
        self.jobs_ended.get_or_create(&[("state", name)]).inc();
        name
    }
}
