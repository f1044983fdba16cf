//! A lower bound on the weighted objective, from relaxations that are quick at any size.

mod assignment;
mod balance;
mod distance;
mod nearest;
mod preference;
mod radial;

use syncroute_model::{Problem, Stop};

use crate::support::{declined, of_the_quick_bound};
pub(crate) use balance::balance_bound;

/// No complete plan has a lower objective. Each of its terms is bounded by itself.
/// It is weaker if `stop` fires, and minus infinity for a problem that it declines.
pub fn quick_bound(problem: &Problem, stop: &Stop) -> f64 {
    if declined(problem, of_the_quick_bound).is_some() {
        return f64::NEG_INFINITY;
    }
    weighted(problem, &|| distance::distance_bound(problem, stop))
}

fn weighted(problem: &Problem, distance: &dyn Fn() -> f64) -> f64 {
    let weights = problem.objective;
    let term = |weight: f64, bound: &dyn Fn() -> f64| {
        if weight > 0.0 && !problem.visits.is_empty() { weight * bound() } else { 0.0 }
    };
    term(weights.distance, distance)
        + term(weights.preference, &|| preference::preference_bound(problem))
        + term(weights.balance, &|| balance_bound(problem))
}

/// A bound on the objective, from one on distance.
pub(crate) fn objective_from_distance(problem: &Problem, distance: f64) -> f64 {
    weighted(problem, &|| distance::rounded_up(problem, distance))
}
