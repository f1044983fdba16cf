//! The annealing loop: where steps are tried, how prices move, and which plans are kept.

use syncroute_model::{Plan, Route};

use super::network::{DEPOT, Network, Node};
use super::prices::Prices;
use super::routes::Routes;
use super::shed::dissolve_a_route;
use super::step::Stepper;
use super::{Aim, Elastic, Stretched};
use crate::effort::Meter;
use crate::random::Random;

const BATCH: u64 = 64;
/// A batch's steps start within this many consecutive nodes, which share their cache lines.
const FOCUS: usize = 64;
/// How often a step starts on a broken route instead, while there is one.
const REPAIR_RATE: f64 = 0.1;
const SHEDDING_REPAIR_RATE: f64 = 0.5;
const MOST_SPARE_ROUTES: usize = 16;

/// Temperatures, in mean legs. Longer routes change shape only through larger detours.
const HOTTEST: f64 = 1.0;
const COLDEST: f64 = 0.08;
const SHORT_ROUTE: f64 = 12.0;
const MOST_EXTRA_HEAT: f64 = 4.0;
/// The last share of the run, over which the temperature falls to 0.
const QUENCH: f64 = 0.04;

/// How fast the logarithm of a broken route's price rises, per step at each visit.
const PRICE_RATE: f64 = 0.3;
/// Moving prices stir a roaming walk as heat does. So they slow down to this share of that rate,
/// if the run is long enough for them to rise by `RISE_IN_A_RUN` all the same.
const CALM: f64 = 0.25;
const RISE_IN_A_RUN: f64 = 45.0;
/// The share of the time for which a route breaks a limit: for each of its visits, and at most.
const BROKEN_SHARE_PER_VISIT: f64 = 0.003;
const MOST_BROKEN_SHARE: f64 = 0.35;
const CLOSING_BROKEN_SHARE: f64 = 0.01;
/// While no sound plan comes, all prices rise at this share of that rate.
const URGENCY: f64 = 0.1;
/// In steps at each visit.
const PATIENCE: f64 = 2.0;
/// A probe raises the logarithm of all prices by this much, if it must.
const PROBE_RISE: f64 = 12.0;

/// A copy of a sound plan: all the routes' stops, without the first of each.
#[derive(Default)]
struct Kept {
    nodes: Vec<Node>,
    /// Vehicles, if they count, and length.
    rank: Option<(usize, i64)>,
}

