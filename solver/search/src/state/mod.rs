//! The plan being searched: routes as linked lists, with each node's earliest and latest start.
//!
//! A change is any number of [`State::detach`] and [`State::attach`] calls, then one
//! [`State::settle`]. Every write is logged, so undoing a change costs no more than making it.

mod deadlock;
mod fleet;
mod linked_times;
#[cfg(test)]
mod tests;
mod times;
mod trail;

use syncroute_model::{Plan, Route, tolerance};

use crate::instance::{Instance, Leg, Site};
use crate::score::smaller;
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
    pub(crate) overload_price: f64,
    trail: Trail,
    /// Nodes whose outgoing arc changed, or that left their route, since the last settling.
    unsettled: Vec<u32>,
    worklist: Worklist,
}

impl<'a> State<'a> {
    /// A state with the whole fleet, or `None` if the plan is not a sound one.
    pub(crate) fn of_plan(instance: &'a Instance, plan: &Plan) -> Option<Self> {
        let vehicles: Vec<_> = instance.kinds.iter().map(|kind| kind.count).collect();
        Self::new(instance, plan, &vehicles, &[])
    }

    /// A state with so many `vehicles` of each kind, in which `pins` fix some visits' starts.
    pub(crate) fn new(
        instance: &'a Instance,
        plan: &Plan,
        vehicles: &[usize],
        pins: &[(usize, f64)],
    ) -> Option<Self> {
        let mut state = Self::empty(instance, vehicles);
        for &(visit, start) in pins {
            *state.pinned.get_mut(visit)? = true;
            state.windows[visit] = [start, -(start + tolerance(start) / 4.0)];
        }
        for route in plan.routes.iter().filter(|route| !route.visits.is_empty()) {
            let number = state.fleet.spare(route.vehicle).next()?;
            let mut after = state.start(number);
            for &visit in &route.visits {
                let is_free = visit < instance.visits.len() && !state.is_served(visit as u32);
                if !(is_free && state.admits(number, visit as u32)) {
                    return None;
                }
                state.attach(visit as u32, after);
                after = visit as u32;
            }
        }
        let is_feasible = state.settle_patiently();
        state.commit();
        is_feasible.then_some(state)
    }

    fn empty(instance: &'a Instance, vehicles: &[usize]) -> Self {
        let mut sites = instance.visits.clone();
        let mut routes = Vec::new();
        for ((kind, &count), number) in instance.kinds.iter().zip(vehicles).zip(0..) {
            for _ in 0..count.min(kind.count) {
                sites.extend([kind.start, kind.end]);
                routes.push(Tally { room: kind.capacity, service: 0.0, len: 0, kind: number });
            }
        }
        let node = |(site, index): (&Site, u32)| {
            let depot = index.checked_sub(instance.visits.len() as u32);
            let twin = depot.map_or(index, |depot| index - depot + (depot ^ 1));
            let route = depot.map_or(NOWHERE, |depot| depot / 2);
            Node {
                wiring: Wiring { adjacent: [twin; 2], route, lead: 0.0, distance_to_next: 0.0 },
                time: [site.open, -site.close],
                duration: site.duration,
                place: site.place,
            }
        };
        let nodes: Vec<_> = sites.iter().zip(0..).map(node).collect();
        Self {
            instance,
            windows: nodes.iter().map(|node| node.time).collect(),
            pinned: vec![false; instance.visits.len()],
            fleet: Fleet::new(instance.kinds.len(), &routes),
            totals: Totals::default(),
            route_limit: usize::MAX,
            overload_price: f64::INFINITY,
            trail: Trail::default(),
            unsettled: Vec::new(),
            worklist: Worklist::new(if instance.links.is_empty() { 0 } else { nodes.len() }),
            nodes,
            routes,
        }
    }

