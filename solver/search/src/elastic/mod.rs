//! Annealing in which windows and capacity give way, and visits are left out, at a price. It is the
//! fast path for plans whose vehicles are alike and whose visits have no links.

mod arcs;
mod kept;
mod network;
mod order;
mod pressure;
mod prices;
mod prizes;
mod repair;
mod routes;
mod ruin;
mod scales;
mod shed;
mod step;
#[cfg(test)]
mod tests;
mod walk;

use syncroute_model::Plan;

use crate::effort::Meter;
use crate::{Effort, Instance};
use network::Network;
pub use prices::RoutePrices;
use walk::Walk;

/// The share of a probing stretch that is spent on the probe.
const PROBE: f64 = 0.35;
/// How far a short run has cooled when it turns from roaming to closing.
const CLOSING: f64 = 0.8;
/// The last share of its closing, before which it is repaired if it must be. That is worth it only
/// if it is shorter than need be by the next share.
const AFTER_REPAIR: f64 = 0.3;
const COST_OF_REPAIR: f64 = 0.01;
/// Fewer visits gain more from the general annealing's wider ruins than from speed.
const FEWEST_VISITS: usize = 30;
/// A step sees only a stretch of each route, which is too little of a longer one.
const LONGEST_MEAN_ROUTE: usize = 120;

/// Whether annealing with penalties, where it applies, is the better kind for so many visits on so
/// many routes.
pub fn prefers_penalties(visits: usize, routes: usize) -> bool {
    (FEWEST_VISITS..=LONGEST_MEAN_ROUTE * routes).contains(&visits)
}

/// A stretch of an elastic annealing run, on a whole plan or on some of its routes.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Elastic {
    /// Its routes may be late or overloaded.
    pub plan: Plan,
    /// By route, as the stretch before this one left them. May be empty.
    pub prices: Vec<RoutePrices>,
    /// Visits that belong to the stretch and are on no route.
    pub left_out: Vec<usize>,
    /// What leaving a visit out costs in distance, or 0 for the usual first prize. They follow the
    /// visits of `plan`, and then `left_out`. If both lists are empty, no visit is left out.
    pub prizes: Vec<f32>,
    /// How many more routes it may open.
    pub spare_vehicles: usize,
    /// Where on the way from hot (0) to cold (1) it starts and ends. Below 0 is hotter still.
    pub cooling: [f64; 2],
    /// The share of the time for which a route should break a limit, compared with the usual.
    pub laxity: f64,
    pub aim: Aim,
}

/// How a stretch comes to a sound plan: one that breaks no limit and leaves no visit out.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Aim {
    /// Only by chance.
    #[default]
    Roam,
    /// It spends its last part on making one out of a copy of the walk.
    Probe,
    /// It meets them often, and ends at the latest.
    Close,
    /// It makes one at once by ejecting visits, if it must, and then closes.
    Repair,
    /// It gives up a route whenever it has met one, and stops at one with `target` routes.
    Shed { target: usize },
}

#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Stretched {
    /// The shortest sound plan met.
    pub best: Option<Plan>,
    /// Where the walk ended, for the next stretch to go on from.
    pub current: Plan,
    pub prices: Vec<RoutePrices>,
    pub left_out: Vec<usize>,
    /// For the visits of `current`, and then `left_out`. Empty if no visit could be left out.
    pub prizes: Vec<f32>,
    /// The distance of `current`, and what it owes for limits broken and visits left out.
    pub current_cost: f64,
    pub is_sound: bool,
    pub iterations: u64,
}

/// Returns `None` if the method does not suit the problem, or the plan is not a part of it.
pub fn anneal_elastic(instance: &Instance, start: &Elastic, effort: &Effort) -> Option<Stretched> {
    let network = Network::new(instance, &start.plan, &start.left_out)?;
    let mut walk = Walk::new(&network, start, effort.seed);
    let mut meter = Meter::new(effort);
    let (aim, until) = match start.aim {
        Aim::Probe => (Aim::Roam, 1.0 - PROBE),
        Aim::Repair => (Aim::Close, 1.0),
        aim => (aim, 1.0),
    };
    if start.aim == Aim::Repair {
        walk.repair(instance, &mut meter);
    }
    walk.run(&mut meter, aim, start.cooling, [0.0, until]);
    let mut stretched = walk.standing(aim == Aim::Close);
    if start.aim == Aim::Probe {
        walk.run(&mut meter, Aim::Probe, [start.cooling[1], 1.0], [until, 1.0]);
    }
    stretched.best = walk.best();
    stretched.iterations = meter.iterations;
    Some(stretched)
}

/// A whole run in one stretch, which closes at the end whatever its aim. Gives the shortest
/// feasible plan met and the iterations, or `None` as [`anneal_elastic`] does. Only a plan that is
/// shorter than `to_beat` is of use.
pub(crate) fn anneal_to_feasible(
    instance: &Instance,
    start: &Elastic,
    to_beat: f64,
    effort: &Effort,
) -> Option<(Option<Plan>, u64)> {
    let network = Network::new(instance, &start.plan, &start.left_out)?;
    let mut walk = Walk::new(&network, start, effort.seed);
    let mut meter = Meter::new(effort);
    let [from, to] = start.cooling;
    let turn = if start.aim == Aim::Roam { from.max(CLOSING) } else { from };
    let share = (turn - from) / (to - from);
    if share > 0.0 {
        walk.run(&mut meter, Aim::Roam, [from, turn], [0.0, share]);
    }
    let last = to - (to - turn) * AFTER_REPAIR;
    let last_share = (last - from) / (to - from);
    walk.run(&mut meter, Aim::Close, [turn, last], [share, last_share]);
    if walk.length() < (1.0 - COST_OF_REPAIR) * to_beat.min(walk.best_length()) {
        walk.repair(instance, &mut meter);
    }
    walk.run(&mut meter, Aim::Close, [last, to], [last_share, 1.0]);
    Some((walk.best(), meter.iterations))
}
