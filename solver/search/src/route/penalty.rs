//! What a route pays for the limits that it breaks.

use super::Totals;
use super::rules::capacity::{self, Curve};
use super::rules::time_windows;

/// The limits that may give way. Every list by limit is in this order.
pub(crate) const LIMITS: [Penalty; 2] = [time_windows::PENALTY, capacity::PENALTY];

/// How a limit's penalty weight behaves. Pairs are for a hot run and a cold one. Weights are in
/// typical legs, for as much of the limit as a typical visit takes.
pub(crate) struct Penalty {
    pub(crate) first: f32,
    /// The share of the time for which a route should break the limit.
    pub(crate) broken_share: [f64; 2],
    pub(crate) is_share_per_visit: bool,
    pub(crate) most_share: f64,
    pub(crate) least: [f64; 2],
    /// Whether a run with a low laxity keeps close to it.
    pub(crate) can_be_strict: bool,
    pub(crate) is_eased_by_links: bool,
}

/// In the problem's units of distance, for a unit of its time and of its load. A large excess load
/// costs more for each unit.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct PenaltyWeights {
    pub time_warp: f32,
    pub excess_load: f32,
}

impl PenaltyWeights {
    pub fn new(time_warp: f32, excess_load: f32) -> Self {
        Self { time_warp, excess_load }
    }

    pub(crate) fn from_fn(of_limit: impl Fn(usize) -> f32) -> Self {
        Self::new(of_limit(0), of_limit(1))
    }

    pub(crate) fn of(self, limit: usize) -> f32 {
        [self.time_warp, self.excess_load][limit]
    }

    /// For a vehicle whose cost counts `rate` times.
    #[inline(always)]
    pub(crate) fn price(self, rate: f32, change: Change) -> f32 {
        let penalties =
            self.time_warp * change.time_warp as f32 + self.excess_load * change.excess_load;
        rate * change.cost as f32 + penalties
    }
}

/// The difference between two routes' totals, ready to be weighted.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Change {
    pub(crate) cost: i32,
    pub(crate) time_warp: i32,
    pub(crate) excess_load: f32,
}

impl Change {
    #[inline(always)]
    pub(crate) fn between(old: Totals<i32>, new: Totals<i32>, curve: Curve) -> Self {
        Self {
            cost: new.cost - old.cost,
            time_warp: new.time_warp - old.time_warp,
            excess_load: curve.weigh(new.excess_load) - curve.weigh(old.excess_load),
        }
    }
}
