//! A lower bound on the weighted objective, from relaxations that are quick at any size.

mod assignment;
mod balance;
mod distance;
mod fixed;
mod nearest;
mod preference;
mod radial;

use syncroute_model::{Problem, Stop, Visit};

use crate::loads::{fleet, required};
use crate::preprocess::{drift, lags, relaxation};
pub(crate) use balance::balance_bound;

/// No complete plan has a lower objective. Each of its terms is bounded by itself.
/// It is weaker if `stop` fires.
pub fn quick_bound(problem: &Problem, stop: &Stop) -> f64 {
    let problem = &*relaxation(problem);
    weighted(problem, &|| distance::distance_bound(problem, stop))
}

/// Lateness, waiting, overtime and changes count as 0.
fn weighted(problem: &Problem, distance: &dyn Fn() -> f64) -> f64 {
    let weights = problem.objective;
    let term = |weight: f64, bound: &dyn Fn() -> f64| {
        if weight > 0.0 && !problem.visits.is_empty() { weight * bound() } else { 0.0 }
    };
    term(distance_weight(problem), distance)
        + term(weights.preference, &|| preference::preference_bound(problem))
        + term(weights.balance, &|| balance_bound(problem))
        + term(weights.duration, &|| service_time(problem))
        + fixed::fixed_cost_bound(problem)
}

/// A bound on a relaxation's objective, from one on its distance and the prizes that it loses.
pub(crate) fn objective_from_distance(problem: &Problem, distance: f64) -> f64 {
    weighted(problem, &|| distance::rounded_up(problem, distance))
}

/// The least that a unit of distance adds to the objective.
fn distance_weight(problem: &Problem) -> f64 {
    problem.objective.distance * fleet(problem).map(|it| it.distance_cost).fold(f64::MAX, f64::min)
}

/// By visit: the distance that costs no more than leaving it out does, which is endless unless it is
/// optional. Bounds on distance count it for each visit that a plan leaves out.
pub(crate) fn prizes_as_distance(problem: &Problem) -> Vec<f64> {
    let weight = distance_weight(problem);
    let distance = |prize: f64| if weight > 0.0 { prize / weight } else { 0.0 };
    problem.visits.iter().map(|visit: &Visit| visit.prize.map_or(f64::INFINITY, distance)).collect()
}

/// Less what the checker forgives.
fn service_time(problem: &Problem) -> f64 {
    let total: f64 = required(problem).map(|visit| visit.duration).sum();
    let opens = problem
        .visits
        .iter()
        .map(|it| it.window.open)
        .chain(fleet(problem).map(|it| it.shift.open));
    let waits: f64 = lags(problem).map(|(_, _, lag)| lag.max(0.0)).sum();
    (total - drift(problem, total + waits + opens.fold(0.0, f64::max))).max(0.0)
}
