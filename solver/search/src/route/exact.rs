//! The problem as a graph in its own numbers. Visits keep theirs, and depots follow.
//!
//! Its methods seek fewer and shorter routes, so it leaves preferences out.

use std::cell::OnceCell;

use syncroute_model::{Plan, tolerance};

use super::{Graph, Leg, Node, Routes, Site, Vehicle};
use crate::instance::{self, Instance};

pub(crate) struct Exact<'a> {
    pub(crate) instance: &'a Instance,
    sites: Vec<instance::Site>,
    /// The visits in play, in order, unless all are.
    part: &'a [Node],
    /// By visit of the part.
    neighbours: Vec<OnceCell<Box<[Node]>>>,
}

impl<'a> Exact<'a> {
    pub(crate) fn new(instance: &'a Instance) -> Self {
        let depots = instance.kinds.iter().flat_map(|kind| [kind.start, kind.end]);
        let sites = instance.visits.iter().copied().chain(depots).collect();
        Self { instance, sites, part: &[], neighbours: Vec::new() }
    }

    /// With only these visits in play. They are in order.
    pub(crate) fn of_part(instance: &'a Instance, visits: &'a [Node]) -> Self {
        let part = if visits.len() < instance.visits.len() { visits } else { &[] };
        Self { part, neighbours: vec![OnceCell::new(); part.len()], ..Self::new(instance) }
    }

    /// Fixes a visit's start, which is how it keeps its links.
    pub(crate) fn pin(&mut self, visit: Node, start: f64) {
        let site = &mut self.sites[visit as usize];
        (site.open, site.close) = (start, start + tolerance(start) / 16.0);
    }

    #[inline(always)]
    pub(crate) fn place(&self, node: Node) -> u32 {
        self.sites[node as usize].place
    }

    pub(crate) fn vehicle(&self, number: usize) -> Vehicle<f64> {
        let kind = &self.instance.kinds[number];
        let start = (self.instance.visits.len() + 2 * kind.base) as Node;
        let affinity = self.instance.affinity.class(number);
        Vehicle { number, depots: [start, start + 1], capacity: kind.capacity, affinity }
    }

    pub(crate) fn plan(&self, routes: &Routes<f64>) -> Plan {
        Plan::new(routes.all.iter().map(|route| syncroute_model::Route {
            vehicle: route.vehicle.number,
            visits: route.visits().map(|visit| visit as usize).collect(),
        }))
    }
}

impl Graph for Exact<'_> {
    type Number = f64;

    #[inline(always)]
    fn is_visit(&self, node: Node) -> bool {
        (node as usize) < self.instance.visits.len()
    }

    #[inline(always)]
    fn site(&self, node: Node) -> Site<f64> {
        self.sites[node as usize].terms()
    }

    #[inline(always)]
    fn leg(&self, from: Node, to: Node) -> Leg {
        if self.is_visit(from.min(to)) {
            self.instance.legs.get(self.place(from), self.place(to))
        } else {
            Leg::default()
        }
    }

    #[inline(always)]
    fn admits(&self, vehicle: &Vehicle<f64>, visit: Node) -> bool {
        self.instance.affinity.is_able(visit, vehicle.number as u32)
    }

    #[inline(always)]
    fn preference(&self, _: &Vehicle<f64>, _: Node) -> f64 {
        0.0
    }

    #[inline]
    fn neighbours(&self, visit: Node) -> &[Node] {
        if self.part.is_empty() {
            return self.instance.neighbours(visit);
        }
        let is_member = |other| self.part.binary_search(&other).is_ok();
        self.neighbours[self.part.partition_point(|&other| other < visit)]
            .get_or_init(|| self.instance.neighbours_among(visit, self.part, is_member))
    }

    /// A crew that is served in part breaks a rule, and a pin must not be lost.
    #[inline(always)]
    fn may_eject(&self, visit: Node) -> bool {
        self.instance.links.of(visit).is_empty()
    }
}
