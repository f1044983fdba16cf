//! A plan names only what the problem has, and no more often than it has it.

use super::Checker;
use crate::{Plan, Route, ViolationKind as Kind};

impl Checker<'_> {
    pub(super) fn known_entries(&mut self, plan: &Plan) -> Plan {
        let mut seen = vec![false; self.problem.visits.len()];
        let mut routes = Vec::new();
        for (route, number) in plan.routes.iter().zip(1..) {
            let vehicle = route.vehicle;
            if vehicle >= self.problem.vehicles.len() {
                self.note(Kind::Unknown, &[], format!("there is no vehicle number {vehicle}"));
                continue;
            }
            let mut visits = Vec::with_capacity(route.visits.len());
            for &visit in &route.visits {
                if visit >= seen.len() {
                    self.note(Kind::Unknown, &[], format!("there is no visit number {visit}"));
                } else if std::mem::replace(&mut seen[visit], true) {
                    let message = format!("visit {} is served twice", self.names(&[visit]));
                    self.note(Kind::Duplicate, &[visit], message);
                } else {
                    visits.push(visit);
                }
            }
            if !visits.is_empty() {
                routes.push(Route { vehicle, visits });
                self.route_numbers.push(number);
            }
        }
        Plan::new(routes)
    }

    pub(super) fn fleet(&mut self, plan: &Plan) {
        let mut used = vec![0; self.problem.vehicles.len()];
        plan.routes.iter().for_each(|route| used[route.vehicle] += 1);
        for (vehicle, used) in self.problem.vehicles.iter().zip(used) {
            let (id, count) = (&vehicle.id, vehicle.count);
            if used > count {
                let message =
                    format!("{used} routes use vehicle {id:?}, but the fleet has {count}");
                self.note(Kind::Fleet, &[], message);
            }
        }
    }
}
