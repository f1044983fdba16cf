//! Measures a job's budget in one unit, whether it was given in seconds or in iterations.

use crate::strategy::Budget;

/// Short rounds cut the plan in more ways; long ones waste less on messages.
const ROUNDS_PER_JOB: f64 = 300.0;
const SHORTEST_ROUND_SECONDS: f64 = 0.02;
const LONGEST_ROUND_SECONDS: f64 = 1.0;
/// Sending and checking a plan takes time in step with its size, and so does laying out its parts.
const ROUND_SECONDS_PER_VISIT: f64 = 4e-5;
/// Even so, a short job must have time for every phase.
const FEWEST_ROUNDS: f64 = 25.0;
/// Turns an iteration budget into nominal seconds. It is also the first guess of a slot's speed.
const NOMINAL_ITERATIONS_PER_SECOND: f64 = 100_000.0;

/// The state of the budget, in seconds that are nominal under an iteration budget.
#[derive(Clone, Copy)]
pub(super) struct Pace {
    pub(super) lanes: usize,
    pub(super) total: f64,
    pub(super) used: f64,
    /// How long a round should take.
    pub(super) round: f64,
    /// Of one slot.
    pub(super) iterations_per_second: f64,
    counts_iterations: bool,
}

impl Pace {
    pub(super) fn new(
        budget: Budget,
        lanes: usize,
        visits: usize,
        iterations_done: u64,
        measured_speed: Option<f64>,
    ) -> Self {
        let nominal =
            |iterations: u64| iterations as f64 / lanes as f64 / NOMINAL_ITERATIONS_PER_SECOND;
        // When the clock is sure to run out first, the iterations are only a cap.
        let is_in_reach = |&most: &u64| budget.time.is_none_or(|time| nominal(most) <= 2.0 * time);
        let iterations = budget.iterations.filter(is_in_reach);
        let (total, used, speed) = match iterations {
            Some(iterations) => (nominal(iterations), nominal(iterations_done), None),
            None => (budget.time.unwrap_or(f64::MAX), budget.used, measured_speed),
        };
        let round = (total / ROUNDS_PER_JOB).clamp(SHORTEST_ROUND_SECONDS, LONGEST_ROUND_SECONDS);
        let worthwhile = (ROUND_SECONDS_PER_VISIT * visits as f64).min(total / FEWEST_ROUNDS);
        let round = round.max(worthwhile).min((total - used).max(0.0));
        let iterations_per_second = speed.unwrap_or(NOMINAL_ITERATIONS_PER_SECOND);
        Self {
            lanes,
            total,
            used,
            round,
            iterations_per_second,
            counts_iterations: iterations.is_some(),
        }
    }

    pub(super) fn left(&self) -> f64 {
        (self.total - self.used).max(0.0)
    }

    /// The limits, in seconds and iterations, of a task that should take so many seconds.
    pub(super) fn limits(&self, seconds: f64) -> (Option<f64>, Option<u64>) {
        if self.counts_iterations {
            (None, Some((seconds * NOMINAL_ITERATIONS_PER_SECOND).round().max(1.0) as u64))
        } else {
            (Some(seconds), None)
        }
    }
}
