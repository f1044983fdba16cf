//! Some of a plan's routes as a problem of their own, so that checking them takes no time.

use std::collections::{BTreeSet, HashMap};

use super::openings::Openings;
use crate::ties::Tie;
use crate::{Gap, ProblemParts, Route, Shipment, Vehicle, Visit, Window};

impl Openings<'_> {
    /// Fills `parts`, which has the problem's places and travel, with a vehicle for each of `routes`
    /// and with their visits. One that is linked to a visit on another route keeps its start.
    /// Returns the routes in the new indices.
    pub(super) fn excerpt(&self, routes: &[Route], parts: &mut ProblemParts) -> Vec<Route> {
        let problem = self.problem;
        let (mut local, mut ties) = (HashMap::new(), BTreeSet::new());
        (parts.vehicles, parts.visits) = (Vec::new(), Vec::new());
        let mut copies = Vec::new();
        for (vehicle, route) in routes.iter().enumerate() {
            parts.vehicles.push(Vehicle { count: 1, ..problem.vehicles[route.vehicle].clone() });
            let first = parts.visits.len();
            for &index in &route.visits {
                let visit = problem.visits[index].clone();
                let barred =
                    Vec::from_iter(visit.barred.contains(&route.vehicle).then_some(vehicle));
                local.insert(index, parts.visits.len());
                parts.visits.push(Visit {
                    barred,
                    preferences: Vec::new(),
                    planned_vehicle: None,
                    ..visit
                });
                ties.extend(self.ties.of(index));
            }
            copies.push(Route { vehicle, visits: (first..parts.visits.len()).collect() });
        }
        (parts.together, parts.gaps, parts.shipments) = Default::default();
        (parts.same_vehicle, parts.different_vehicles) = Default::default();
        for tie in ties {
            let members = tie.members(problem);
            let here: Vec<_> = members.iter().filter_map(|it| local.get(it).copied()).collect();
            let is_elsewhere =
                |visit: &usize| self.starts[*visit].is_some() && !local.contains_key(visit);
            if tie.is_link() && members.iter().any(is_elsewhere) {
                for (&visit, start) in
                    members.iter().filter_map(|it| local.get(it).zip(self.starts[*it]))
                {
                    let visit = &mut parts.visits[visit];
                    (visit.window, visit.closed, visit.max_late) =
                        (Window::new(start, start), Vec::new(), 0.0);
                }
            }
            match tie {
                _ if here.len() < 2 => {}
                Tie::Together(_) => parts.together.push(here),
                Tie::Gap(at) => {
                    parts.gaps.push(Gap { first: here[0], then: here[1], ..problem.gaps[at] })
                }
                Tie::SameVehicle(_) => parts.same_vehicle.push(here),
                Tie::DifferentVehicles(_) => parts.different_vehicles.push(here),
                Tie::Shipment(at) => {
                    let load = problem.shipments[at].load.clone();
                    parts.shipments.push(Shipment::new(here[0], here[1], load));
                }
            }
        }
        copies
    }
}
