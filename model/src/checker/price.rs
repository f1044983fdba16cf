//! A plan's figures, and their weighted sum.

use super::RouteTimes;
use crate::{Cost, Objective, Plan, Problem, Route};

pub(crate) fn route_distance(problem: &Problem, route: &Route) -> f64 {
    let vehicle = &problem.vehicles[route.vehicle];
    route.legs().map(|(from, to)| problem.leg_distance(vehicle, from, to)).sum()
}

/// The figures that come from the visits on no route.
pub(crate) fn price_left_out(problem: &Problem, left_out: &[usize]) -> Cost {
    let (mut cost, mut required) = (Cost::default(), Vec::new());
    for &visit in left_out {
        match problem.visits[visit].prize {
            Some(prize) => (cost.skipped, cost.prizes) = (cost.skipped + 1, cost.prizes + prize),
            None => required.push(visit),
        }
    }
    cost.unserved = required.len();
    if !required.is_empty() {
        let ranks = problem.priority_ranks();
        cost.shortfall = required.iter().map(|&visit| ranks[visit]).collect();
    }
    cost
}

pub(super) fn price(
    problem: &Problem,
    plan: &Plan,
    times: &[RouteTimes],
    left_out: &[usize],
) -> Cost {
    let mut cost = Cost { vehicles: plan.routes.len(), ..price_left_out(problem, left_out) };
    let mut lightest = if plan.routes.len() < problem.fleet_size() { 0.0 } else { f64::INFINITY };
    let (mut heaviest, mut rated_distance) = (0.0_f64, 0.0);
    for (route, times) in plan.routes.iter().zip(times) {
        let vehicle = &problem.vehicles[route.vehicle];
        for (from, to) in route.legs() {
            let distance = problem.leg_distance(vehicle, from, to);
            cost.distance += distance;
            rated_distance += vehicle.distance_cost * distance;
        }
        let mut service = 0.0;
        for visit in route.visits.iter().map(|&visit| &problem.visits[visit]) {
            cost.preference += visit.preference(route.vehicle);
            cost.changes +=
                usize::from(visit.planned_vehicle.is_some_and(|it| it != route.vehicle));
            service += visit.duration;
        }
        (lightest, heaviest) = (lightest.min(service), heaviest.max(service));
        cost.fixed_cost += vehicle.fixed_cost;
        cost.lateness += times.lateness;
        cost.max_lateness = cost.max_lateness.max(times.max_lateness);
        cost.duration += times.duration();
        cost.waiting += times.waiting;
        cost.overtime += times.overtime;
    }
    cost.balance = heaviest - lightest;
    let Objective {
        fleet_first: _,
        distance,
        preference,
        balance,
        lateness,
        max_lateness,
        duration,
        waiting,
        overtime,
        changes,
    } = problem.objective;
    cost.objective = distance * rated_distance
        + preference * cost.preference
        + balance * cost.balance
        + lateness * cost.lateness
        + max_lateness * cost.max_lateness
        + duration * cost.duration
        + waiting * cost.waiting
        + overtime * cost.overtime
        + changes * cost.changes as f64
        + cost.fixed_cost
        + cost.prizes;
    cost
}
