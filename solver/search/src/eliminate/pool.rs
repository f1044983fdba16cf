//! The ejection pool of Nagata and Bräysy (2009): insert, else squeeze, else eject and shake.

use super::Attempt;
use super::ejection::best_ejection;
use super::moves::Move;
use super::squeeze::Squeezer;
use super::tours::Tours;
use crate::cooling::temperature_unit;
use crate::random::Random;
use crate::state::{NOWHERE, State};

const SHAKE_TRIALS: usize = 1_000;
const SHAKE_NEIGHBOURS: usize = 40;
/// What a step that ejects and shakes counts as, in iterations of ruin and recreate.
const EJECTION_ITERATIONS: u64 = 30;
/// In units of a typical arc.
const SHAKE_TEMPERATURE: f64 = 0.3;
/// The share of the shaking that is done around the next visit to be placed.
const LOCAL_SHAKE_RATE: f64 = 0.3;

/// Linked visits are pinned in time here, so all must be served already, and it must follow from
/// their times alone that partners are on different vehicles.
pub(super) fn can_run(state: &State) -> bool {
    let links = &state.instance.links;
    (0..state.instance.visits.len() as u32).all(|visit| {
        links.of(visit).is_empty()
            || (state.is_served(visit)
                && (links.rivals(visit).is_empty() || state.node(visit).duration > 0.0))
    })
}

/// Runs until the plan is complete, or the meter reaches `until` or is spent.
pub(super) fn run(state: &mut State, attempt: &mut Attempt, until: u64) {
    let instance = state.instance;
    let Attempt { failures, fewest_unserved, meter, random } = attempt;
    let mut tours = Tours::of(state);
    let mut pool: Vec<_> =
        (0..instance.visits.len() as u32).filter(|&visit| !state.is_served(visit)).collect();
    random.shuffle(&mut pool);
    let mut squeezer = Squeezer::new();
    let temperature = SHAKE_TEMPERATURE * temperature_unit(state) / instance.distance_weight;
    while meter.iterations < until && meter.next_batch(1).is_some() {
        let Some(visit) = pool.pop() else { break };
        if let Some(after) = feasible_position(&tours, visit, random) {
            tours.insert(visit, after);
        } else if !squeezer.squeeze(&mut tours, visit, random) {
            failures[visit as usize] = failures[visit as usize].saturating_add(1);
            let (ejection, steps) = best_ejection(&tours, visit, failures, random);
            meter.iterations += EJECTION_ITERATIONS + steps / 500;
            if let Some(ejection) = ejection {
                let route = tours.label(ejection.after).route;
                tours.insert(visit, ejection.after);
                tours.tours[route as usize].nodes.retain(|node| !ejection.ejected().contains(node));
                tours.refresh(route);
                ejection.ejected().iter().for_each(|&ejected| tours.mark_unserved(ejected));
                pool.extend(ejection.ejected());
            } else {
                pool.insert(0, visit);
            }
            shake(
                &mut tours,
                pool[pool.len().saturating_sub(1)..].first().copied().unwrap_or(visit),
                temperature,
                random,
            );
        }
        *fewest_unserved = pool.len().min(*fewest_unserved);
    }
    // The state has the last word on feasibility.
    if let Some(mut moved) = State::of_plan(instance, &tours.to_plan()) {
        moved.route_limit = state.route_limit;
        *state = moved;
    }
}

/// The cheapest feasible position, give or take.
fn feasible_position(tours: &Tours, visit: u32, random: &mut Random) -> Option<u32> {
    let own = tours.label(visit);
    let mut best = (f64::INFINITY, None);
    for (tour, route) in tours.tours.iter().zip(0..) {
        if tours.label(tour.nodes[0]).load_after + own.demand > tour.capacity
            || !tours.is_able(route, visit)
        {
            continue;
        }
        for arc in
            tour.nodes.windows(2).filter(|arc| tours.splice(arc[0], &[visit], arc[1]).is_none())
        {
            let (tail, head) = (tours.label(arc[0]), tours.label(arc[1]));
            let detour = tours.leg(tail, own).distance + tours.leg(own, head).distance
                - tours.leg(tail, head).distance;
            let cost = detour * random.unit();
            if cost < best.0 {
                best = (cost, Some(arc[0]));
            }
        }
    }
    best.1
}

/// Random feasible moves. Long detours are mostly refused, as they would eat the routes' slack.
fn shake(tours: &mut Tours, centre: u32, temperature: f64, random: &mut Random) {
    let instance = tours.instance;
    let around = instance.neighbours(centre);
    for _ in 0..SHAKE_TRIALS {
        let is_local = !around.is_empty() && random.chance(LOCAL_SHAKE_RATE);
        let visit =
            if is_local { random.pick(around) } else { random.below(instance.visits.len()) as u32 };
        let neighbours = instance.neighbours(visit);
        let Some(&other) = neighbours.get(random.below(neighbours.len().min(SHAKE_NEIGHBOURS)))
        else {
            return;
        };
        if tours.label(visit).route == NOWHERE || tours.label(other).route == NOWHERE {
            continue;
        }
        if let Some(shake) = Move::between(tours, visit, other, random.below(Move::VARIANTS))
            && shake.excess(tours, 1).is_none()
            && shake.excess(tours, 0).is_none()
            && shake.detour(tours) <= random.allowance(temperature)
        {
            shake.apply(tours);
        }
    }
}
