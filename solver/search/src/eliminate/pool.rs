//! The ejection pool of Nagata and Bräysy (2009): insert, else squeeze, else eject and shake.
//! Before it ejects, it tries to swap the visit for a lighter one.

use super::Attempt;
use super::ejection::best_ejection;
use super::fill::swap_for_lighter;
use super::moves::Move;
use super::squeeze::Squeezer;
use crate::random::Random;
use crate::route::{Graph, Node, Routes, Spot};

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

/// Magnitudes in a graph's units.
#[derive(Clone, Copy)]
pub(crate) struct Typical {
    pub(crate) arc: f64,
    /// The load that a unit of time is on a par with at first.
    pub(crate) load_per_time: f64,
}

/// Places the unassigned visits on routes that are feasible, until none is left, or the meter
/// reaches `until` or is spent.
pub(super) fn run<G: Graph>(
    graph: &G,
    routes: &mut Routes<G::Number>,
    attempt: &mut Attempt,
    typical: Typical,
    until: u64,
) {
    let Attempt { members, failures, fewest_unserved, is_gentle, meter, random } = attempt;
    let Typical { arc, load_per_time } = typical;
    random.shuffle(&mut routes.unassigned);
    let demand = members.iter().map(|&visit| graph.site(visit).demand.into()).sum::<f64>()
        / members.len() as f64;
    let arc_weight = ARC_WEIGHT * if demand > 0.0 { demand } else { arc * load_per_time };
    let mut squeezer = Squeezer::new(load_per_time, if arc > 0.0 { arc_weight / arc } else { 0.0 });
    let mut heat: f64 = if *is_gentle { GENTLE_HEAT } else { 1.0 };
    while meter.iterations < until && meter.next_batch(1).is_some() {
        let Some(visit) = routes.unassigned.pop() else { break };
        if let Some(Spot { route, at }) = feasible_spot(graph, routes, visit, *is_gentle, random) {
            routes.splice(graph, route, at..at, &[visit]);
        } else if squeezer.squeeze(graph, routes, visit, random) {
            meter.iterations += SQUEEZE_ITERATIONS;
        } else if let Some(lighter) = swap_for_lighter(graph, routes, visit) {
            meter.iterations += SQUEEZE_ITERATIONS;
            routes.unassign(lighter);
        } else {
            failures[visit as usize] = failures[visit as usize].saturating_add(1);
            heat = (heat + WARMING).min(1.0);
            let (ejection, steps) = best_ejection(graph, routes, visit, failures, random);
            meter.iterations += EJECTION_ITERATIONS + steps / 500;
            match ejection {
                Some(ejection) => ejection.apply(graph, routes, visit),
                None => routes.unassigned.insert(0, visit),
            }
            let around = graph.neighbours(routes.unassigned.last().copied().unwrap_or(visit));
            shake(graph, routes, [around, members], SHAKE_TEMPERATURE * arc * heat, random);
        }
        *fewest_unserved = routes.unassigned.len().min(*fewest_unserved);
    }
}

/// The cheapest feasible spot; unless it `is_gentle`, give or take.
fn feasible_spot<G: Graph>(
    graph: &G,
    routes: &Routes<G::Number>,
    visit: Node,
    is_gentle: bool,
    random: &mut Random,
) -> Option<Spot> {
    let mut best = (f64::INFINITY, None);
    for (index, route) in routes.all.iter().enumerate() {
        if route.room() < graph.site(visit).demand || !routes.may_take(graph, index, visit) {
            continue;
        }
        for at in 1..route.stops.len() {
            let totals = route.with(graph, at..at, [visit]);
            if totals.is_feasible() {
                let detour: f64 = (totals.cost - route.totals.cost).into();
                let cost = if is_gentle { detour } else { detour * random.unit() };
                if cost < best.0 {
                    best = (cost, Some(Spot { route: index, at }));
                }
            }
        }
    }
    best.1
}

/// Random feasible moves. Long detours are mostly refused, as they would eat the routes' slack.
fn shake<G: Graph>(
    graph: &G,
    routes: &mut Routes<G::Number>,
    [around, all]: [&[Node]; 2],
    temperature: f64,
    random: &mut Random,
) {
    for _ in 0..SHAKE_TRIALS {
        let is_local = !around.is_empty() && random.chance(LOCAL_SHAKE_RATE);
        let visit = random.pick(if is_local { around } else { all });
        let neighbours = graph.neighbours(visit);
        let Some(&other) = neighbours.get(random.below(neighbours.len().min(SHAKE_NEIGHBOURS)))
        else {
            return;
        };
        if let (Some(own), Some(other)) = (routes.spot(visit), routes.spot(other))
            && let Some(shake) =
                Move::between::<G>(routes, own, other, random.below(Move::VARIANTS))
            && shake.price(graph, routes).is_some_and(|it| it <= random.allowance(temperature))
        {
            shake.apply(graph, routes);
        }
    }
}
