//! The annealing loop: how hot its steps are, and which plans are kept.

mod moves;
mod outcome;

use syncroute_model::Plan;

use super::fleet::{self, MOST_OPENINGS};
use super::minimise::dissolve_a_route;
use super::network::Network;
use super::pressure::{Batch, Pressure};
use super::repair::repair;
use super::retime::Retimer;
use super::snapshot::Snapshot;
use super::step::Stepper;
use super::unassigned::UnassignedPenalties;
use super::weights::Weights;
use super::{Goal, Penalised};
use crate::effort::Meter;
use crate::random::Random;
use crate::route::{Graph, Routes};
use crate::{Instance, Method};

const BATCH: u64 = 64;
/// The most of the effort that is left that ejection may take, so that annealing gets a try too.
const EJECTION_SHARE: f64 = 0.8;

/// Temperatures, in mean legs. Longer routes change shape only through larger detours.
const HOTTEST: f64 = 0.5;
const COLDEST: f64 = 0.05;
const SHORT_ROUTE: f64 = 9.0;
const MOST_EXTRA_HEAT: f64 = 6.0;
/// So many times hotter where durations are limited, as routes must then find their time of day too.
const DURATION_HEAT: f64 = 2.5;
/// The last share of the run, over which the temperature falls to 0.
const QUENCH: f64 = 0.04;

pub(super) struct Search<'a, const RICH: bool> {
    network: Network<'a, RICH>,
    routes: Routes<i32>,
    weights: Weights,
    unassigned: UnassignedPenalties,
    stepper: Box<Stepper>,
    retimer: Retimer,
    laxity: f64,
    best: Snapshot,
    latest: Snapshot,
    /// Whether the plan has changed since `latest`.
    has_moved: bool,
    steps_since_feasible: u64,
    random: Random,
}

impl<'a, const RICH: bool> Search<'a, RICH> {
    /// `None` if the method does not suit the problem, or the plan is not a part of it.
    pub(super) fn new(instance: &'a Instance, start: &Penalised, seed: u64) -> Option<Self> {
        // Its temperatures and penalties are in units of distance.
        (Method::Penalised.takes(instance.features) && instance.objective.distance > 0.0)
            .then_some(())?;
        let (network, given) =
            (Network::new(instance, start, &fleet::kinds(instance, start, seed)?)?, &start.current);
        let limit = given.plan.routes.len() + start.openings.min(MOST_OPENINGS);
        let mut routes = Routes::new(network.visit_nodes().end as usize, limit);
        for &vehicle in &network.fleet {
            routes.add(&network, vehicle, &[]);
        }
        for (index, route) in given.plan.routes.iter().enumerate() {
            let nodes = route.visits.iter().map(|&visit| network.node(visit));
            let (able, unable): (Vec<_>, _) =
                nodes.partition(|&it| network.admits(&network.fleet[index], it));
            routes.set(&network, index, &able);
            routes.unassigned.extend(unable);
        }
        routes.unassigned.extend(given.unassigned.iter().map(|&visit| network.node(visit)));
        (routes.served > 0).then_some(())?;
        let mut search = Self {
            weights: Weights::new(&network, &routes, &given.weights),
            unassigned: UnassignedPenalties::new(&network, &routes, given),
            stepper: Box::new(Stepper::new(&network, &routes)),
            retimer: Retimer::default(),
            laxity: start.laxity,
            best: Snapshot::default(),
            latest: Snapshot::default(),
            has_moved: true,
            steps_since_feasible: 0,
            random: Random::new(seed),
            network,
            routes,
        };
        // Rounding makes earliest starts a little too early.
        (0..search.routes.all.len()).for_each(|route| search.retime_if_late(route, 0.0));
        search.keep_if_feasible(true);
        Some(search)
    }

