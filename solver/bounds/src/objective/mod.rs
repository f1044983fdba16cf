//! A floor under the weighted objective, from relaxations that are quick at any size.

mod assignment;
mod balance;
mod distance;
mod nearest;
mod preference;

use syncroute_model::{Problem, Stop};

pub(crate) use balance::balance_floor;

/// No complete plan has a lower objective. Each of its terms is bounded by itself.
pub fn objective_floor(problem: &Problem) -> f64 {
    objective_floor_until(problem, &Stop::default())
}

/// The same, but weaker if `stop` fires.
pub fn objective_floor_until(problem: &Problem, stop: &Stop) -> f64 {
    let weights = problem.objective;
    let term = |weight: f64, floor: &dyn Fn() -> f64| {
        if weight > 0.0 && !problem.visits.is_empty() { weight * floor() } else { 0.0 }
    };
    term(weights.distance, &|| distance::distance_floor(problem, stop))
        + term(weights.preference, &|| preference::preference_floor(problem))
        + term(weights.balance, &|| balance_floor(problem))
}
