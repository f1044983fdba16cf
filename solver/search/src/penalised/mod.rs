//! Annealing with penalties: windows, links and capacity give way, and visits are left out, at a cost.
//!
//! It is compiled twice. The plain form has no code for links, prizes, limits on duration or
//! vehicles that differ.

mod arcs;
mod chain;
mod costs;
mod cuts;
mod fleet;
mod minimise;
mod network;
mod pressure;
mod repair;
mod retime;
mod scales;
mod search;
mod snapshot;
mod spans;
mod step;
mod tables;
mod task;
#[cfg(test)]
mod tests;
mod unassigned;
mod weights;

use syncroute_model::Plan;

use crate::effort::Meter;
use crate::{Effort, Instance};
use search::Search;
pub use task::{Goal, Penalised, PenalisedOutcome, PenalisedSolution};

/// The share of a slice that is spent on repairing a copy.
const FOR_THE_COPY: f64 = 0.35;
/// How far a short run has cooled when it turns from exploring to repair.
const REPAIR_FROM: f64 = 0.8;
/// The last share of its repair, before which it ejects visits if it must. That is worth it only
/// if it is cheaper than need be by the next share.
const AFTER_EJECTION: f64 = 0.3;
const COST_OF_EJECTION: f64 = 0.01;
/// Fewer visits gain more from the general annealing's wider ruins than from speed.
const FEWEST_VISITS: usize = 30;
/// A step sees only a stretch of each route, which is too little of a longer one.
const LONGEST_MEAN_ROUTE: usize = 120;

/// With links or mixed vehicles, and up to this many visits, the general annealing is as good.
pub const MOST_VISITS_FOR_BOTH: usize = 150;

/// Whether annealing with penalties, where it applies, is the better kind for so many visits on so
/// many routes.
pub fn prefers_penalties(visits: usize, routes: usize) -> bool {
    (FEWEST_VISITS..=LONGEST_MEAN_ROUTE * routes).contains(&visits)
}

/// Returns `None` if the method does not suit the problem, or the plan is not a part of it.
pub fn anneal_with_penalties(
    instance: &Instance,
    start: &Penalised,
    effort: &Effort,
) -> Option<PenalisedOutcome> {
    match instance.is_plain() {
        true => Some(slice(Search::<false>::new(instance, start, effort.seed)?, start, effort)),
        false => Some(slice(Search::<true>::new(instance, start, effort.seed)?, start, effort)),
    }
}

fn slice<const RICH: bool>(
    mut search: Search<RICH>,
    start: &Penalised,
    effort: &Effort,
) -> PenalisedOutcome {
    let mut meter = Meter::new(effort);
    let (goal, until) = match start.goal {
        Goal::RepairCopy => (Goal::Explore, 1.0 - FOR_THE_COPY),
        Goal::Eject => (Goal::Repair, 1.0),
        goal => (goal, 1.0),
    };
    if start.goal == Goal::Eject {
        search.eject(&mut meter);
    }
    search.run(&mut meter, goal, start.cooling, [0.0, until]);
    let mut outcome = search.standing(goal == Goal::Repair);
    if start.goal == Goal::RepairCopy {
        search.run(&mut meter, Goal::RepairCopy, [start.cooling[1], 1.0], [until, 1.0]);
    }
    (outcome.best, outcome.iterations) = (search.best(), meter.iterations);
    outcome
}

/// A whole run in one slice, which is repaired at the end whatever its goal. Gives the cheapest
/// feasible plan met and the iterations, or `None` as [`anneal_with_penalties`] does. Only a plan that
/// costs less than `to_beat`, in distance, is of use.
pub(crate) fn anneal_to_feasible(
    instance: &Instance,
    start: &Penalised,
    to_beat: f64,
    effort: &Effort,
) -> Option<(Option<Plan>, u64)> {
    match instance.is_plain() {
        true => Some(whole_run(
            Search::<false>::new(instance, start, effort.seed)?,
            start,
            to_beat,
            effort,
        )),
        false => Some(whole_run(
            Search::<true>::new(instance, start, effort.seed)?,
            start,
            to_beat,
            effort,
        )),
    }
}

fn whole_run<const RICH: bool>(
    mut search: Search<RICH>,
    start: &Penalised,
    to_beat: f64,
    effort: &Effort,
) -> (Option<Plan>, u64) {
    let mut meter = Meter::new(effort);
    let [from, to] = start.cooling;
    let turn = if start.goal == Goal::Explore { from.max(REPAIR_FROM) } else { from };
    let share = (turn - from) / (to - from);
    if share > 0.0 {
        search.run(&mut meter, Goal::Explore, [from, turn], [0.0, share]);
    }
    let last = to - (to - turn) * AFTER_EJECTION;
    let last_share = (last - from) / (to - from);
    search.run(&mut meter, Goal::Repair, [turn, last], [share, last_share]);
    if search.cost() < (1.0 - COST_OF_EJECTION) * to_beat.min(search.best_cost()) {
        search.eject(&mut meter);
    }
    search.run(&mut meter, Goal::Repair, [last, to], [last_share, 1.0]);
    (search.best(), meter.iterations)
}
