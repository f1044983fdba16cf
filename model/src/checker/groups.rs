//! Rules on which visits share a route: continuity, separation and shipments.

use super::Checker;
use crate::{Plan, ViolationKind as Kind};

impl Checker<'_> {
    pub(super) fn groups(&mut self, plan: &Plan, route_of: &[Option<usize>]) {
        let problem = self.problem;
        let by_route = |group: &[usize]| {
            let served = group.iter().filter_map(|&visit| Some((route_of[visit]?, visit)));
            let mut served: Vec<_> = served.collect();
            served.sort_unstable();
            served
        };
        for served in problem.same_vehicle.iter().map(|group| by_route(group)) {
            if let Some(pair) = served.windows(2).find(|pair| pair[0].0 != pair[1].0) {
                let visits = [pair[0].1, pair[1].1];
                let [one, other] =
                    [pair[0].0, pair[1].0].map(|at| self.route_name(at, &plan.routes[at]));
                let message = format!(
                    "visits {} must have the same vehicle, but are on {one} and {other}",
                    self.names(&visits)
                );
                self.note(Kind::SameVehicle, &visits, message);
            }
        }
        for served in problem.different_vehicles.iter().map(|group| by_route(group)) {
            for shared in served.chunk_by(|a, b| a.0 == b.0).filter(|shared| shared.len() > 1) {
                let visits: Vec<_> = shared.iter().map(|&(_, visit)| visit).collect();
                let message = format!(
                    "visits {} must have different vehicles, but share {}",
                    self.names(&visits),
                    self.route_name(shared[0].0, &plan.routes[shared[0].0])
                );
                self.note(Kind::DifferentVehicles, &visits, message);
            }
        }
    }

    pub(super) fn shipments(&mut self, plan: &Plan, route_of: &[Option<usize>]) {
        let problem = self.problem;
        if problem.shipments.is_empty() {
            return;
        }
        let mut order = vec![0; problem.visits.len()];
        plan.served().enumerate().for_each(|(at, visit)| order[visit] = at);
        for shipment in &problem.shipments {
            let (pickup, delivery) = (shipment.pickup, shipment.delivery);
            let name = |at: usize| self.route_name(at, &plan.routes[at]);
            let cause = match (route_of[pickup], route_of[delivery]) {
                (Some(_), None) => "is picked up and never delivered".into(),
                (None, Some(_)) => "is delivered and never picked up".into(),
                (Some(one), Some(other)) if one != other => {
                    format!("is picked up by {} and delivered by {}", name(one), name(other))
                }
                (Some(_), Some(_)) if order[delivery] < order[pickup] => {
                    "is delivered before it is picked up".into()
                }
                _ => continue,
            };
            let (from, to) = (self.names(&[pickup]), self.names(&[delivery]));
            let message = format!("the shipment from {from} to {to} {cause}");
            self.note(Kind::Shipment, &[pickup, delivery], message);
        }
    }
}
