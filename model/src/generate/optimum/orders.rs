//! The orders in which one vehicle can serve a set of visits, and what they cost at least.

use std::cell::OnceCell;
use std::collections::HashMap;

use crate::checker::route_distance;
use crate::{Plan, Problem, Route, check, tolerance};

struct Order {
    route: Route,
    /// From travel and service alone.
    bound: f64,
    /// The checker's price of the route by itself, if it is feasible.
    cost: OnceCell<Option<f64>>,
}

pub(super) struct Orders {
    /// The problem with nothing between its routes, so that their costs add up to a lower bound.
    alone: Problem,
    /// By vehicle and set of visits, with the least bound first.
    known: HashMap<(usize, u32), Vec<Order>>,
}

impl Orders {
    pub(super) fn new(problem: &Problem, fleet: usize) -> Self {
        let mut parts = problem.clone().into_parts();
        parts.together.clear();
        parts.objective.balance = 0.0;
        // The mean of the routes' largest lateness is no more than the largest of all.
        parts.objective.max_lateness /= fleet.max(1) as f64;
        let alone = Problem::new(parts).expect("it has only lost rules");
        Self { alone, known: HashMap::new() }
    }

    /// `None` after the last order.
    pub(super) fn bound(&mut self, vehicle: usize, set: u32, rank: usize) -> Option<f64> {
        let orders = self.known.entry((vehicle, set)).or_insert_with(|| {
            let (mut orders, mut route) = (Vec::new(), Route { vehicle, visits: Vec::new() });
            let free = self.alone.vehicles[vehicle].shift.open;
            extend(&self.alone, &mut route, set, free, &mut orders);
            orders.sort_by(|a, b| a.bound.total_cmp(&b.bound));
            orders
        });
        orders.get(rank).map(|order| order.bound)
    }

    /// An order that has a [`bound`](Self::bound), with its cost, unless it breaks a rule.
    pub(super) fn checked(&self, vehicle: usize, set: u32, rank: usize) -> Option<(Route, f64)> {
        let Order { route, cost, .. } = &self.known[&(vehicle, set)][rank];
        let cost = cost.get_or_init(|| {
            let verdict = check(&self.alone, &Plan::new([route.clone()]));
            verdict.is_feasible().then_some(verdict.cost.objective - verdict.cost.prizes)
        });
        cost.map(|cost| (route.clone(), cost))
    }
}

/// Adds the visits of `left` in every order that can reach them in time.
fn extend(problem: &Problem, route: &mut Route, left: u32, free: f64, orders: &mut Vec<Order>) {
    if left == 0 {
        let bound = least_cost(problem, route);
        orders.push(Order { route: route.clone(), bound, cost: OnceCell::new() });
    }
    let vehicle = &problem.vehicles[route.vehicle];
    for (index, visit) in problem.visits.iter().enumerate().filter(|it| left >> it.0 & 1 == 1) {
        let travel = problem.leg_time(vehicle, route.visits.last().copied(), Some(index));
        let start = visit.window.open.max(free + travel);
        let latest = visit.latest_start().min(vehicle.latest_return() - visit.duration);
        let lacks_pickup =
            problem.shipments.iter().any(|it| it.delivery == index && left >> it.pickup & 1 == 1);
        if start <= latest + tolerance(latest) && !lacks_pickup {
            route.visits.push(index);
            extend(problem, route, left ^ 1 << index, start + visit.duration, orders);
            route.visits.pop();
        }
    }
}

fn least_cost(problem: &Problem, route: &Route) -> f64 {
    let (vehicle, weights) = (&problem.vehicles[route.vehicle], &problem.objective);
    let travel: f64 = route.legs().map(|(from, to)| problem.leg_time(vehicle, from, to)).sum();
    let serving = route.visits.iter().map(|&visit| &problem.visits[visit]).map(|visit| {
        let is_change = visit.planned_vehicle.is_some_and(|planned| planned != route.vehicle);
        weights.duration * visit.duration
            + weights.preference * visit.preference(route.vehicle)
            + if is_change { weights.changes } else { 0.0 }
    });
    vehicle.fixed_cost
        + weights.distance * vehicle.distance_cost * route_distance(problem, route)
        + weights.duration * travel
        + serving.sum::<f64>()
}
