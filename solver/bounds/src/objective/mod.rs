//! A floor under the weighted objective, from relaxations that are quick at any size.

mod assignment;
mod balance;
mod distance;
mod nearest;
mod preference;

use syncroute_model::Problem;

pub(crate) use balance::balance_floor;

/// No complete plan has a lower objective. Each of its terms is bounded by itself.
pub fn objective_floor(problem: &Problem) -> f64 {
    let weights = problem.objective;
    let term = |weight: f64, floor: fn(&Problem) -> f64| {
        if weight > 0.0 && !problem.visits.is_empty() { weight * floor(problem) } else { 0.0 }
    };
    term(weights.distance, distance::distance_floor)
        + term(weights.preference, preference::preference_floor)
        + term(weights.balance, balance_floor)
}
