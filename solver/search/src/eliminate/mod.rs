//! Route minimisation: delete a route, then find room for its visits on the others.
//!
//! The same work completes a plan that leaves visits out. Two methods share it: an ejection pool,
//! which is far stronger on tight plans, and ruin and recreate, which can move linked visits and
//! change vehicles.

mod absence;
mod ejection;
mod fill;
mod moves;
mod pinned;
mod pool;
mod squeeze;

use std::ops::Range;

use syncroute_model::Plan;

use crate::effort::Meter;
use crate::instance::TINY;
use crate::random::Random;
use crate::route::{Graph, Node, Routes};
use crate::state::State;
use crate::{Effort, Instance};
pub(crate) use pool::Typical;

/// Iterations that one method gets before the other may have a turn.
const TURN: u64 = 4_000;
/// Ruin and recreate gets up to half of the turns: all of that once this share of the visits is linked.
const MUCH_LINKED: f64 = 0.1;

/// An attempt at a smaller fleet, in a form that can be put down and taken up again.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Elimination {
    /// A complete plan, or the partial plan of an attempt under way.
    pub plan: Plan,
    /// The most routes that the attempt under way may use.
    pub route_limit: usize,
    /// By visit, how often it has found no room. May be empty.
    pub failures: Vec<u32>,
    /// Stop at a complete plan with this many routes or fewer.
    pub target: usize,
    /// If given, `plan` is only some routes of a plan without links, and is complete once it has
    /// these visits too.
    pub wanted: Option<Vec<usize>>,
}

#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Eliminated {
    /// The complete plan with the fewest routes that was found.
    pub complete: Option<Plan>,
    /// Where the work stands.
    pub attempt: Elimination,
    /// The fewest visits left out since the last complete plan.
    pub fewest_unserved: usize,
    pub iterations: u64,
}

/// What both methods keep from turn to turn.
struct Attempt<'a> {
    /// The visits in play.
    members: Vec<u32>,
    failures: Vec<u32>,
    fewest_unserved: usize,
    /// Whether the plan is a good one, to be changed as little as can be.
    is_gentle: bool,
    meter: Meter<'a>,
    random: Random,
}

/// Places the unassigned visits of feasible routes, changing those as little as it can. Returns the
/// iterations that it took.
pub(crate) fn complete<G: Graph>(
    graph: &G,
    routes: &mut Routes<G::Number>,
    visits: Range<Node>,
    typical: Typical,
    effort: &Effort,
) -> u64 {
    let mut attempt = Attempt {
        failures: vec![0; visits.end as usize],
        members: visits.collect(),
        is_gentle: true,
        fewest_unserved: 0,
        meter: Meter::new(effort),
        random: Random::new(effort.seed),
    };
    pool::run(graph, routes, &mut attempt, typical, u64::MAX);
    attempt.meter.iterations
}

/// Returns `None` if the plan given is not feasible.
pub fn eliminate(instance: &Instance, start: &Elimination, effort: &Effort) -> Option<Eliminated> {
    let mut state = State::of_plan(instance, &start.plan)?;
    state.route_limit = start.route_limit;
    let mut is_member = vec![start.wanted.is_none(); instance.visits.len()];
    for visit in start.plan.served().chain(start.wanted.iter().flatten().copied()) {
        *is_member.get_mut(visit)? = true;
    }
    set_optional_visits_aside(&mut state, &mut is_member);
    let members: Vec<_> =
        (0..is_member.len() as u32).filter(|&it| is_member[it as usize]).collect();
    let count = members.len();
    let mut attempt = Attempt {
        members,
        is_gentle: false,
        failures: start.failures.clone(),
        fewest_unserved: count - state.totals().served,
        meter: Meter::new(effort),
        random: Random::new(effort.seed),
    };
    attempt.failures.resize(instance.visits.len(), 0);
    let (mut complete, pool_share) = (None, pool_share(instance, count, start));
    loop {
        if state.totals().served == count {
            complete = Some(state.to_plan());
            if state.used_routes().len() <= start.target.max(1) {
                break;
            }
            remove_a_route(&mut state, &mut attempt.random);
            attempt.failures.fill(0);
            attempt.fewest_unserved = count - state.totals().served;
        }
        if attempt.meter.is_spent() {
            break;
        }
        let until = attempt.meter.iterations + TURN;
        if pool_share == 1.0 {
            pinned::run_pool(&mut state, &mut attempt, u64::MAX);
        } else if attempt.random.chance(pool_share) && pinned::can_run_pool(&state) {
            pinned::run_pool(&mut state, &mut attempt, until);
        } else {
            absence::run(&mut state, &mut attempt, until);
        }
    }
    let unserved = attempt.members.iter().filter(|&&visit| !state.is_served(visit));
    let wanted = start.wanted.is_some().then(|| unserved.map(|&visit| visit as usize).collect());
    Some(Eliminated {
        complete,
        fewest_unserved: attempt.fewest_unserved,
        iterations: attempt.meter.iterations,
        attempt: Elimination {
            plan: state.to_plan(),
            route_limit: state.route_limit,
            failures: attempt.failures,
            target: start.target,
            wanted,
        },
    })
}

/// Those that no required visit needs. Any that the plan cannot do without stay in play.
fn set_optional_visits_aside(state: &mut State, is_member: &mut [bool]) {
    let (stakes, mut bundle) = (&state.instance.stakes, Vec::new());
    for visit in (0..is_member.len() as u32).filter(|&visit| stakes.prize(visit).is_some()) {
        bundle.clear();
        state.list_bundle(visit, &mut bundle);
        if stakes.weight_of(&bundle) == 0 {
            let mark = state.mark();
            state.detach_bundle(visit, &mut Vec::new());
            if state.settle() {
                state.commit()
            } else {
                state.roll_back(&mark)
            }
            bundle.iter().for_each(|&it| is_member[it as usize] = state.is_served(it));
        }
    }
}

/// The ejection pool's share of the turns, for so many visits. It knows no further rules.
fn pool_share(instance: &Instance, count: usize, start: &Elimination) -> f64 {
    // The pool ejects too few visits to let in one that takes most of a day.
    let completes = start.route_limit >= instance.fleet_size && start.plan.served().count() < count;
    if instance.rules.is_some() {
        return 0.0;
    } else if completes
        || !instance.is_fleet_uniform
        || instance.needs_stepping_stones
        || count <= TINY
    {
        return 0.5;
    }
    let visits = 0..instance.visits.len() as u32;
    let linked = visits.filter(|&visit| !instance.links.of(visit).is_empty()).count();
    1.0 - 0.5 * (linked as f64 / count as f64 / MUCH_LINKED).min(1.0)
}

/// Empties the shorter of two random routes, and forbids its replacement.
fn remove_a_route(state: &mut State, random: &mut Random) {
    state.route_limit = state.used_routes().len() - 1;
    let drawn = [random.pick(state.used_routes()), random.pick(state.used_routes())];
    let route = drawn[usize::from(state.route(drawn[1]).len < state.route(drawn[0]).len)];
    let mut removed = Vec::new();
    let mut doomed: Vec<_> = state.visits_of(route).collect();
    loop {
        let mark = state.mark();
        doomed.iter().for_each(|&visit| state.detach_bundle(visit, &mut removed));
        if state.settle() {
            return state.commit();
        }
        // A partner was a stepping stone on its own route, so more must go.
        state.roll_back(&mark);
        doomed.extend(state.visits_of(random.pick(state.used_routes())));
    }
}
