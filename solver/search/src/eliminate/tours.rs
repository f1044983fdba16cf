//! Routes that may be overloaded or late, with what it takes to price a splice in constant time.
//!
//! Lateness is time warp (Nagata, Bräysy and Dullaert, 2010): a vehicle that arrives late pays
//! for the time and carries on as if it had not. Linked visits are pinned to their present starts.

use std::cell::OnceCell;

use syncroute_model::{Plan, Route, tolerance};

use crate::instance::{Instance, Leg};
use crate::score::{larger, smaller};
use crate::state::{NOWHERE, State};

#[derive(Clone, Copy, Default)]
pub(super) struct Label {
    pub(super) place: u32,
    pub(super) route: u32,
    pub(super) at: u32,
    pub(super) previous: u32,
    pub(super) next: u32,
    pub(super) open: f64,
    pub(super) close: f64,
    pub(super) duration: f64,
    pub(super) demand: f64,
    /// When the vehicle leaves, the warp so far and the load so far, this node included.
    pub(super) departure: f64,
    pub(super) warp_before: f64,
    pub(super) load_before: f64,
    /// The latest start that adds no warp, and the warp and load from this node on.
    pub(super) latest: f64,
    pub(super) warp_after: f64,
    pub(super) load_after: f64,
}

/// By how much a route breaks its limits.
#[derive(Clone, Copy, Default)]
pub(super) struct Excess {
    pub(super) load: f64,
    pub(super) warp: f64,
}

impl Excess {
    #[inline(always)]
    pub(super) fn is_none(self) -> bool {
        self.load + self.warp <= 0.0
    }
}

pub(super) struct Tour {
    /// Depots included.
    pub(super) nodes: Vec<u32>,
    pub(super) kind: u32,
    pub(super) capacity: f64,
    pub(super) excess: Excess,
}

pub(super) struct Tours<'a> {
    pub(super) instance: &'a Instance,
    pub(super) tours: Vec<Tour>,
    labels: Vec<Label>,
    /// The visits in play, in order.
    pub(super) members: &'a [u32],
    /// By member, unless all visits are.
    neighbours: Vec<OnceCell<Box<[u32]>>>,
}

impl<'a> Tours<'a> {
    /// The state's routes, and as many unused vehicles as it may still open.
    pub(super) fn of(state: &State<'a>, members: &'a [u32]) -> Self {
        let instance = state.instance;
        let label = |node: u32| {
            let (mut open, mut close) = state.window(node);
            if !instance.links.of(node).is_empty() && state.is_served(node) {
                open = state.node(node).earliest();
                close = open + tolerance(open) / 16.0;
            }
            let demand = instance.visits.get(node as usize).map_or(0.0, |site| site.demand);
            let (place, duration) = (state.node(node).place, state.node(node).duration);
            Label { place, route: NOWHERE, open, close, duration, demand, ..Label::default() }
        };
        let spares = (0..instance.kinds.len()).flat_map(|kind| state.spare_routes(kind));
        let unserved = instance.visits.len() - state.totals().served;
        let routes =
            state.used_routes().iter().copied().chain(spares.take(state.openings().min(unserved)));
        let tour = |route| {
            let kind = state.route(route).kind;
            let (start, end) = ([state.start(route)], [state.end(route)]);
            let nodes = start.into_iter().chain(state.visits_of(route)).chain(end).collect();
            Tour {
                nodes,
                kind,
                capacity: instance.kinds[kind as usize].capacity,
                excess: Excess::default(),
            }
        };
        let labels = (0..state.start(state.route_count() as u32)).map(label).collect();
        let is_part = members.len() < instance.visits.len();
        let neighbours = vec![OnceCell::new(); if is_part { members.len() } else { 0 }];
        let tours = routes.map(tour).collect();
        let mut tours = Self { instance, tours, labels, members, neighbours };
        (0..tours.tours.len() as u32).for_each(|route| tours.refresh(route));
        tours
    }

    pub(super) fn to_plan(&self) -> Plan {
        Plan::new(self.tours.iter().map(|tour| Route {
            vehicle: tour.kind as usize,
            visits: tour.nodes[1..tour.nodes.len() - 1].iter().map(|&node| node as usize).collect(),
        }))
    }

    #[inline(always)]
    pub(super) fn label(&self, node: u32) -> &Label {
        &self.labels[node as usize]
    }

    #[inline]
    pub(super) fn neighbours(&self, visit: u32) -> &[u32] {
        if self.neighbours.is_empty() {
            return self.instance.neighbours(visit);
        }
        let is_member = |other| self.members.binary_search(&other).is_ok();
        self.neighbours[self.members.partition_point(|&other| other < visit)]
            .get_or_init(|| self.instance.neighbours_among(visit, self.members, is_member))
    }

