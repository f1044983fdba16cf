//! Chooses routes that lie together, to be worked on apart from the rest of their plan.

use rand::RngExt;
use rand_xoshiro::Xoshiro256PlusPlus;
use syncroute_model::{Problem, Route};
use syncroute_search::Links;

/// A route's distance from a place is judged by about this many of its visits.
const SAMPLES: usize = 6;

/// The most visits that a task with penalties takes. Up to this many, the plan is taken whole
/// where the slack that is needed may lie anywhere.
pub(crate) const MOST_VISITS_WHOLE: usize = 2_000;

pub(crate) fn random_visit(route: &Route, random: &mut Xoshiro256PlusPlus) -> usize {
    route.visits[random.random_range(0..route.visits.len())]
}

/// The mean distance from a visit to a route's. It needs no coordinates.
pub(crate) fn remoteness(problem: &Problem, pole: usize, route: &Route) -> f64 {
    let place = |visit: usize| problem.visits[visit].location;
    let samples = route.visits.iter().step_by(route.visits.len().div_ceil(SAMPLES).max(1));
    let count = samples.len() as f64;
    samples.map(|&visit| problem.distance(place(pole), place(visit))).sum::<f64>() / count
}

/// Sorts numbered routes, that of `pole` first and then the nearest to it, and says how many hold
/// so many `visits`. A route seems so many times nearer as its number's `pull` says.
pub(crate) fn nearest(
    problem: &Problem,
    routes: &mut [(usize, &Route)],
    pole: usize,
    visits: usize,
    pull: impl Fn(usize) -> f64,
) -> usize {
    // Distances are not negative, so their bits sort as they do.
    routes.sort_by_cached_key(|&(number, route)| {
        (!route.visits.contains(&pole), (remoteness(problem, pole, route) / pull(number)).to_bits())
    });
    let mut held = 0;
    let is_needed = |(_, route): &&(usize, &Route)| {
        held += route.visits.len();
        held - route.visits.len() / 2 <= visits
    };
    routes.iter().take_while(is_needed).count().max(1).min(routes.len())
}

pub(crate) fn load(problem: &Problem, visits: &[usize]) -> f64 {
    visits.iter().map(|&visit| problem.visits[visit].demand).sum()
}

pub(crate) fn room(problem: &Problem, route: &Route) -> f64 {
    problem.vehicles[route.vehicle].capacity - load(problem, &route.visits)
}

/// Adds the roomiest of the other routes to the first `count`, until they have so much room between
/// them or hold the `most` visits. Returns their number.
pub(crate) fn with_room(
    problem: &Problem,
    routes: &mut [(usize, &Route)],
    count: usize,
    wanted: f64,
    most: usize,
) -> usize {
    let mut found: f64 = routes[..count].iter().map(|(_, route)| room(problem, route)).sum();
    if found >= wanted {
        return count;
    }
    let mut visits: usize = routes[..count].iter().map(|(_, route)| route.visits.len()).sum();
    let others = &mut routes[count..];
    others.sort_by_cached_key(|(_, it)| std::cmp::Reverse(room(problem, it).max(0.0).to_bits()));
    let is_needed = |(_, route): &&(usize, &Route)| {
        let (is_short, own) = (found < wanted, room(problem, route));
        (found, visits) = (found + own, visits + route.visits.len());
        is_short && own > 0.0 && visits <= most
    };
    count + others.iter().take_while(is_needed).count()
}

/// By kind, the vehicles that are free for a part beside these other routes.
pub(crate) fn vehicles_beside<'a>(
    problem: &Problem,
    others: impl Iterator<Item = &'a Route>,
) -> Vec<usize> {
    let mut vehicles: Vec<_> = problem.vehicles.iter().map(|vehicle| vehicle.count).collect();
    others.for_each(|it| vehicles[it.vehicle] = vehicles[it.vehicle].saturating_sub(1));
    vehicles
}

/// The visits of a part that are linked to others, each with the start that it must keep.
pub(crate) fn pins(links: &Links, part: &[usize], starts: &[Option<f64>]) -> Vec<(usize, f64)> {
    let mut is_inside = vec![false; starts.len()];
    part.iter().for_each(|&visit| is_inside[visit] = true);
    let tied = part.iter().copied().filter(|&visit| links.is_tied(visit, |other| is_inside[other]));
    linked_starts(links, tied, starts)
}

/// The starts of those visits that have links.
pub(crate) fn linked_starts(
    links: &Links,
    visits: impl Iterator<Item = usize>,
    starts: &[Option<f64>],
) -> Vec<(usize, f64)> {
    let linked = visits.filter(|&visit| links.is_tied(visit, |_| false));
    linked.filter_map(|visit| Some((visit, starts[visit]?))).collect()
}
