//! The plan being searched: routes as linked lists, with each node's earliest and latest start.
//!
//! A change is any number of [`State::detach`] and [`State::attach`] calls, then one
//! [`State::settle`]. Every write is logged, so undoing a change costs no more than making it.

mod audit;
mod deadlock;
mod edits;
mod fleet;
mod linked_times;
mod outlook;
mod plans;
mod schedule;
#[cfg(test)]
mod tests;
mod times;
mod trail;

use crate::Instance;
use crate::instance::{Kind, Rules};
use crate::route::Leg;
pub(crate) use audit::Audit;
use audit::Auditor;
use fleet::Fleet;
use linked_times::Worklist;
use outlook::Outlook;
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
    pub(crate) lead: f64,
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
    /// What the routes' audits add to the objective.
    pub(crate) charges: f64,
    pub(crate) served: usize,
    /// Of the visits that are served: their durations, and unless stakes are even, their weights
    /// and prizes.
    pub(crate) service: f64,
    weight: u128,
    pub(crate) prizes: f64,
    /// The load above capacity, over all routes, and how many routes have some.
    pub(crate) overload: f64,
    pub(crate) overloaded_routes: usize,
}

pub(crate) struct State<'a> {
    pub(crate) instance: &'a Instance,
    nodes: Vec<Node>,
    /// Each node's own limits on [`Node::time`], which a pin or a hold may narrow.
    windows: Vec<[f64; 2]>,
    pinned: Vec<bool>,
    routes: Vec<Tally>,
    fleet: Fleet,
    totals: Totals,
    /// No route is opened while this many are in use.
    pub(crate) route_limit: usize,
    /// What a unit of load above capacity costs. While it is infinite, there is none.
    pub(crate) overload_weight: f64,
    /// What the guide charges for a unit of service, to prefer short visits where not all fit.
    pub(crate) service_weight: f64,
    /// The rules, if some visit has several windows.
    closures: Option<&'a Rules>,
    /// By route. Empty unless the instance has rules.
    audits: Vec<Audit>,
    auditor: Auditor,
    outlook: Outlook,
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

    #[inline(always)]
    pub(crate) fn kind(&self, route: u32) -> &'a Kind {
        &self.instance.kinds[self.route(route).kind as usize]
    }

    #[inline(always)]
    pub(crate) fn rules(&self) -> Option<&'a Rules> {
        self.instance.rules.as_ref()
    }

    /// The weight of the required visits that are left out.
    #[inline(always)]
    pub(crate) fn shortfall(&self) -> u128 {
        let stakes = &self.instance.stakes;
        let served = if stakes.is_even() { self.totals.served as u128 } else { self.totals.weight };
        stakes.total_weight - served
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

    pub(crate) fn is_pinned(&self, visit: u32) -> bool {
        self.pinned[visit as usize]
    }

    /// Adds the visits that must come and go with this one to `list`, itself first: its crew, the
    /// other end of its shipment, and theirs.
    #[inline]
    pub(crate) fn list_bundle(&self, visit: u32, list: &mut Vec<u32>) {
        let first = list.len();
        list.push(visit);
        let mut next = first;
        while let Some(&member) = list.get(next) {
            next += 1;
            let other_end = self.rules().and_then(|it| it.shipment(member)).map(|it| it.0);
            for other in self.crew(member).unwrap_or_default().iter().copied().chain(other_end) {
                if !list[first..].contains(&other) {
                    list.push(other);
                }
            }
        }
    }

    /// The visits that start with this one. A pinned visit moves alone.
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

    /// Whether the vehicle may serve the visit, has the visits that it must be with and none that
    /// it must not, and has the room unless it may be overloaded.
    #[inline]
    pub(crate) fn admits(&self, route: u32, visit: u32) -> bool {
        let tally = self.route(route);
        (tally.room >= self.instance.visits[visit as usize].demand
            || self.overload_weight.is_finite())
            && self.instance.affinity.is_able(visit, tally.kind)
            && self.instance.links.rivals(visit).iter().all(|&rival| self.route_of(rival) != route)
            && self.rules().is_none_or(|rules| {
                let is_here_or_out = |&mate: &u32| [route, NOWHERE].contains(&self.route_of(mate));
                rules.mates(visit).iter().all(is_here_or_out)
                    && rules.apart(visit).iter().all(|&other| self.route_of(other) != route)
            })
    }

    /// The leg between two nodes, were they adjacent on the route of the first.
    #[inline(always)]
    pub(crate) fn leg(&self, from: u32, to: u32) -> Leg {
        self.leg_on(self.route_of(from), from, to)
    }

    /// An unused vehicle travels nowhere.
    #[inline(always)]
    pub(crate) fn leg_on(&self, route: u32, from: u32, to: u32) -> Leg {
        let (instance, places) = (self.instance, [from, to].map(|node| self.node(node).place));
        if !(self.is_visit(from) || self.is_visit(to)) {
            Leg::default()
        } else if instance.rules.is_none() || route == NOWHERE {
            instance.legs.get(places[0], places[1])
        } else {
            instance.leg(self.kind(route), places[0], places[1])
        }
    }
}
