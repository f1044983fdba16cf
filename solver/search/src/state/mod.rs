//! The plan being searched: routes as linked lists, with each node's earliest and latest start.
//!
//! A change is any number of [`State::detach`] and [`State::attach`] calls, then one
//! [`State::settle`]. Every write is logged, so undoing a change costs no more than making it.

mod deadlock;
mod edits;
mod fleet;
mod linked_times;
mod plans;
#[cfg(test)]
mod tests;
mod times;
mod trail;

use crate::Instance;
use crate::route::Leg;
use fleet::Fleet;
use linked_times::Worklist;
use trail::Trail;

/// The route of a visit that has none.
pub(crate) const NOWHERE: u32 = u32::MAX;
const FORWARD: usize = 0;
const BACKWARD: usize = 1;

/// Nodes are numbered visits first, then each vehicle's start and end.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(crate) struct Node {
    pub(crate) wiring: Wiring,
    /// The earliest start, and the latest start negated. That makes both a longest path, so one
    /// piece of code serves both directions.
    time: [f64; 2],
    pub(crate) duration: f64,
    pub(crate) place: u32,
}

#[derive(Clone, Copy)]
pub(crate) struct Wiring {
    /// By direction: the next node and the previous one.
    adjacent: [u32; 2],
    pub(crate) route: u32,
    /// From this node's start to the arrival at the next.
    lead: f64,
    pub(crate) distance_to_next: f64,
}

impl Node {
    #[inline(always)]
    pub(crate) fn next(&self) -> u32 {
        self.wiring.adjacent[FORWARD]
    }

    #[inline(always)]
    pub(crate) fn previous(&self) -> u32 {
        self.wiring.adjacent[BACKWARD]
    }

    #[inline(always)]
    pub(crate) fn earliest(&self) -> f64 {
        self.time[FORWARD]
    }

    #[inline(always)]
    pub(crate) fn latest(&self) -> f64 {
        -self.time[BACKWARD]
    }
}

/// One vehicle's sums.
#[derive(Clone, Copy)]
pub(crate) struct Tally {
    /// Capacity that is still free; negative when overloaded.
    pub(crate) room: f64,
    pub(crate) service: f64,
    pub(crate) len: u32,
    pub(crate) kind: u32,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Totals {
    pub(crate) distance: f64,
    pub(crate) regret: f64,
    /// What regret leaves out of the weighted preference.
    pub(crate) preference_floor: f64,
    pub(crate) served: usize,
    /// The load above capacity, over all routes, and how many routes have some.
    pub(crate) overload: f64,
    pub(crate) overloaded_routes: usize,
}

pub(crate) struct State<'a> {
    pub(crate) instance: &'a Instance,
    nodes: Vec<Node>,
    /// Each node's own limits on [`Node::time`].
    windows: Vec<[f64; 2]>,
    pinned: Vec<bool>,
    routes: Vec<Tally>,
    fleet: Fleet,
    totals: Totals,
    /// No route is opened while this many are in use.
    pub(crate) route_limit: usize,
    /// What a unit of load above capacity costs. While it is infinite, there is none.
    pub(crate) overload_weight: f64,
    trail: Trail,
    /// Nodes whose outgoing arc changed, or that left their route, since the last settling.
    unsettled: Vec<u32>,
    worklist: Worklist,
}

impl<'a> State<'a> {
    #[inline(always)]
    pub(crate) fn node(&self, node: u32) -> &Node {
        &self.nodes[node as usize]
    }

    #[inline(always)]
    pub(crate) fn route(&self, route: u32) -> &Tally {
        &self.routes[route as usize]
    }

    #[inline(always)]
    pub(crate) fn route_of(&self, node: u32) -> u32 {
        self.node(node).wiring.route
    }

    pub(crate) fn route_count(&self) -> usize {
        self.routes.len()
    }

    pub(crate) fn totals(&self) -> &Totals {
        &self.totals
    }

    #[inline(always)]
    pub(crate) fn start(&self, route: u32) -> u32 {
        self.instance.visits.len() as u32 + 2 * route
    }

    #[inline(always)]
    pub(crate) fn end(&self, route: u32) -> u32 {
        self.start(route) + 1
    }

    #[inline(always)]
    pub(crate) fn is_visit(&self, node: u32) -> bool {
        (node as usize) < self.instance.visits.len()
    }

    #[inline(always)]
    pub(crate) fn is_served(&self, visit: u32) -> bool {
        self.route_of(visit) != NOWHERE
    }

    /// A node's own window, or its pin.
    #[inline]
    pub(crate) fn window(&self, node: u32) -> (f64, f64) {
        let [open, negated_close] = self.windows[node as usize];
        (open, -negated_close)
    }

    /// The visits that must come and go with this one. A pinned visit moves alone.
    #[inline]
    pub(crate) fn crew(&self, visit: u32) -> Option<&'a [u32]> {
        self.instance.links.crew(visit).filter(|_| !self.pinned[visit as usize])
    }

    #[inline]
    pub(crate) fn used_routes(&self) -> &[u32] {
        self.fleet.used()
    }

    pub(crate) fn spare_routes(&self, kind: usize) -> impl Iterator<Item = u32> {
        self.fleet.spare(kind)
    }

    /// How many more routes may be opened.
    #[inline]
    pub(crate) fn openings(&self) -> usize {
        self.route_limit.saturating_sub(self.used_routes().len())
    }

    /// The nodes after `before`, up to but without `after`.
    #[inline]
    pub(crate) fn between(&self, before: u32, after: u32) -> impl Iterator<Item = u32> {
        let onward = |&node: &u32| Some(self.node(node).next());
        std::iter::successors(onward(&before), onward).take_while(move |&node| node != after)
    }

    #[inline]
    pub(crate) fn visits_of(&self, route: u32) -> impl Iterator<Item = u32> {
        self.between(self.start(route), self.end(route))
    }

    #[inline(always)]
    pub(crate) fn is_overloaded(&self) -> bool {
        self.totals.overloaded_routes > 0
    }

    /// The penalty for the present overload.
    #[inline(always)]
    pub(crate) fn overload_cost(&self) -> f64 {
        if self.is_overloaded() { self.overload_weight * self.totals.overload } else { 0.0 }
    }

    /// Whether the vehicle has the skills, none of the visit's partners, and the room unless it
    /// may be overloaded.
    #[inline]
    pub(crate) fn admits(&self, route: u32, visit: u32) -> bool {
        let tally = self.route(route);
        (tally.room >= self.instance.visits[visit as usize].demand
            || self.overload_weight.is_finite())
            && self.instance.affinity.is_able(visit, tally.kind)
            && self.instance.links.rivals(visit).iter().all(|&rival| self.route_of(rival) != route)
    }

    /// The leg between two nodes, were they adjacent. An unused vehicle travels nowhere.
    #[inline(always)]
    pub(crate) fn leg(&self, from: u32, to: u32) -> Leg {
        if self.is_visit(from) || self.is_visit(to) {
            self.instance.legs.get(self.node(from).place, self.node(to).place)
        } else {
            Leg::default()
        }
    }
}
