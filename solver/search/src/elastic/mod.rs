//! Annealing in which windows and capacity give way, and visits are left out, at a price. It is the
//! fast path for plans whose vehicles are alike and whose visits have no links.

mod arcs;
mod kept;
mod network;
mod order;
mod pressure;
mod prices;
mod prizes;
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
    /// It gives up a route whenever it has met one, and stops at one with `target` routes.
    Shed { target: usize },
}

#[derive(Clone, Debug)]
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
        aim => (aim, 1.0),
    };
    walk.run(&mut meter, aim, start.cooling, [0.0, until]);
    let mut stretched = walk.standing(aim == Aim::Close);
    if start.aim == Aim::Probe {
        walk.run(&mut meter, Aim::Probe, [start.cooling[1], 1.0], [until, 1.0]);
    }
    stretched.best = walk.best();
    stretched.iterations = meter.iterations;
    Some(stretched)
}