    #[inline(always)]
    pub(super) fn tour(&self, route: u32) -> &Tour {
        &self.tours[route as usize]
    }

    #[inline(always)]
    pub(super) fn is_visit(&self, node: u32) -> bool {
        (node as usize) < self.instance.visits.len()
    }

    #[inline(always)]
    pub(super) fn leg(&self, from: &Label, to: &Label) -> Leg {
        self.instance.legs.get(from.place, to.place)
    }

    /// The distance that a visit adds to an arc.
    #[inline(always)]
    pub(super) fn detour(&self, tail: u32, visit: u32, head: u32) -> f64 {
        let arc = |from, to| self.leg(self.label(from), self.label(to)).distance;
        arc(tail, visit) + arc(visit, head) - arc(tail, head)
    }

    #[inline(always)]
    pub(super) fn is_able(&self, route: u32, visit: u32) -> bool {
        self.instance.affinity.is_able(visit, self.tour(route).kind)
    }

    /// The excess of the route that runs as now up to `head`, through `middle`, and as now from
    /// `tail` on, driven by the vehicle of `head`.
    #[inline(always)]
    pub(super) fn splice(&self, head: u32, middle: &[u32], tail: u32) -> Excess {
        let (mut last, tail) = (self.label(head), self.label(tail));
        let mut load = last.load_before + tail.load_after - self.tour(last.route).capacity;
        let (mut time, mut warp) = (last.departure, last.warp_before + tail.warp_after);
        for &node in middle {
            let label = self.label(node);
            let start = larger(time + self.leg(last, label).time, label.open);
            warp += larger(start - label.close, 0.0);
            time = smaller(start, label.close) + label.duration;
            load += label.demand;
            last = label;
        }
        warp += larger(time + self.leg(last, tail).time - tail.latest, 0.0);
        Excess { load: larger(load, 0.0), warp }
    }

    pub(super) fn insert(&mut self, visit: u32, after: u32) {
        let Label { route, at, .. } = *self.label(after);
        self.tours[route as usize].nodes.insert(at as usize + 1, visit);
        self.refresh(route);
    }

    /// Inserts a visit, and takes others off its route.
    pub(super) fn replace(&mut self, visit: u32, after: u32, ejected: &[u32]) {
        let Label { route, at, .. } = *self.label(after);
        let nodes = &mut self.tours[route as usize].nodes;
        nodes.insert(at as usize + 1, visit);
        nodes.retain(|node| !ejected.contains(node));
        self.refresh(route);
        ejected.iter().for_each(|&node| self.mark_unserved(node));
    }

    pub(super) fn mark_unserved(&mut self, visit: u32) {
        self.labels[visit as usize].route = NOWHERE;
    }

    /// Recomputes a route's labels from its nodes.
    pub(super) fn refresh(&mut self, route: u32) {
        let tour = &mut self.tours[route as usize];
        let (nodes, labels, legs) = (&tour.nodes, &mut self.labels, &self.instance.legs);
        let is_used = nodes.len() > 2;
        let travel = |from, to| if is_used { legs.get(from, to).time } else { 0.0 };

        let first = &mut labels[nodes[0] as usize];
        (first.route, first.at, first.departure) = (route, 0, first.open);
        let (mut place, mut time, mut warp, mut load) = (first.place, first.open, 0.0, 0.0);
        for (pair, at) in nodes.windows(2).zip(1..) {
            let label = &mut labels[pair[1] as usize];
            let start = larger(time + travel(place, label.place), label.open);
            warp += larger(start - label.close, 0.0);
            time = smaller(start, label.close) + label.duration;
            load += label.demand;
            (label.route, label.at, label.previous) = (route, at, pair[0]);
            (label.departure, label.warp_before, label.load_before) = (time, warp, load);
            place = label.place;
        }
        tour.excess = Excess { load: larger(load - tour.capacity, 0.0), warp };

        let last = &mut labels[nodes[nodes.len() - 1] as usize];
        last.latest = last.close;
        (place, time, warp, load) = (last.place, last.close, 0.0, 0.0);
        for pair in nodes.windows(2).rev() {
            let label = &mut labels[pair[0] as usize];
            let latest = smaller(time - travel(label.place, place) - label.duration, label.close);
            warp += larger(label.open - latest, 0.0);
            time = larger(latest, label.open);
            load += label.demand;
            (label.next, label.latest, label.warp_after, label.load_after) =
                (pair[1], time, warp, load);
            place = label.place;
        }
    }
}