pub(super) struct Walk<'a> {
    network: &'a Network,
    routes: Routes,
    prices: Prices,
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
        let mut walk = Self {
            prices: Prices::new(network, &routes, &start.prices),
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
        let mut done = 0.0;
        while done < 1.0
            && self.keep_shedding(aim)
            && let Some(batch) = meter.next_batch(BATCH)
        {
            let before = done;
            done = ((meter.progress() - progress[0]) / (progress[1] - progress[0])).clamp(0.0, 1.0);
            let temperature = self.temperature(cooling[0] + (cooling[1] - cooling[0]) * done);
            steps(self, batch, temperature, aim);
            self.keep_if_sound(aim == Aim::Close);
            self.adapt_prices(aim, batch, done - before, cooling[1] - cooling[0]);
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
        let (visits, used) = ((self.network.size() - 1) as f64, self.routes.used() as f64);
        let mean_leg = self.routes.length as f64 / (visits + used);
        let hottest = HOTTEST * (visits / used / SHORT_ROUTE).clamp(1.0, MOST_EXTRA_HEAT);
        let quench = ((1.0 - cooled) / QUENCH).clamp(0.0, 1.0);
        mean_leg * hottest * (COLDEST / hottest).powf(cooled) * quench
    }

    /// The batch was the share `progress` of a stretch, which is the share `span` of the run.
    fn adapt_prices(&mut self, aim: Aim, batch: u64, progress: f64, span: f64) {
        let visits = (self.network.size() - 1) as f64;
        let mut rate = PRICE_RATE * batch as f64 / visits.max(batch as f64);
        if aim == Aim::Roam {
            rate = (RISE_IN_A_RUN * span * progress).max(CALM * rate).min(rate);
        }
        self.steps_since_sound += batch;
        let is_overdue = self.steps_since_sound as f64 > PATIENCE * visits;
        let mean_len = visits / self.routes.used() as f64;
        let broken_share = (BROKEN_SHARE_PER_VISIT * mean_len).min(MOST_BROKEN_SHARE);
        let of_all = match aim {
            Aim::Roam | Aim::Shed { .. } => -rate * broken_share * self.laxity,
            Aim::Close if is_overdue => rate * URGENCY,
            Aim::Close => -rate * CLOSING_BROKEN_SHARE,
            Aim::Probe if self.routes.broken.is_empty() => 0.0,
            Aim::Probe => PROBE_RISE * progress,
        };
        self.prices.adapt(&self.routes, (1.0 + rate + of_all) as f32, (1.0 + of_all) as f32);
    }

    /// Copying a plan is dear, so one that is not the best is copied only if `as_latest`.
    #[inline(always)]
    fn keep_if_sound(&mut self, as_latest: bool) {
        if !self.routes.broken.is_empty() {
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
        let routes = self.best.nodes.split(|&node| node == DEPOT).filter(|it| !it.is_empty());
        self.best.rank.map(|_| Plan::new(routes.map(|nodes| self.route(nodes.iter().copied()))))
    }

    /// Where the walk stands. If it `wants_sound`, it first goes back to the latest sound plan.
    pub(super) fn standing(&mut self, wants_sound: bool) -> Stretched {
        if wants_sound && !self.routes.broken.is_empty() && self.latest.rank.is_some() {
            for (index, nodes) in self.latest.nodes.split_inclusive(|&it| it == DEPOT).enumerate() {
                self.routes.set(self.network, index, &[&[DEPOT], nodes].concat());
            }
        }
        let all = self.routes.all.iter().enumerate();
        let used: Vec<_> = all.filter(|(_, route)| !route.visits().is_empty()).collect();
        let costs = used.iter().map(|(at, route)| self.prices.by_route[*at].cost(route.tally));
        let nodes =
            |route: &super::routes::Route| self.route(route.visits().iter().map(|it| it.node));
        Stretched {
            best: None,
            // Not `Plan::new`, as the prices go by this order.
            current: Plan { routes: used.iter().map(|(_, route)| nodes(route)).collect() },
            prices: used.iter().map(|(at, _)| self.prices.in_problem_units(*at)).collect(),
            current_cost: costs.map(f64::from).sum::<f64>() / self.network.scales.length.factor,
            is_sound: self.routes.broken.is_empty(),
            iterations: 0,
        }
    }

    fn route(&self, nodes: impl Iterator<Item = Node>) -> Route {
        Route { vehicle: 0, visits: nodes.map(|node| self.network.visit(node)).collect() }
    }
}

impl Kept {
    fn copy(&mut self, routes: &Routes, rank: (usize, i64)) {
        self.rank = Some(rank);
        self.nodes.clear();
        for route in &routes.all {
            self.nodes.extend(route.stops[1..].iter().map(|stop| stop.node));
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
        let centre = if !routes.broken.is_empty() && random.chance(repair_rate) {
            let route = random.pick(&routes.broken);
            random.pick(routes.all[route].visits()).node
        } else {
            1 + ((focus + random.below(FOCUS.min(visits))) % visits) as Node
        };
        let (may_open, prices) = (routes.used() < walk.route_limit, &walk.prices.by_route);
        let allowance = random.allowance(temperature) as f32;
        if stepper.attempt(network, routes, prices, centre, may_open, allowance, random) {
            stepper.commit(network, routes);
            walk.has_moved = true;
            if aim != Aim::Roam {
                walk.keep_if_sound(walk.steps_since_sound > BATCH);
            }
        }
    }
}
