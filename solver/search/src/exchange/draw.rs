//! Draws exchanges that have a fair chance of being feasible and useful.

use super::{Exchange, Stretch};
use crate::random::Random;
use crate::state::State;

const NEAREST: usize = 16;
/// How often an exchange for balance starts from the heaviest or the lightest route.
const EXTREME_RATE: f64 = 0.3;
/// How far apart in time the two stretches may lie, in typical durations.
const TIME_JITTER: f64 = 1.5;

/// An exchange that involves `visit`, which is served, or its vehicle's extremes of workload.
pub(crate) fn draw_exchange(state: &State, visit: u32, random: &mut Random) -> Option<Exchange> {
    let instance = state.instance;
    let distance_counts = instance.objective.distance > 0.0;
    if !instance.vehicles_differ() || (distance_counts && random.chance(0.5)) {
        return tails_to_a_neighbour(state, visit, random);
    }
    let mut visit = visit;
    if instance.objective.balance > 0.0 && random.chance(EXTREME_RATE) {
        let route = extreme_route(state, random.chance(0.5))?;
        visit = state.visits_of(route).nth(random.below(state.route(route).len as usize))?;
    }
    let (own, other) = (state.route_of(visit), any_route(state, random)?);
    if own == other {
        return None;
    }
    let whole = |route| Stretch::tail(state, state.start(route));
    let before = state.node(visit).previous();
    let facing = node_at_time(state, other, state.start(other), visit, random);
    Some(Exchange(match random.below(16) {
        0 => [whole(own), whole(other)],
        1..3 => [Stretch::tail(state, before), Stretch::tail(state, facing)],
        3..5 => {
            let head = |route, after| Stretch { before: state.start(route), after };
            [head(own, visit), head(other, state.node(facing).next())]
        }
        _ => {
            let mut after = state.node(visit).next();
            while state.is_visit(after) && random.chance(0.5) {
                after = state.node(after).next();
            }
            let last = node_at_time(state, other, facing, after, random);
            [Stretch { before, after }, Stretch { before: facing, after: state.node(last).next() }]
        }
    }))
}

/// Swaps tails so that a neighbour follows `visit`.
fn tails_to_a_neighbour(state: &State, visit: u32, random: &mut Random) -> Option<Exchange> {
    let neighbours = state.instance.neighbours(visit);
    let neighbour = *neighbours.get(random.below(neighbours.len().min(NEAREST)))?;
    if !state.is_served(neighbour) || state.route_of(neighbour) == state.route_of(visit) {
        return None;
    }
    let cuts = [visit, state.node(neighbour).previous()];
    // Walking the tails is dear, so first see whether each can be reached in time.
    let connects = |from: u32, to: u32| {
        let (tail, to) = (state.node(from), state.node(to).next());
        !state.is_visit(to)
            || tail.earliest() + tail.duration + state.leg(from, to).time <= state.node(to).latest()
    };
    (connects(cuts[0], cuts[1]) && connects(cuts[1], cuts[0]))
        .then(|| Exchange(cuts.map(|cut| Stretch::tail(state, cut))))
}

fn extreme_route(state: &State, heaviest: bool) -> Option<u32> {
    let sign = if heaviest { -1.0 } else { 1.0 };
    let key = |&route: &u32| sign * state.route(route).service;
    state.used_routes().iter().copied().min_by(|a, b| key(a).total_cmp(&key(b)))
}

fn any_route(state: &State, random: &mut Random) -> Option<u32> {
    if random.chance(0.2)
        && let Some(spare) = state.spare_routes(random.below(state.instance.kinds.len())).next()
    {
        return Some(spare);
    }
    let used = state.used_routes();
    used.get(random.below(used.len())).copied()
}

/// From `from` on, the last node of `route` that starts before roughly the time of `mate`.
fn node_at_time(state: &State, route: u32, from: u32, mate: u32, random: &mut Random) -> u32 {
    let jitter = (2.0 * random.unit() - 1.0) * TIME_JITTER * state.instance.typical_duration();
    let time = state.node(mate).earliest() + jitter;
    let earlier = state.between(from, state.end(route));
    earlier.take_while(|&node| state.node(node).earliest() < time).last().unwrap_or(from)
}
