//! One batch of moves: where its steps start, and what follows them.

use super::{BATCH, Search};
use crate::penalised::Goal;
use crate::penalised::fleet::exchange_vehicles;
use crate::penalised::step::Terms;
use crate::route::Node;

/// A batch's steps start within this many consecutive nodes, which share their cache lines.
const FOCUS: usize = 64;
/// How often a step starts at an unassigned visit instead, or on an infeasible route, while there is one.
const REPAIR_RATE: f64 = 0.12;
const MINIMISING_REPAIR_RATE: f64 = 0.25;
/// How often a linked visit is retimed, for each time that a step starts at it.
const RETIMINGS: f64 = 4.0;
/// How often a step is followed by a try at exchanging vehicles, where they differ.
const VEHICLE_EXCHANGE_RATE: f64 = 0.15;

/// Compiled for each kind of processor, and chosen at run time. All give the same plans.
#[multiversion::multiversion(targets("x86_64+avx2+bmi1+bmi2"))]
pub(super) fn steps<const RICH: bool>(
    search: &mut Search<RICH>,
    count: u64,
    temperature: f64,
    goal: Goal,
) {
    let visits = search.network.visit_nodes();
    let repair_rate = if matches!(goal, Goal::MinimiseRoutes { .. }) {
        MINIMISING_REPAIR_RATE
    } else {
        REPAIR_RATE
    };
    let focus = search.random.below(visits.len());
    for _ in 0..count {
        let Search { network, routes, stepper, random, .. } = search;
        let centre = if !routes.unassigned.is_empty() && random.chance(repair_rate) {
            random.pick(&routes.unassigned)
        } else if !routes.infeasible.is_empty() && random.chance(repair_rate) {
            let route = &routes.all[random.pick(&routes.infeasible)];
            route.stops[1 + random.below(route.len())].node()
        } else {
            visits.start + ((focus + random.below(FOCUS.min(visits.len()))) % visits.len()) as Node
        };
        let terms = Terms {
            weights: &search.weights.by_route,
            unassigned: &search.unassigned,
            allowance: random.allowance(temperature) as f32,
        };
        let has_stepped = stepper.step(network, routes, centre, terms, random);
        search.has_moved |= has_stepped;
        if RICH {
            search.rich_moves(has_stepped, temperature);
        }
        if has_stepped && goal != Goal::Explore {
            search.keep_if_feasible(search.steps_since_feasible > BATCH);
        }
    }
}

impl<const RICH: bool> Search<'_, RICH> {
    fn retime(&mut self, node: Node, temperature: f64) {
        let Self { network, routes, weights, retimer, random, .. } = self;
        let allowance = random.allowance(temperature) as f32;
        self.has_moved |=
            retimer.retime(network, routes, &weights.by_route, (node, allowance), random);
    }

    pub(super) fn retime_if_late(&mut self, route: usize, temperature: f64) {
        for at in 1..=if self.network.links.len() > 0 { self.routes.all[route].len() } else { 0 } {
            let (totals, node) =
                (self.routes.all[route].totals, self.routes.all[route].stops[at].node());
            if totals.time_warp > 0 && self.network.links.has(node) {
                self.retime(node, temperature);
            }
        }
    }

    /// The moves that follow a step where visits are linked or vehicles differ.
    fn rich_moves(&mut self, has_stepped: bool, temperature: f64) {
        let linked = self.network.links.len();
        let mut index = 0;
        while let Some(route) =
            (has_stepped && linked > 0).then(|| self.stepper.routes().nth(index)).flatten()
        {
            self.retime_if_late(route, temperature);
            index += 1;
        }
        if linked > 0
            && self.random.chance(RETIMINGS * linked as f64 / self.routes.visit_count() as f64)
        {
            let node = self.network.links.node(self.random.below(linked));
            self.retime(node, temperature);
        }
        let Self { network, routes, weights, random, .. } = self;
        if !network.instance.is_fleet_uniform && random.chance(VEHICLE_EXCHANGE_RATE) {
            let allowance = random.allowance(temperature) as f32;
            self.has_moved |=
                exchange_vehicles(network, routes, &mut weights.by_route, allowance, random)
                    .is_some();
        }
    }
}
