//! A position laid out as routes, for changing, and with a way back.

use std::ops::Range;

use super::fleet::Fleet;
use super::position::{Fitness, NOISE, Position};
use crate::route::{Graph, Journal, Node, Route, Routes, Spot};

pub(super) struct Draft<'a> {
    pub(super) fleet: &'a Fleet<'a>,
    pub(super) routes: Routes<f64>,
    /// By route: when it last changed, by the clock.
    pub(super) changed: Vec<u64>,
    /// Counts commits.
    pub(super) clock: u64,
    journal: Journal,
}

impl<'a> Draft<'a> {
    pub(super) fn new(fleet: &'a Fleet<'a>, position: &Position) -> Self {
        let mut routes = Routes::new(fleet.visit_count(), fleet.size);
        position
            .routes
            .iter()
            .for_each(|visits| _ = routes.add(&fleet.graph, fleet.vehicle, visits));
        Self {
            fleet,
            changed: vec![1; routes.all.len()],
            routes,
            clock: 2,
            journal: Journal::default(),
        }
    }

    pub(super) fn to_position(&self) -> Position {
        Position::new(self.fleet, self.routes.all.iter().map(|route| route.visits().collect()))
    }

    pub(super) fn fitness(&self) -> Fitness {
        Fitness {
            unserved: self.fleet.visit_count() - self.routes.served,
            vehicles: if self.fleet.is_minimised { self.routes.used() } else { 0 },
            distance: self.routes.cost,
        }
    }

    /// A move must save more than this.
    pub(super) fn least_gain(&self) -> f64 {
        NOISE * self.routes.cost
    }

    #[inline]
    pub(super) fn route(&self, route: usize) -> &Route<f64> {
        &self.routes.all[route]
    }

    #[inline]
    pub(super) fn node(&self, spot: Spot) -> Node {
        self.routes.stop(spot).node()
    }

    /// The length of the arc that leads to a stop.
    #[inline]
    pub(super) fn arc_into(&self, spot: Spot) -> f64 {
        self.routes.stop(spot).head.cost - self.routes.stop(spot.previous()).head.cost
    }

    /// The length of a new arc between two stops.
    #[inline]
    pub(super) fn link(&self, from: Spot, to: Spot) -> f64 {
        self.fleet.graph.leg(self.node(from), self.node(to)).distance
    }

    /// Whether a route is feasible with these visits in the place of some of its stops.
    #[inline]
    pub(super) fn allows(
        &self,
        route: usize,
        gone: Range<usize>,
        visits: impl IntoIterator<Item = Node> + Clone,
    ) -> bool {
        self.route(route).with(&self.fleet.graph, gone, visits).is_feasible()
    }

    pub(super) fn empty_route(&mut self) -> usize {
        self.routes.empty.last().copied().unwrap_or_else(|| {
            self.changed.push(0);
            self.routes.add(&self.fleet.graph, self.fleet.vehicle, &[])
        })
    }

    /// Makes that change, and returns whether the route is feasible.
    pub(super) fn replace(&mut self, route: usize, gone: Range<usize>, visits: &[Node]) -> bool {
        if std::mem::replace(&mut self.changed[route], self.clock) != self.clock {
            self.journal.save(&self.routes, route);
        }
        self.routes.splice(&self.fleet.graph, route, gone, visits);
        self.route(route).totals.is_feasible()
    }

    pub(super) fn commit(&mut self) {
        self.clock += 1;
        self.journal.commit();
        // Summed afresh, so that rounding errors do not pile up.
        self.routes.cost = self.routes.all.iter().map(|route| route.totals.cost).sum();
    }

    /// Goes back to the last commit.
    pub(super) fn roll_back(&mut self) {
        self.journal.roll_back(&self.fleet.graph, &mut self.routes);
        self.commit();
    }
}
