//! Set covering: the best plan that can be put together from known routes (Afifi, 2014, 3.2).

mod choice;
mod doubles;
mod prices;

use syncroute_model::{Plan, Problem, Route, Stop, check};

use choice::Candidates;
use prices::Prices;

/// The share of the time in which routes are chosen. The rest is for visits served twice.
const CHOOSING_SHARE: f64 = 0.85;

/// A complete plan that beats `incumbent`, made of its routes and of `routes`, if one is found.
///
/// Routes that break a rule are ignored. They are priced one by one, so links and balance play no
/// part in the choice. With no deadline in `stop`, the outcome is the same on every run.
pub fn cover(problem: &Problem, incumbent: &Plan, routes: &[Route], stop: &Stop) -> Option<Plan> {
    let known = check(problem, incumbent);
    if !known.is_feasible() || problem.features().declined_by(crate::support::of_covering).is_some()
    {
        return None;
    }
    let prices = Prices::new(problem, &known.plan);
    let candidates = Candidates::new(&prices, &known, routes);
    let choosing = part_of(stop, CHOOSING_SHARE);
    let finish = |chosen: Vec<&Route>| {
        let found = check(problem, &doubles::remove(&prices, &chosen, stop)?);
        let is_better = problem.objective.compare(&found.cost, &known.cost).is_lt();
        (found.is_complete() && is_better).then_some(found.plan)
    };
    if !problem.objective.fleet_first || !known.is_complete() {
        return finish(candidates.choose(problem.fleet_size(), &choosing)?);
    }
    // A limit on the routes gives a far tighter relaxation than a large cost for each.
    let vehicles = known.cost.vehicles;
    let smaller = candidates.choose(vehicles.checked_sub(1)?, &part_of(&choosing, 0.5));
    smaller.and_then(finish).or_else(|| finish(candidates.choose(vehicles, &choosing)?))
}

fn part_of(stop: &Stop, share: f64) -> Stop {
    stop.time_left().map_or_else(|| stop.clone(), |left| stop.within(left.mul_f64(share)))
}
