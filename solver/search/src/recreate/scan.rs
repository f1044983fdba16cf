//! Finds the positions at which a visit fits, each in constant time.
//!
//! Without links the test is exact. With links it is a filter, and settling has the last word.

use crate::instance::{Star, with_star};
use crate::score::{larger, smaller};
use crate::state::{NOWHERE, Node, State};

/// Up to this many positions, trying all is quicker than choosing among them.
const FULL_SCAN: u32 = 120;
const NEIGHBOURS_TRIED: usize = 20;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Position {
    pub(crate) after: u32,
    pub(crate) cost: f64,
    /// The visit could start at any time between these two.
    pub(crate) earliest: f64,
    pub(crate) latest: f64,
}

pub(crate) trait Collector {
    /// Only positions cheaper than this are offered.
    fn ceiling(&self) -> f64;
    fn offer(&mut self, position: Position);
}

/// Where to look among the used routes.
#[derive(Clone, Copy)]
pub(crate) enum Reach<'a> {
    Everywhere,
    /// On so many routes, those that were opened last.
    Latest(usize),
    /// Beside the visit's neighbours, beside depots, and after these nodes.
    Nearby(&'a [u32]),
}

#[derive(Default)]
pub(crate) struct Scanner {
    roomy_routes: Vec<u32>,
}

impl Scanner {
    /// Offers positions on the used routes, and on up to `spares` unused vehicles of each kind.
    #[inline]
    pub(crate) fn scan(
        &mut self,
        state: &State,
        visit: u32,
        reach: Option<Reach>,
        spares: usize,
        collector: &mut impl Collector,
    ) {
        let (place, routes) = (state.node(visit).place, &mut self.roomy_routes);
        let instance = state.instance;
        let is_plain = instance.affinity.is_indifferent()
            && instance.objective.balance == 0.0
            && instance.links.rivals(visit).is_empty();
        with_star!(&instance.legs, place, |star| {
            Probe::new(state, visit, is_plain, collector.ceiling(), star)
                .run(reach, spares, routes, collector)
        })
    }
}

struct Probe<'a, S> {
    state: &'a State<'a>,
    star: S,
    visit: u32,
    /// Whether room is all that tells one vehicle from another.
    is_plain: bool,
    open: f64,
    close: f64,
    duration: f64,
    demand: f64,
    distance_weight: f64,
    /// 0 while overload is forbidden.
    overload_weight: f64,
    /// The room that a vehicle must have.
    room_needed: f64,
}

impl<'a, S: Star> Probe<'a, S> {
    #[inline(always)]
    fn new(state: &'a State<'a>, visit: u32, is_plain: bool, ceiling: f64, star: S) -> Self {
        let (open, close) = state.linked_window(visit);
        let site = &state.instance.visits[visit as usize];
        let (duration, demand) = (site.duration, site.demand);
        let distance_weight = state.instance.distance_weight;
        let (overload_weight, room_needed) = match state.overload_weight {
            f64::INFINITY => (0.0, demand),
            weight if weight * demand <= ceiling => (weight, f64::NEG_INFINITY),
            weight => (weight, demand - larger(ceiling, 0.0) / weight),
        };
        Self {
            state,
            star,
            visit,
            is_plain,
            open,
            close,
            duration,
            demand,
            distance_weight,
            overload_weight,
            room_needed,
        }
    }

    fn run(
        &self,
        reach: Option<Reach>,
        spares: usize,
        roomy: &mut Vec<u32>,
        out: &mut impl Collector,
    ) {
        let state = self.state;
        if let Some(reach) = reach {
            let (roomy, positions) = self.routes_with_room(reach, roomy);
            match reach {
                Reach::Nearby(holes) if positions > FULL_SCAN => self.nearby(roomy, holes, out),
                _ => roomy.iter().for_each(|&route| self.whole_route(route, out)),
            }
        }
        if spares > 0 {
            for kind in 0..state.instance.kinds.len() {
                for route in state.spare_routes(kind).take(spares) {
                    self.arc_after(state.start(route), out);
                }
            }
        }
    }

