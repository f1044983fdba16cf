//! How large a population the budget allows, and the runs that found its members.

use crate::Parameters;
use crate::pace::{Pace, enough_for_a_run};

/// A population grows as this power of the budget.
const GROWTH: f64 = 0.65;
/// Up to this many visits, a member needs the same depth.
const VISITS: f64 = 400.0;
/// However many slots there are, founding leaves the rest of the time for the population.
const MOST_SHARE_FOR_DEPTH: f64 = 0.7;
/// A run is short if the budget has room for this many.
const MANY_RUNS: f64 = 10.0;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Founding {
    pub(super) members: usize,
    /// How many runs there are in all, and how many at once.
    pub(super) runs: usize,
    pub(super) at_once: usize,
    /// Of each run.
    pub(super) slots: usize,
    pub(super) seconds: f64,
    pub(super) depth: f64,
    /// Whether the problem is so small that runs can be repeated many times.
    pub(super) is_short: bool,
}

impl Founding {
    /// For a search that has so many `seconds`, where a run can keep `most_slots` busy.
    pub(super) fn new(
        pace: &Pace,
        seconds: f64,
        visits: usize,
        most_slots: usize,
        it: &Parameters,
    ) -> Self {
        let (depth, enough) =
            (pace.depth(seconds, visits), enough_for_a_run(visits) / visits.max(1) as f64);
        let by_depth =
            (depth / it.depth_per_member / (visits as f64 / VISITS).max(1.0)).powf(GROWTH).round();
        let by_runs = (it.least_founding_share * depth / enough).min(it.most_members as f64 / 2.0);
        let members = (by_depth.max(by_runs) as usize).clamp(1, it.most_members);
        let slots = (pace.slots / members).clamp(1, most_slots);
        let at_once = pace.slots.div_ceil(slots);
        let waves = members.div_ceil(at_once);
        let share = (it.founding_share / (members as f64).sqrt()).max(it.least_founding_share);
        let depth_a_second = slots as f64 * pace.speed / visits.max(1) as f64;
        let deep =
            (it.founding_depth / depth_a_second).min(MOST_SHARE_FOR_DEPTH * seconds / waves as f64);
        let each = (share * seconds / waves as f64).max(deep).min(enough / depth_a_second);
        Self {
            members,
            runs: at_once * waves,
            at_once,
            slots,
            seconds: each,
            depth: each * depth_a_second,
            is_short: depth > MANY_RUNS * enough,
        }
    }
}