    /// Cools through `cooling` while the meter goes through `progress`.
    pub(super) fn run(
        &mut self,
        meter: &mut Meter,
        goal: Goal,
        cooling: [f64; 2],
        progress: [f64; 2],
    ) {
        let (mut done, span) = (0.0, cooling[1] - cooling[0]);
        // Even the first steps must pay the least penalties.
        let Self { laxity, steps_since_feasible, .. } = *self;
        let linked = self.network.links.len() as f64 / self.routes.visit_count() as f64;
        let start = Batch {
            linked,
            goal,
            steps: 0,
            progress: 0.0,
            span,
            cooled: cooling[0],
            laxity,
            steps_since_feasible,
        };
        self.adapt(&start);
        while done < 1.0
            && self.keep_minimising(goal)
            && let Some(batch) = meter.next_batch(BATCH)
        {
            let before = done;
            done = ((meter.progress() - progress[0]) / (progress[1] - progress[0])).clamp(0.0, 1.0);
            let cooled = cooling[0] + span * done;
            moves::steps(self, batch, self.temperature(cooled), goal);
            self.keep_if_feasible(goal == Goal::Repair);
            self.steps_since_feasible += batch;
            let (progress, steps_since_feasible) = (done - before, self.steps_since_feasible);
            self.adapt(&Batch { steps: batch, progress, cooled, steps_since_feasible, ..start });
        }
    }

    fn adapt(&mut self, batch: &Batch) {
        let pressure = Pressure::after(batch, &self.routes, self.network.accepts(&self.routes));
        self.weights.adapt(&self.routes, &pressure);
        self.unassigned.adapt(&self.routes, &self.network.prizes, &pressure);
    }

    /// Of the current solution, in the problem's units and without penalties.
    pub(super) fn cost(&self) -> f64 {
        self.network.cost(&self.routes) / self.network.scales.length.factor
    }

    /// Infinite until it has met a feasible plan.
    pub(super) fn best_cost(&self) -> f64 {
        self.best.rank.map_or(f64::INFINITY, |rank| rank.1 / self.network.scales.length.factor)
    }

    pub(super) fn eject(&mut self, meter: &mut Meter) {
        if !self.network.accepts(&self.routes) {
            let effort = meter.share(EJECTION_SHARE, self.random.seed());
            meter.iterations += repair(&self.network, &mut self.routes, &effort);
            self.has_moved = true;
            self.keep_if_feasible(true);
        }
    }

    /// Gives up a route if the goal says so. Returns whether there is more to do.
    fn keep_minimising(&mut self, goal: Goal) -> bool {
        let (Goal::MinimiseRoutes { target }, Some((vehicles, _))) = (goal, self.best.rank) else {
            return true;
        };
        if vehicles <= target.max(1) {
            return false;
        }
        self.routes.limit = self.routes.limit.min(vehicles - 1);
        if self.routes.used() > self.routes.limit {
            dissolve_a_route(
                &self.network,
                &mut self.routes,
                &self.weights.by_route,
                &mut self.random,
            );
        }
        true
    }

    fn temperature(&self, cooled: f64) -> f64 {
        let routes = &self.routes;
        let mean_leg = self.network.typical_leg(routes);
        let hottest = HOTTEST * (routes.mean_len() / SHORT_ROUTE).clamp(1.0, MOST_EXTRA_HEAT);
        let hottest = hottest * if self.network.limits_duration() { DURATION_HEAT } else { 1.0 };
        let quench = ((1.0 - cooled) / QUENCH).clamp(0.0, 1.0);
        mean_leg * hottest * (COLDEST / hottest).powf(cooled) * quench
    }

    /// Copying a plan is dear, so one that is not the best is copied only if `as_latest`.
    #[inline(always)]
    fn keep_if_feasible(&mut self, as_latest: bool) {
        if !self.network.accepts(&self.routes) {
            return;
        }
        self.steps_since_feasible = 0;
        let counts_vehicles = self.network.instance.objective.fleet_first;
        if counts_vehicles {
            self.routes.limit = self.routes.used();
        }
        let rank =
            (if counts_vehicles { self.routes.limit } else { 0 }, self.network.cost(&self.routes));
        if self.best.rank.is_none_or(|best| rank < best) {
            self.best.copy(&self.network, &self.routes, rank);
        }
        if as_latest && std::mem::take(&mut self.has_moved) {
            self.latest.copy(&self.network, &self.routes, rank);
        }
    }

    pub(super) fn best(&self) -> Option<Plan> {
        self.best.plan(&self.network)
    }
}
