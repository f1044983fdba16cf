//! The annealing loop: where steps are tried, how hot they are, and which plans are kept.

use syncroute_model::Plan;

use super::kept::Kept;
use super::network::{DEPOT, Network, Node};
use super::pressure::{Batch, Pressure};
use super::prices::Prices;
use super::prizes::Prizes;
use super::repair::repair;
use super::routes::Routes;
use super::shed::dissolve_a_route;
use super::step::{Stepper, Terms};
use super::{Aim, Elastic, Stretched};
use crate::Instance;
use crate::effort::Meter;
use crate::random::Random;

const BATCH: u64 = 64;
/// A batch's steps start within this many consecutive nodes, which share their cache lines.
const FOCUS: usize = 64;
/// How often a step starts at a visit left out instead, or on a broken route, while there is one.
const REPAIR_RATE: f64 = 0.12;
const SHEDDING_REPAIR_RATE: f64 = 0.25;
/// The most of the effort that is left that ejection may take, so that annealing gets a try too.
const REPAIR_SHARE: f64 = 0.8;
const MOST_SPARE_ROUTES: usize = 16;

/// Temperatures, in mean legs. Longer routes change shape only through larger detours.
const HOTTEST: f64 = 0.5;
const COLDEST: f64 = 0.05;
const SHORT_ROUTE: f64 = 9.0;
const MOST_EXTRA_HEAT: f64 = 6.0;
/// The last share of the run, over which the temperature falls to 0.
const QUENCH: f64 = 0.04;

pub(super) struct Walk<'a> {
    network: &'a Network,
    routes: Routes,
    prices: Prices,
    prizes: Prizes,
    stepper: Box<Stepper>,
    /// No route is opened while this many are in use.
    route_limit: usize,
    laxity: f64,
    best: Kept,
    latest: Kept,
    /// Whether the plan has changed since `latest`.
    has_moved: bool,
    steps_since_sound: u64,
    random: Random,
}

impl<'a> Walk<'a> {
    pub(super) fn new(network: &'a Network, start: &Elastic, seed: u64) -> Self {
        let route_limit = start.plan.routes.len() + start.spare_vehicles.min(MOST_SPARE_ROUTES);
        let mut routes = Routes::new(network, route_limit);
        for (index, route) in start.plan.routes.iter().enumerate() {
            let nodes = route.visits.iter().map(|&visit| network.node(visit));
            let nodes: Vec<_> = [DEPOT].into_iter().chain(nodes).chain([DEPOT]).collect();
            routes.set(network, index, &nodes);
        }
        start.left_out.iter().for_each(|&visit| routes.leave_out(network.node(visit)));
        let mut walk = Self {
            prices: Prices::new(network, &routes, &start.prices),
            prizes: Prizes::new(network, &routes, start),
            stepper: Box::new(Stepper::new(network, &routes)),
            laxity: start.laxity,
            best: Kept::default(),
            latest: Kept::default(),
            has_moved: true,
            steps_since_sound: 0,
            random: Random::new(seed),
            network,
            routes,
            route_limit,
        };
        walk.keep_if_sound(true);
        walk
    }

    /// Cools through `cooling` while the meter goes through `progress`.
    pub(super) fn run(
        &mut self,
        meter: &mut Meter,
        aim: Aim,
        cooling: [f64; 2],
        progress: [f64; 2],
    ) {
        let (mut done, span) = (0.0, cooling[1] - cooling[0]);
        // Even the first steps must pay the least penalties.
        let Self { laxity, steps_since_sound, .. } = *self;
        let start = Batch {
            aim,
            steps: 0,
            progress: 0.0,
            span,
            cooled: cooling[0],
            laxity,
            steps_since_sound,
        };
        self.adapt(&start);
        while done < 1.0
            && self.keep_shedding(aim)
            && let Some(batch) = meter.next_batch(BATCH)
        {
            let before = done;
            done = ((meter.progress() - progress[0]) / (progress[1] - progress[0])).clamp(0.0, 1.0);
            let cooled = cooling[0] + span * done;
            steps(self, batch, self.temperature(cooled), aim);
            self.keep_if_sound(aim == Aim::Close);
            self.steps_since_sound += batch;
            let (progress, steps_since_sound) = (done - before, self.steps_since_sound);
            self.adapt(&Batch { steps: batch, progress, cooled, steps_since_sound, ..start });
        }
    }

    fn adapt(&mut self, batch: &Batch) {
        let pressure = Pressure::after(batch, &self.routes);
        self.prices.adapt(&self.routes, &pressure);
        self.prizes.adapt(&self.routes, &pressure);
    }

    /// Of the current solution, in the problem's units.
    pub(super) fn length(&self) -> f64 {
        self.routes.length as f64 / self.network.scales.length.factor
    }

    /// Infinite until it has met a feasible plan.
    pub(super) fn best_length(&self) -> f64 {
        self.best
            .rank
            .map_or(f64::INFINITY, |rank| rank.1 as f64 / self.network.scales.length.factor)
    }

