//! Lets the annealing overload vehicles for a while, at a penalty (strategic oscillation).
//!
//! When the fleet is nearly full, almost no move keeps every load within capacity. So each slice
//! of annealing starts with overload cheap and ends with it dear. Whatever happened after the last
//! plan with no overload is undone, and a slice that loses much that way starts the next one dearer.

use crate::random::Random;
use crate::state::State;

/// Penalty weights are for a typical demand's worth of overload, in units of a typical move's cost.
const FIRST_WEIGHT: f64 = 2.0;
const LOWEST_WEIGHT: f64 = 0.3;
const HIGHEST_WEIGHT: f64 = 1_000.0;
/// The factor by which the weight rises over a slice.
const RAMP: f64 = 60.0;
/// A slice has done well if no more than this share of it is undone.
const TOLERABLE_LOSS: f64 = 0.15;
/// What the next slice's weight is multiplied by after one that did well, and one that did not.
const EASING: f64 = 0.93;
const TIGHTENING: f64 = 1.5;

pub(crate) struct OverloadPenalty {
    opening_weight: f64,
    /// Turns a weight into cost per unit of load.
    scale: f64,
}

impl OverloadPenalty {
    /// `None` where capacity is no constraint.
    pub(crate) fn new(state: &State, unit: f64, opening_weight: Option<f64>) -> Option<Self> {
        let instance = state.instance;
        let demand: f64 = instance.visits.iter().map(|visit| visit.demand).sum();
        // An audit of loads allows no excess.
        let is_limited = instance.kinds.iter().any(|kind| kind.capacity < demand)
            && state.rules().is_none_or(|rules| rules.loads.is_none());
        let scale = unit * instance.visits.len() as f64 / demand;
        let opening_weight = opening_weight
            .filter(|weight| weight.is_finite())
            .unwrap_or(FIRST_WEIGHT)
            .clamp(LOWEST_WEIGHT, HIGHEST_WEIGHT);
        (is_limited && scale.is_normal()).then_some(Self { opening_weight, scale })
    }

    /// The cost of a unit of overload, at a `progress` from 0 to 1 through the slice.
    pub(crate) fn weight_at(&self, progress: f64) -> f64 {
        self.scale * self.opening_weight * RAMP.powf(progress)
    }

    /// The opening weight for the next slice, after the share `lost` of this one was undone.
    pub(crate) fn next_opening_weight(&self, lost: f64) -> f64 {
        self.opening_weight * if lost <= TOLERABLE_LOSS { EASING } else { TIGHTENING }
    }
}

/// A visit on an overloaded route, if there is one.
pub(crate) fn overloaded_visit(state: &State, random: &mut Random) -> Option<u32> {
    let mut overloaded = state.used_routes().iter().filter(|&&route| state.route(route).room < 0.0);
    let route = *overloaded.nth(random.below(state.totals().overloaded_routes))?;
    state.visits_of(route).nth(random.below(state.route(route).len as usize))
}
