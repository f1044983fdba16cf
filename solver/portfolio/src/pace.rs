//! A job's budget in one unit, whether it was given in seconds or in iterations.

use crate::{Parameters, Slot};

/// Turns a budget of iterations into seconds. It is also the first guess of a slot's speed.
pub(crate) const NOMINAL_SPEED: f64 = 100_000.0;
const SHORTEST_SLICE: f64 = 0.01;
/// Longer tasks would lose too much with their workers.
const LONGEST_SLICE: f64 = 10.0;
/// A task takes no more of a plan than this many visits' worth of laying out.
const MOST_VISITS_LAID_OUT: usize = 4_000;
/// A slot is far if its tasks must be this many times as long as the usual one.
const FAR: f64 = 2.5;

/// The state of the budget. Under a budget of iterations its seconds are nominal.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Pace {
    pub(crate) now: f64,
    /// When the search must be done. Swarms may have some time after it, up to `end`.
    pub(crate) total: f64,
    pub(crate) end: f64,
    /// The job's slots, and those that the search can count on to answer promptly.
    pub(crate) share: usize,
    pub(crate) slots: usize,
    /// Iterations a second, of one slot.
    pub(crate) speed: f64,
    /// The round trip of the typical slot.
    pub(crate) round_trip: f64,
    pub(crate) is_repeatable: bool,
}

impl Pace {
    pub(crate) fn left(&self) -> f64 {
        (self.total - self.now).max(0.0)
    }

    /// The iterations for each of so many visits that all slots make in so many seconds.
    pub(crate) fn depth(&self, seconds: f64, visits: usize) -> f64 {
        seconds * self.slots as f64 * self.speed / visits.max(1) as f64
    }
}

/// The iterations after which a longer annealing run would not help.
pub(crate) fn enough_for_a_run(visits: usize) -> f64 {
    ((visits as f64).powi(4) / 800.0).max(1_000.0)
}

/// This depth, or less for a problem so small that less is plenty.
pub(crate) fn within_reach(depth: f64, visits: usize) -> f64 {
    depth.min(enough_for_a_run(visits) / 2.0 / visits as f64)
}

/// A free slot, as a method sees it.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Offer {
    pub(crate) pace: Pace,
    /// The number that the task will have.
    pub(crate) ticket: u64,
    /// How long a task for this slot should be, and how short it may be.
    pub(crate) seconds: f64,
    pub(crate) shortest: f64,
    /// Whether its tasks are too long to keep step with those of other slots.
    pub(crate) is_far: bool,
    pub(crate) can_improve: bool,
    pub(crate) can_price: bool,
}

impl Offer {
    pub(crate) fn new(pace: Pace, ticket: u64, slot: Slot, visits: usize, it: &Parameters) -> Self {
        let longest = (it.longest_slice * pace.end).min(LONGEST_SLICE);
        let laying_out = it.slice_per_visit * visits.min(MOST_VISITS_LAID_OUT) as f64;
        let slice = (it.slice * pace.end).max(laying_out).max(SHORTEST_SLICE);
        let slice = slice.min(enough_for_a_run(visits) / pace.speed);
        let length = |round_trip: f64| slice.max(it.round_trips * round_trip);
        Self {
            pace,
            ticket,
            seconds: length(slot.round_trip).min(longest),
            shortest: (it.round_trips * slot.round_trip).max(laying_out / 4.0).min(longest),
            is_far: length(slot.round_trip) > FAR * length(pace.round_trip),
            can_improve: slot.can_improve,
            can_price: slot.can_price,
        }
    }
}
