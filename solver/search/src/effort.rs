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
    /// Whether to cool faster where the clock would run out before the iterations.
    heeds_clock: bool,
}

impl Effort {
    pub fn new(seed: u64, stop: Stop, iterations: Option<u64>) -> Self {
        Self { seed, stop, iterations, heeds_clock: false }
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

    /// An effort of so many iterations, or of what is left if that is less.
    pub(crate) fn portion(&self, iterations: u64, seed: u64) -> Effort {
        let left = self.effort.iterations.map(|most| most.saturating_sub(self.iterations));
        let iterations = Some(iterations.min(left.unwrap_or(u64::MAX)));
        Effort { seed, stop: self.effort.stop.clone(), iterations, heeds_clock: left.is_none() }
    }

    /// An effort of this share of what is left.
    pub(crate) fn share(&self, share: f64, seed: u64) -> Effort {
        let Effort { stop, iterations, heeds_clock, .. } = self.effort;
        let left =
            iterations.map(|most| (share * most.saturating_sub(self.iterations) as f64) as u64);
        let time = stop.time_left().filter(|_| *heeds_clock || left.is_none());
        Effort::new(
            seed,
            time.map_or_else(|| stop.clone(), |it| stop.within(it.mul_f64(share))),
            left,
        )
    }

    /// The share of the budget that is used, from 0 to 1.
    pub(crate) fn progress(&self) -> f64 {
        let Effort { iterations, heeds_clock, .. } = *self.effort;
        let of_work = iterations.map_or(0.0, |most| self.iterations as f64 / most.max(1) as f64);
        let allowed = self.allowed.filter(|_| heeds_clock || iterations.is_none());
        let of_time =
            allowed.map_or(0.0, |it| self.started.elapsed().div_duration_f64(it).min(1.0));
        of_work.max(of_time).min(1.0)
    }
}
