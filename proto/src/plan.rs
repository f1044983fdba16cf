//! Plans and their figures. A plan from the wire may hold any indices; the checker judges them.

use std::collections::HashMap;

use syncroute_model::{Cost, Plan, Route, TimedPlan, Verdict};

use crate::{narrow, v1, widen};

impl From<&Route> for v1::Route {
    fn from(route: &Route) -> Self {
        Self { vehicle: route.vehicle as u32, visits: narrow(&route.visits), starts: Vec::new() }
    }
}

impl From<&Plan> for v1::Plan {
    fn from(plan: &Plan) -> Self {
        Self { routes: plan.routes.iter().map(Into::into).collect() }
    }
}

/// A route with starts for only some of its visits gets NaN for the others, which the checker refuses.
impl From<&TimedPlan> for v1::Plan {
    fn from(timed: &TimedPlan) -> Self {
        let starts: HashMap<_, _> = timed.starts.iter().copied().collect();
        let route = |route: &Route| {
            let mut wire = v1::Route::from(route);
            if route.visits.iter().any(|visit| starts.contains_key(visit)) {
                let start = |visit| starts.get(visit).copied().unwrap_or(f64::NAN);
                wire.starts = route.visits.iter().map(start).collect();
            }
            wire
        };
        Self { routes: timed.plan.routes.iter().map(route).collect() }
    }
}

impl From<&Verdict> for v1::Plan {
    fn from(verdict: &Verdict) -> Self {
        (&verdict.timed_plan()).into()
    }
}

/// Starts that do not match their route's visits become NaN, which the checker refuses.
impl From<&v1::Plan> for TimedPlan {
    fn from(plan: &v1::Plan) -> Self {
        let timed = plan.routes.iter().filter(|route| !route.starts.is_empty());
        let starts = timed.flat_map(|v1::Route { visits, starts, .. }| {
            let start =
                |at: usize| if starts.len() == visits.len() { starts[at] } else { f64::NAN };
            visits.iter().enumerate().map(move |(at, &visit)| (visit as usize, start(at)))
        });
        Self::new(plan.into(), starts.collect())
    }
}

/// Only the routes, as a search starts from them. [`TimedPlan`] keeps the times.
impl From<&v1::Plan> for Plan {
    fn from(plan: &v1::Plan) -> Self {
        let route = |route: &v1::Route| Route {
            vehicle: route.vehicle as usize,
            visits: widen(&route.visits),
        };
        Self::new(plan.routes.iter().map(route))
    }
}

/// A plan that is missing from a message is the empty plan.
pub fn plan_of(plan: &Option<v1::Plan>) -> Plan {
    plan.as_ref().map(Plan::from).unwrap_or_default()
}

impl From<&Cost> for v1::Cost {
    fn from(cost: &Cost) -> Self {
        Self {
            unserved: cost.unserved as u32,
            vehicles: cost.vehicles as u32,
            distance: cost.distance,
            preference: cost.preference,
            balance: cost.balance,
            objective: cost.objective,
            lateness: cost.lateness,
            max_lateness: cost.max_lateness,
            duration: cost.duration,
            waiting: cost.waiting,
            overtime: cost.overtime,
            changes: cost.changes as u32,
            fixed_cost: cost.fixed_cost,
            prizes: cost.prizes,
            skipped: cost.skipped as u32,
        }
    }
}

/// The message has no shortfall, so partial plans are ranked by checking them again.
impl From<v1::Cost> for Cost {
    fn from(wire: v1::Cost) -> Self {
        let mut cost = Self::default();
        cost.unserved = wire.unserved as usize;
        cost.vehicles = wire.vehicles as usize;
        cost.distance = wire.distance;
        cost.preference = wire.preference;
        cost.balance = wire.balance;
        cost.objective = wire.objective;
        cost.lateness = wire.lateness;
        cost.max_lateness = wire.max_lateness;
        cost.duration = wire.duration;
        cost.waiting = wire.waiting;
        cost.overtime = wire.overtime;
        cost.changes = wire.changes as usize;
        cost.fixed_cost = wire.fixed_cost;
        cost.prizes = wire.prizes;
        cost.skipped = wire.skipped as usize;
        cost
    }
}
