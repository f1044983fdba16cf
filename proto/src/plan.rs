//! Plans and their figures. A plan from the wire may hold any indices; the checker judges them.

use syncroute_model::{Cost, Plan, Route};

use crate::{narrow, v1, widen};

impl From<&Plan> for v1::Plan {
    fn from(plan: &Plan) -> Self {
        let route = |route: &Route| v1::Route {
            vehicle: route.vehicle as u32,
            visits: narrow(&route.visits),
        };
        Self { routes: plan.routes.iter().map(route).collect() }
    }
}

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
        }
    }
}

impl From<v1::Cost> for Cost {
    fn from(wire: v1::Cost) -> Self {
        let mut cost = Self::default();
        cost.unserved = wire.unserved as usize;
        cost.vehicles = wire.vehicles as usize;
        cost.distance = wire.distance;
        cost.preference = wire.preference;
        cost.balance = wire.balance;
        cost.objective = wire.objective;
        cost
    }
}
