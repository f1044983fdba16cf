//! How long a method may run.

use std::time::{Duration, Instant};

use syncroute_model::Stop;

/// A seed and a budget. With `iterations` alone the outcome is the same on every run.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Effort {
    pub seed: u64,
    pub stop: Stop,
    pub iterations: Option<u64>,
}

impl Effort {
    pub fn new(seed: u64, stop: Stop, iterations: Option<u64>) -> Self {
        Self { seed, stop, iterations }
    }
}

/// Counts work against an [`Effort`].
pub(crate) struct Meter<'a> {
    effort: &'a Effort,
    started: Instant,
    allowed: Option<Duration>,
    pub(crate) iterations: u64,
}

impl<'a> Meter<'a> {
    pub(crate) fn new(effort: &'a Effort) -> Self {
        Self { effort, started: Instant::now(), allowed: effort.stop.time_left(), iterations: 0 }
    }

    /// Reads the clock.
    pub(crate) fn is_spent(&self) -> bool {
        self.effort.iterations.is_some_and(|most| self.iterations >= most)
            || self.effort.stop.fired()
    }

    /// Whether the iteration under way must be cut short. Reads the clock.
    pub(crate) fn is_stopped(&self) -> bool {
        self.effort.stop.fired()
    }

    /// How many iterations, up to `wanted`, may run before the next look at the clock.
    pub(crate) fn next_batch(&mut self, wanted: u64) -> Option<u64> {
        let left =
            self.effort.iterations.map_or(wanted, |most| most.saturating_sub(self.iterations));
        let batch = (!self.is_spent()).then_some(left.min(wanted))?;
        self.iterations += batch;
        Some(batch)
    }

    /// The share of the budget that is used, from 0 to 1.
    pub(crate) fn progress(&self) -> f64 {
        let share = match (self.effort.iterations, self.allowed) {
            (Some(most), _) => self.iterations as f64 / most.max(1) as f64,
            (None, Some(allowed)) => self.started.elapsed().div_duration_f64(allowed),
            (None, None) => 0.0,
        };
        share.min(1.0)
    }
}
