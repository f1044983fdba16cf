//! The ejection pool of Nagata and Bräysy (2009): insert, else squeeze, else eject and shake.
//! Before it ejects, it tries to swap the visit for a lighter one.

use super::Attempt;
use super::ejection::best_ejection;
use super::fill::swap_for_lighter;
use super::moves::Move;
use super::squeeze::Squeezer;
use super::tours::Tours;
use crate::cooling::temperature_unit;
use crate::random::Random;
use crate::state::{NOWHERE, State};

const SHAKE_TRIALS: usize = 1_000;
const SHAKE_NEIGHBOURS: usize = 40;
/// What a step that ejects and shakes counts as, in iterations of ruin and recreate, and one that
/// squeezes.
const EJECTION_ITERATIONS: u64 = 30;
const SQUEEZE_ITERATIONS: u64 = 10;
/// When a visit is forced in, a typical arc of detour counts as this share of a typical demand.
const ARC_WEIGHT: f64 = 0.2;
/// In units of a typical arc.
const SHAKE_TEMPERATURE: f64 = 0.3;
/// On a good plan shaking starts at this share of that, and each ejection adds the next.
const GENTLE_HEAT: f64 = 0.1;
const WARMING: f64 = 0.003;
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
    let Attempt { members, failures, fewest_unserved, is_gentle, meter, random } = attempt;
    let mut tours = Tours::of(state, members);
    let mut pool: Vec<_> =
        members.iter().copied().filter(|&visit| !state.is_served(visit)).collect();
    random.shuffle(&mut pool);
    let arc = temperature_unit(state) / instance.distance_weight;
    let temperature = SHAKE_TEMPERATURE * arc;
    let demand =
        members.iter().map(|&visit| tours.label(visit).demand).sum::<f64>() / members.len() as f64;
    let arc_weight = ARC_WEIGHT * if demand > 0.0 { demand } else { arc };
    let mut squeezer = Squeezer::new(if arc > 0.0 { arc_weight / arc } else { 0.0 });
    let mut heat: f64 = if *is_gentle { GENTLE_HEAT } else { 1.0 };
    while meter.iterations < until && meter.next_batch(1).is_some() {
        let Some(visit) = pool.pop() else { break };
        if let Some(after) = feasible_position(&tours, visit, *is_gentle, random) {
            tours.insert(visit, after);
        } else if squeezer.squeeze(&mut tours, visit, random) {
            meter.iterations += SQUEEZE_ITERATIONS;
        } else if let Some(lighter) = swap_for_lighter(&mut tours, visit) {
            meter.iterations += SQUEEZE_ITERATIONS;
            pool.push(lighter);
        } else {
            failures[visit as usize] = failures[visit as usize].saturating_add(1);
            heat = (heat + WARMING).min(1.0);
            let (ejection, steps) = best_ejection(&tours, visit, failures, random);
            meter.iterations += EJECTION_ITERATIONS + steps / 500;
            if let Some(ejection) = ejection {
                tours.replace(visit, ejection.after, ejection.ejected());
                pool.extend(ejection.ejected());
            } else {
                pool.insert(0, visit);
            }
            shake(
                &mut tours,
                pool[pool.len().saturating_sub(1)..].first().copied().unwrap_or(visit),
                temperature * heat,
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

/// The cheapest feasible position; unless it `is_gentle`, give or take.
fn feasible_position(
    tours: &Tours,
    visit: u32,
    is_gentle: bool,
    random: &mut Random,
) -> Option<u32> {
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
            let detour = tours.detour(arc[0], visit, arc[1]);
            let cost = if is_gentle { detour } else { detour * random.unit() };
            if cost < best.0 {
                best = (cost, Some(arc[0]));
            }
        }
    }
    best.1
}

/// Random feasible moves. Long detours are mostly refused, as they would eat the routes' slack.
fn shake(tours: &mut Tours, centre: u32, temperature: f64, random: &mut Random) {
    let around = tours.neighbours(centre).to_vec();
    for _ in 0..SHAKE_TRIALS {
        let is_local = !around.is_empty() && random.chance(LOCAL_SHAKE_RATE);
        let visit = random.pick(if is_local { &around } else { tours.members });
        let neighbours = tours.neighbours(visit);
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
