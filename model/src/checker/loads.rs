//! What a vehicle has on board. It leaves with its route's demands; each visit unloads its demand,
//! loads what it collects, and loads or unloads its shipment.

use std::collections::HashMap;

use super::{Checker, exceeds};
use crate::violation::figure;
use crate::{Problem, Route, Shipment, ViolationKind as Kind};

pub(crate) struct Loads<'a> {
    problem: &'a Problem,
    /// By pick-up and by delivery.
    shipments: HashMap<usize, &'a Shipment>,
}

impl<'a> Loads<'a> {
    pub(crate) fn new(problem: &'a Problem) -> Self {
        let ends = problem.shipments.iter().flat_map(|it| [(it.pickup, it), (it.delivery, it)]);
        Self { problem, shipments: ends.collect() }
    }

    /// The most of one kind that is ever on board, and the visit after which it is, if not at the start.
    pub(crate) fn peak(&self, route: &Route, kind: usize) -> (f64, Option<usize>) {
        let visits = &self.problem.visits;
        let mut load: f64 = route.visits.iter().map(|&visit| visits[visit].demand_of(kind)).sum();
        let mut peak = (load, None);
        for &visit in &route.visits {
            load += visits[visit].collect_of(kind) - visits[visit].demand_of(kind);
            match self.shipments.get(&visit) {
                Some(shipment) if shipment.pickup == visit => load += shipment.load_of(kind),
                Some(shipment) => load -= shipment.load_of(kind),
                None => {}
            }
            if load > peak.0 {
                peak = (load, Some(visit));
            }
        }
        peak
    }
}

impl Checker<'_> {
    pub(super) fn capacity(&mut self, number: usize, route: &Route, loads: &Loads<'_>) {
        let problem = self.problem;
        for kind in 0..problem.load_kinds() {
            let capacity = problem.vehicles[route.vehicle].capacity_of(kind);
            let (load, after) = loads.peak(route, kind);
            if exceeds(load, capacity) {
                let (name, load) = (self.route_name(number, route), figure(load));
                let what = problem.load_names.get(kind).map(|name| format!(" of {name:?}"));
                let when = after.map(|visit| format!(" after visit {}", self.names(&[visit])));
                let (what, when) = (what.unwrap_or_default(), when.unwrap_or_default());
                let message =
                    format!("{name} carries {load}{what}{when}, over its capacity {capacity}");
                self.note(Kind::Capacity, &route.visits, message);
            }
        }
    }
}