    pub(super) fn repair(&mut self, instance: &Instance, meter: &mut Meter) {
        if !self.routes.is_sound() {
            let effort = meter.share(REPAIR_SHARE, self.random.seed());
            meter.iterations +=
                repair(instance, self.network, &mut self.routes, self.route_limit, &effort);
            self.has_moved = true;
            self.keep_if_sound(true);
        }
    }

    /// Gives up a route if the aim says so. Returns whether there is more to do.
    fn keep_shedding(&mut self, aim: Aim) -> bool {
        let (Aim::Shed { target }, Some((vehicles, _))) = (aim, self.best.rank) else {
            return true;
        };
        if vehicles <= target.max(1) {
            return false;
        }
        self.route_limit = self.route_limit.min(vehicles - 1);
        if self.routes.used() > self.route_limit {
            dissolve_a_route(
                self.network,
                &mut self.routes,
                &self.prices.by_route,
                &mut self.random,
            );
        }
        true
    }

    fn temperature(&self, cooled: f64) -> f64 {
        let routes = &self.routes;
        let mean_leg = routes.length as f64 / (routes.visit_count() + routes.used()) as f64;
        let hottest = HOTTEST * (routes.mean_len() / SHORT_ROUTE).clamp(1.0, MOST_EXTRA_HEAT);
        let quench = ((1.0 - cooled) / QUENCH).clamp(0.0, 1.0);
        mean_leg * hottest * (COLDEST / hottest).powf(cooled) * quench
    }

    /// Copying a plan is dear, so one that is not the best is copied only if `as_latest`.
    #[inline(always)]
    fn keep_if_sound(&mut self, as_latest: bool) {
        if !self.routes.is_sound() {
            return;
        }
        self.steps_since_sound = 0;
        if self.network.counts_vehicles {
            self.route_limit = self.routes.used();
        }
        let vehicles = if self.network.counts_vehicles { self.route_limit } else { 0 };
        let rank = (vehicles, self.routes.length);
        if self.best.rank.is_none_or(|best| rank < best) {
            self.best.copy(&self.routes, rank);
        }
        if as_latest && std::mem::take(&mut self.has_moved) {
            self.latest.copy(&self.routes, rank);
        }
    }

    pub(super) fn best(&self) -> Option<Plan> {
        let routes = self.best.routes().map(|nodes| self.network.route(nodes.iter().copied()));
        self.best.rank.map(|_| Plan::new(routes))
    }

    /// Where the walk stands. If it `wants_sound`, it first goes back to the latest sound plan.
    pub(super) fn standing(&mut self, wants_sound: bool) -> Stretched {
        if wants_sound && !self.routes.is_sound() {
            self.latest.restore(self.network, &mut self.routes);
        }
        let Routes { all, left_out, .. } = &self.routes;
        let used: Vec<_> = (0..all.len()).filter(|&at| !all[at].visits().is_empty()).collect();
        let nodes = |&at: &usize| all[at].visits().iter().map(|stop| stop.node);
        let costs = used.iter().map(|&at| self.prices.by_route[at].cost(all[at].tally));
        let costs = costs.chain(left_out.iter().map(|&node| self.prizes.of(node)));
        Stretched {
            best: None,
            // Not `Plan::new`, as prices and prizes go by this order.
            current: Plan { routes: used.iter().map(|at| self.network.route(nodes(at))).collect() },
            prices: used.iter().map(|&at| self.prices.in_problem_units(at)).collect(),
            left_out: left_out.iter().map(|&node| self.network.visit(node)).collect(),
            prizes: (self.prizes)
                .in_problem_units(used.iter().flat_map(nodes).chain(left_out.iter().copied())),
            current_cost: costs.map(f64::from).sum::<f64>() / self.network.scales.length.factor,
            is_sound: self.routes.is_sound(),
            iterations: 0,
        }
    }
}

/// Compiled for each kind of processor, and chosen at run time. All give the same plans.
#[multiversion::multiversion(targets("x86_64+avx2+bmi1+bmi2"))]
fn steps(walk: &mut Walk, count: u64, temperature: f64, aim: Aim) {
    let (network, visits) = (walk.network, walk.network.size() - 1);
    let repair_rate =
        if matches!(aim, Aim::Shed { .. }) { SHEDDING_REPAIR_RATE } else { REPAIR_RATE };
    let focus = walk.random.below(visits);
    for _ in 0..count {
        let Walk { routes, stepper, random, .. } = walk;
        let centre = if !routes.left_out.is_empty() && random.chance(repair_rate) {
            random.pick(&routes.left_out)
        } else if !routes.broken.is_empty() && random.chance(repair_rate) {
            let route = random.pick(&routes.broken);
            random.pick(routes.all[route].visits()).node
        } else {
            1 + ((focus + random.below(FOCUS.min(visits))) % visits) as Node
        };
        let terms = Terms {
            prices: &walk.prices.by_route,
            prizes: &walk.prizes,
            may_open: routes.used() < walk.route_limit,
            allowance: random.allowance(temperature) as f32,
        };
        if stepper.attempt(network, routes, centre, terms, random) {
            stepper.commit(network, routes);
            walk.has_moved = true;
            if aim != Aim::Roam {
                walk.keep_if_sound(walk.steps_since_sound > BATCH);
            }
        }
    }
}