    #[inline(always)]
    fn routes_with_room<'r>(&self, reach: Reach, list: &'r mut Vec<u32>) -> (&'r [u32], u32) {
        let mut used = self.state.used_routes();
        if let Reach::Latest(count) = reach {
            used = &used[used.len().saturating_sub(count)..];
        }
        list.resize(used.len(), 0);
        let (mut count, mut positions) = (0, 0);
        // Written without branches: whether a route has room is unpredictable.
        for &route in used {
            let tally = self.state.route(route);
            let has_room = tally.room >= self.room_needed;
            list[count] = route;
            count += usize::from(has_room);
            positions += u32::from(has_room) * tally.len;
        }
        (&list[..count], positions)
    }

    /// The part of the cost that depends on the vehicle, or `None` if it cannot take the visit.
    #[inline(always)]
    fn vehicle_cost(&self, route: u32) -> Option<f64> {
        let tally = self.state.route(route);
        let mut cost =
            self.overload_weight * smaller(larger(self.demand - tally.room, 0.0), self.demand);
        if self.is_plain {
            return (tally.room >= self.room_needed).then_some(cost);
        }
        let instance = self.state.instance;
        cost += instance.affinity.regret(self.visit, tally.kind);
        if instance.objective.balance > 0.0 && self.duration > 0.0 {
            // The growth in the sum of squared workloads, brought back to units of time.
            let excess = tally.service - instance.total_service / instance.fleet_size as f64;
            let growth = self.duration * (excess + self.duration / 2.0);
            cost += instance.objective.balance * growth / (2.0 * instance.typical_duration());
        }
        self.state.admits(route, self.visit).then_some(cost)
    }

    #[inline(always)]
    fn whole_route(&self, route: u32, out: &mut impl Collector) {
        let Some(vehicle_cost) = self.vehicle_cost(route) else { return };
        let state = self.state;
        let mut index = state.start(route);
        let mut tail = state.node(index);
        loop {
            let next = tail.next();
            let head = state.node(next);
            self.consider(index, tail, head, vehicle_cost, out);
            if !state.is_visit(next) | (head.earliest() > self.close) {
                return;
            }
            (index, tail) = (next, head);
        }
    }

    #[inline(always)]
    fn nearby(&self, roomy: &[u32], holes: &[u32], out: &mut impl Collector) {
        let state = self.state;
        for &neighbour in state.instance.neighbours(self.visit).iter().take(NEIGHBOURS_TRIED) {
            let node = state.node(neighbour);
            if node.wiring.route == NOWHERE {
                continue;
            }
            if let Some(vehicle_cost) = self.vehicle_cost(node.wiring.route) {
                self.consider(neighbour, node, state.node(node.next()), vehicle_cost, out);
                self.consider(
                    node.previous(),
                    state.node(node.previous()),
                    node,
                    vehicle_cost,
                    out,
                );
            }
        }
        // These arcs are long, so they may pass close by although their ends are far off.
        for &hole in holes {
            if state.is_served(hole) && state.route(state.route_of(hole)).len > 0 {
                self.arc_after(hole, out);
            }
        }
        for &route in roomy {
            if let Some(vehicle_cost) = self.vehicle_cost(route) {
                let (start, end) = (state.node(state.start(route)), state.node(state.end(route)));
                self.consider(
                    state.start(route),
                    start,
                    state.node(start.next()),
                    vehicle_cost,
                    out,
                );
                self.consider(end.previous(), state.node(end.previous()), end, vehicle_cost, out);
            }
        }
    }

    #[inline(always)]
    fn arc_after(&self, index: u32, out: &mut impl Collector) {
        let tail = self.state.node(index);
        if let Some(vehicle_cost) = self.vehicle_cost(tail.wiring.route) {
            self.consider(index, tail, self.state.node(tail.next()), vehicle_cost, out);
        }
    }

    #[inline(always)]
    fn consider(
        &self,
        after: u32,
        tail: &Node,
        head: &Node,
        vehicle_cost: f64,
        out: &mut impl Collector,
    ) {
        let (inward, outward) = (self.star.inward(tail.place), self.star.outward(head.place));
        let detour = inward.distance + outward.distance - tail.wiring.distance_to_next;
        let cost = self.distance_weight * detour + vehicle_cost;
        let earliest = larger(self.open, tail.earliest() + (tail.duration + inward.time));
        let latest = smaller(self.close, head.latest() - (self.duration + outward.time));
        // One test for both, because either alone is unpredictable.
        if smaller(out.ceiling() - cost, latest - earliest) >= 0.0 {
            out.offer(Position { after, cost, earliest, latest });
        }
    }
}
