//! Lets the annealing overload vehicles for a while, at a price.
//!
//! When the fleet is nearly full, almost no move keeps every load within capacity. The price rises
//! while the plan is overloaded and falls while it is not, so the walk keeps coming back.

use crate::random::Random;
use crate::state::State;

/// The first price of a typical demand's worth of overload, in units of a typical move's cost.
const FIRST_PRICE: f64 = 3.0;
/// The factor by which the price rises in a step that ends overloaded.
const RISE: f64 = 1.002;
/// The share of steps that should end with no overload.
const FEASIBLE_SHARE: f64 = 0.2;
/// The price stays within this factor of the first.
const PRICE_RANGE: f64 = 10.0;

pub(crate) struct OverloadPricing {
    first_price: f64,
    fall: f64,
}

impl OverloadPricing {
    /// `None` where capacity is no constraint.
    pub(crate) fn start(state: &mut State, unit: f64) -> Option<Self> {
        let instance = state.instance;
        let demand: f64 = instance.visits.iter().map(|visit| visit.demand).sum();
        let is_limited = instance.kinds.iter().any(|kind| kind.capacity < demand);
        let first_price = FIRST_PRICE * unit * instance.visits.len() as f64 / demand;
        (is_limited && first_price.is_normal()).then(|| {
            state.overload_price = first_price;
            Self { first_price, fall: RISE.powf(1.0 - 1.0 / FEASIBLE_SHARE) }
        })
    }

    #[inline]
    pub(crate) fn adjust(&self, state: &mut State) {
        let factor = if state.is_overloaded() { RISE } else { self.fall };
        let price = state.overload_price * factor;
        state.overload_price = price
            .clamp(self.first_price / PRICE_RANGE, self.first_price * PRICE_RANGE * PRICE_RANGE);
    }
}

/// A visit on an overloaded route, if there is one.
pub(crate) fn overloaded_visit(state: &State, random: &mut Random) -> Option<u32> {
    let mut overloaded = state.used_routes().iter().filter(|&&route| state.route(route).room < 0.0);
    let route = *overloaded.nth(random.below(state.totals().overloaded_routes))?;
    state.visits_of(route).nth(random.below(state.route(route).len as usize))
}