    pub(crate) fn to_plan(&self) -> Plan {
        Plan::new(self.used_routes().iter().map(|&route| Route {
            vehicle: self.route(route).kind as usize,
            visits: self.visits_of(route).map(|visit| visit as usize).collect(),
        }))
    }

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

    /// The price of the present overload.
    #[inline(always)]
    pub(crate) fn overload_cost(&self) -> f64 {
        if self.is_overloaded() { self.overload_price * self.totals.overload } else { 0.0 }
    }

    /// Whether the vehicle has the skills, none of the visit's partners, and the room unless it
    /// may be overloaded.
    #[inline]
    pub(crate) fn admits(&self, route: u32, visit: u32) -> bool {
        let tally = self.route(route);
        (tally.room >= self.instance.visits[visit as usize].demand
            || self.overload_price.is_finite())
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

    /// Puts an unserved visit right after a node.
    #[inline]
    pub(crate) fn attach(&mut self, visit: u32, after: u32) {
        let (route, next) = (self.route_of(after), self.node(after).next());
        [after, visit, next].into_iter().for_each(|node| self.log_wiring(node));
        self.nodes[visit as usize].wiring.route = route;
        self.totals.distance -= self.node(after).wiring.distance_to_next;
        self.join(after, visit);
        self.join(visit, next);
        self.start_timing(visit);
        self.unsettled.extend([after, visit]);
        self.count(route, visit, 1);
    }

    /// Takes a visit off its route.
    #[inline]
    pub(crate) fn detach(&mut self, visit: u32) {
        let Wiring { adjacent: [next, previous], route, distance_to_next, .. } =
            self.node(visit).wiring;
        [previous, visit, next].into_iter().for_each(|node| self.log_wiring(node));
        self.nodes[visit as usize].wiring.route = NOWHERE;
        self.totals.distance -= distance_to_next + self.node(previous).wiring.distance_to_next;
        self.join(previous, next);
        if self.unsettled.last() != Some(&previous) {
            self.unsettled.push(previous);
        }
        if !self.instance.links.of(visit).is_empty() {
            self.unsettled.push(visit);
        }
        self.count(route, visit, -1);
    }

    /// Takes a visit and the rest of its crew off their routes, and lists them in `pool`.
    #[inline]
    pub(crate) fn detach_with_crew(&mut self, visit: u32, pool: &mut Vec<u32>) {
        for &member in self.crew(visit).unwrap_or(&[visit]) {
            if self.is_served(member) {
                self.detach(member);
                pool.push(member);
            }
        }
    }

    #[inline(always)]
    fn join(&mut self, from: u32, to: u32) {
        let leg = self.leg(from, to);
        let node = &mut self.nodes[from as usize];
        node.wiring.adjacent[FORWARD] = to;
        node.wiring.lead = node.duration + leg.time;
        node.wiring.distance_to_next = leg.distance;
        self.nodes[to as usize].wiring.adjacent[BACKWARD] = from;
        self.totals.distance += leg.distance;
    }

    #[inline(always)]
    fn count(&mut self, route: u32, visit: u32, change: i32) {
        self.log_route(route);
        let (site, sign) = (&self.instance.visits[visit as usize], f64::from(change));
        let tally = &mut self.routes[route as usize];
        let old_room = tally.room;
        tally.room -= sign * site.demand;
        if smaller(old_room, tally.room) < 0.0 {
            let totals = &mut self.totals;
            totals.overloaded_routes = totals.overloaded_routes + usize::from(tally.room < 0.0)
                - usize::from(old_room < 0.0);
            totals.overload += smaller(old_room, 0.0) - smaller(tally.room, 0.0);
        }
        tally.service += sign * site.duration;
        tally.len = tally.len.wrapping_add_signed(change);
        self.totals.regret += sign * self.instance.affinity.regret(visit, tally.kind);
        self.totals.preference_floor += sign * self.instance.affinity.lowest(visit);
        self.totals.served = self.totals.served.wrapping_add_signed(change as isize);
        self.fleet.update(route, tally);
    }
}
