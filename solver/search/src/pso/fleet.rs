//! The problem as the swarm sees it: identical vehicles, and visits that do not depend on each other.

use std::iter::repeat_n;

use syncroute_model::{Plan, Route};

use crate::Instance;
use crate::route::{Exact, Graph, Head, Tail, Vehicle};

pub(super) struct Fleet<'a> {
    pub(super) graph: Exact<'a>,
    pub(super) vehicle: Vehicle<f64>,
    pub(super) size: usize,
    /// Whether fewer vehicles beat a shorter distance.
    pub(super) is_minimised: bool,
    pub(super) is_faithful: bool,
}

impl<'a> Fleet<'a> {
    /// The first kind of which there are vehicles stands for all.
    pub(super) fn new(instance: &'a Instance) -> Self {
        let graph = Exact::new(instance);
        Self {
            vehicle: graph.vehicle(instance.kinds.iter().position(|it| it.count > 0).unwrap_or(0)),
            graph,
            size: instance.kinds.iter().map(|kind| kind.count).sum(),
            is_minimised: instance.objective.fleet_first,
            is_faithful: false,
        }
    }

    pub(super) fn visit_count(&self) -> usize {
        self.graph.instance.visits.len()
    }

    pub(super) fn set_out(&self) -> Head<f64> {
        Head::at_start(&self.graph, &self.vehicle)
    }

    /// `None` if the vehicle cannot serve `visit` next.
    #[inline]
    pub(super) fn go_on(&self, head: Head<f64>, visit: u32) -> Option<Head<f64>> {
        let (graph, vehicle) = (&self.graph, &self.vehicle);
        Some(head.then(graph, vehicle, visit))
            .filter(|it| it.totals(vehicle).is_feasible() && graph.admits(vehicle, visit))
    }

    /// The route's length, if the vehicle gets back in time.
    #[inline]
    pub(super) fn go_home(&self, head: Head<f64>) -> Option<f64> {
        let totals =
            head.join(&self.graph, &self.vehicle, Tail::at_end(&self.graph, &self.vehicle));
        totals.is_feasible().then_some(totals.cost)
    }

    /// `None` if the route breaks a rule.
    pub(super) fn length(&self, route: &[u32]) -> Option<f64> {
        self.go_home(route.iter().try_fold(self.set_out(), |head, &visit| self.go_on(head, visit))?)
    }

    /// Hands the routes to the vehicles in order.
    pub(super) fn plan(&self, routes: &[Vec<u32>]) -> Plan {
        let kinds = self.graph.instance.kinds.iter().enumerate();
        let vehicles = kinds.flat_map(|(index, kind)| repeat_n(index, kind.count));
        Plan::new(routes.iter().zip(vehicles).map(|(route, vehicle)| Route {
            vehicle,
            visits: route.iter().map(|&visit| visit as usize).collect(),
        }))
    }
}
