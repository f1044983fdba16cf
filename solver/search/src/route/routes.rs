//! A plan as arrays of stops. A route is evaluated anew whenever it is set.

use std::ops::Range;

use super::rules::duration::overrun;
use super::rules::time_windows::Backward;
use super::{Graph, Head, Node, Number, Stop, Tail, Totals, Vehicle};

const NOWHERE: u32 = u32::MAX;

/// A stop, by its route and its index there.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Spot {
    pub(crate) route: usize,
    pub(crate) at: usize,
}

impl Spot {
    #[inline(always)]
    pub(crate) fn previous(self) -> Self {
        Self { at: self.at - 1, ..self }
    }

    #[inline(always)]
    pub(crate) fn next(self) -> Self {
        Self { at: self.at + 1, ..self }
    }
}

#[derive(Clone)]
pub(crate) struct Route<N> {
    pub(crate) vehicle: Vehicle<N>,
    /// From depot to depot.
    pub(crate) stops: Vec<Stop<N>>,
    pub(crate) totals: Totals<N>,
}

impl<N: Number> Route<N> {
    /// Its number of visits.
    #[inline(always)]
    pub(crate) fn len(&self) -> usize {
        self.stops.len() - 2
    }

    #[inline(always)]
    pub(crate) fn is_empty(&self) -> bool {
        self.len() == 0
    }

    #[inline(always)]
    pub(crate) fn nodes(
        &self,
        stops: Range<usize>,
    ) -> impl DoubleEndedIterator<Item = Node> + Clone {
        self.stops[stops].iter().map(Stop::node)
    }

    #[inline(always)]
    pub(crate) fn visits(&self) -> impl DoubleEndedIterator<Item = Node> + Clone {
        self.nodes(1..self.len() + 1)
    }

    /// Negative if it is overloaded.
    #[inline(always)]
    pub(crate) fn room(&self) -> N {
        self.vehicle.capacity - self.stops[self.len() + 1].head.load
    }

    #[inline(always)]
    pub(crate) fn tail(&self, graph: &impl Graph<Number = N>, from: usize) -> Tail<N> {
        let around = [&self.stops[from - 1], &self.stops[self.len() + 1]];
        self.stops[from].tail(graph, &self.vehicle, around)
    }

    /// The same as another vehicle would drive it, if that has the skills. It takes constant time
    /// only if the two end alike.
    #[inline(always)]
    pub(crate) fn tail_for(
        &self,
        graph: &impl Graph<Number = N>,
        from: usize,
        other: &Vehicle<N>,
    ) -> Option<Tail<N>> {
        if (other.depots[1], other.affinity) == (self.vehicle.depots[1], self.vehicle.affinity) {
            return Some(self.tail(graph, from));
        }
        self.nodes(from..self.len() + 1).try_rfold(Tail::at_end(graph, other), |tail, node| {
            graph.admits(other, node).then(|| tail.after(graph, other, node))
        })
    }

    /// Its totals with these visits in the place of some stops.
    #[inline(always)]
    pub(crate) fn with(
        &self,
        graph: &impl Graph<Number = N>,
        gone: Range<usize>,
        visits: impl IntoIterator<Item = Node> + Clone,
    ) -> Totals<N> {
        let (vehicle, mut head) = (&self.vehicle, self.stops[gone.start - 1].head);
        for visit in visits.clone() {
            head = head.then(graph, vehicle, visit);
        }
        let mut totals = head.join(graph, vehicle, self.tail(graph, gone.end));
        if graph.max_duration(vehicle).is_some() {
            let all =
                self.nodes(1..gone.start).chain(visits).chain(self.nodes(gone.end..self.len() + 1));
            totals.time_warp = totals.time_warp.plus(overrun(graph, vehicle, all));
        }
        totals
    }
}

#[derive(Clone)]
pub(crate) struct Routes<N> {
    /// Each keeps its vehicle, and some may be empty.
    pub(crate) all: Vec<Route<N>>,
    /// By visit: its route, and its index among the stops.
    spots: Vec<(u32, u32)>,
    pub(crate) cost: f64,
    pub(crate) served: usize,
    pub(crate) empty: Vec<usize>,
    pub(crate) infeasible: Vec<usize>,
    /// The visits that wait for a route, for methods that list them.
    pub(crate) unassigned: Vec<Node>,
    /// No route is opened while this many are in use.
    pub(crate) limit: usize,
    scratch: Vec<Node>,
}

impl<N: Number> Routes<N> {
    /// Without routes, for visits numbered below `nodes`.
    pub(crate) fn new(nodes: usize, limit: usize) -> Self {
        Self {
            all: Vec::new(),
            spots: vec![(NOWHERE, 0); nodes],
            cost: 0.0,
            served: 0,
            empty: Vec::new(),
            infeasible: Vec::new(),
            unassigned: Vec::new(),
            limit,
            scratch: Vec::new(),
        }
    }

    /// Returns the new route's index.
    pub(crate) fn add(
        &mut self,
        graph: &impl Graph<Number = N>,
        vehicle: Vehicle<N>,
        visits: &[Node],
    ) -> usize {
        let index = self.all.len();
        self.all.push(Route {
            vehicle,
            stops: vec![Stop::default(); 2],
            totals: Totals::default(),
        });
        self.empty.push(index);
        self.set(graph, index, visits);
        index
    }

    /// `None` if the visit has no route.
    #[inline(always)]
    pub(crate) fn spot(&self, visit: Node) -> Option<Spot> {
        let (route, at) = self.spots[visit as usize];
        (route != NOWHERE).then_some(Spot { route: route as usize, at: at as usize })
    }

    #[inline(always)]
    pub(crate) fn stop(&self, spot: Spot) -> &Stop<N> {
        &self.all[spot.route].stops[spot.at]
    }

    /// Its route must be set anew without it.
    pub(crate) fn unassign(&mut self, visit: Node) {
        self.unassigned.push(visit);
        self.spots[visit as usize].0 = NOWHERE;
    }

    #[inline(always)]
    pub(crate) fn used(&self) -> usize {
        self.all.len() - self.empty.len()
    }

    #[inline(always)]
    pub(crate) fn may_open(&self) -> bool {
        self.used() < self.limit
    }

    #[inline(always)]
    pub(crate) fn visit_count(&self) -> usize {
        self.served + self.unassigned.len()
    }

    /// The mean number of visits for a route.
    pub(crate) fn mean_len(&self) -> f64 {
        self.served as f64 / self.used() as f64
    }

    /// Whether the route is in use or may be opened, and has the skills.
    #[inline(always)]
    pub(crate) fn may_take(
        &self,
        graph: &impl Graph<Number = N>,
        route: usize,
        visit: Node,
    ) -> bool {
        let route = &self.all[route];
        (!route.is_empty() || self.may_open()) && graph.admits(&route.vehicle, visit)
    }

    /// Every visit that it loses must be set on another route, or unassigned.
    pub(crate) fn set(&mut self, graph: &impl Graph<Number = N>, index: usize, visits: &[Node]) {
        let Route { vehicle, stops, totals } = &mut self.all[index];
        debug_assert!(visits.iter().all(|&visit| graph.admits(vehicle, visit)));
        keep_listed(&mut self.empty, index, stops.len() == 2, visits.is_empty());
        self.served = self.served + visits.len() + 2 - stops.len();
        let mut head = Head::at_start(graph, vehicle);
        stops.clear();
        stops.push(Stop { head, ..Stop::default() });
        let mut drive = |node: Node| {
            let leg = graph.leg(head.node, node);
            head = head.over(graph, vehicle, leg, node);
            Stop { head, travel: leg.time, ..Stop::default() }
        };
        stops.extend(visits.iter().zip(1..).map(|(&visit, at)| {
            self.spots[visit as usize] = (index as u32, at);
            drive(visit)
        }));
        let mut end = drive(vehicle.depots[1]);
        end.onward = Backward::at(graph.site(end.node()));
        let (mut onward, mut travel) = (end.onward, end.travel);
        for stop in stops.iter_mut().rev() {
            onward = onward.after(graph.site(stop.node()), travel);
            (stop.onward, travel) = (onward, stop.travel);
        }
        stops.push(end);
        let old = std::mem::replace(totals, end.head.totals(vehicle));
        totals.time_warp = totals.time_warp.plus(overrun(graph, vehicle, visits.iter().copied()));
        keep_listed(&mut self.infeasible, index, !old.is_feasible(), !totals.is_feasible());
        self.cost += totals.cost.into() - old.cost.into();
    }

    /// Puts visits in the place of some stops. Those of them that no other route has taken over
    /// then have no spot.
    pub(crate) fn splice(
        &mut self,
        graph: &impl Graph<Number = N>,
        index: usize,
        gone: Range<usize>,
        visits: &[Node],
    ) {
        let (route, mut nodes) = (&self.all[index], std::mem::take(&mut self.scratch));
        for node in route.nodes(gone.clone()) {
            let spot = &mut self.spots[node as usize];
            spot.0 = if spot.0 as usize == index { NOWHERE } else { spot.0 };
        }
        nodes.clear();
        nodes.extend(route.nodes(1..gone.start));
        nodes.extend(visits);
        nodes.extend(route.nodes(gone.end..route.len() + 1));
        self.set(graph, index, &nodes);
        self.scratch = nodes;
    }

    /// The same for all its visits.
    pub(crate) fn replace(
        &mut self,
        graph: &impl Graph<Number = N>,
        index: usize,
        visits: &[Node],
    ) {
        self.splice(graph, index, 1..self.all[index].len() + 1, visits);
    }

    /// After the windows of its visits have changed.
    pub(crate) fn refresh(&mut self, graph: &impl Graph<Number = N>, index: usize) {
        self.splice(graph, index, 1..1, &[]);
    }

    /// The two routes exchange their visits from these stops on.
    pub(crate) fn swap_tails(&mut self, graph: &impl Graph<Number = N>, starts: [Spot; 2]) {
        let stops = starts.map(|spot| spot.at..self.all[spot.route].len() + 1);
        let tail = |side: usize| self.all[starts[side].route].nodes(stops[side].clone()).collect();
        let tails: [Vec<_>; 2] = [0, 1].map(tail);
        for side in 0..2 {
            self.splice(graph, starts[side].route, stops[side].clone(), &tails[1 - side]);
        }
    }
}

#[inline(always)]
fn keep_listed(list: &mut Vec<usize>, route: usize, was_in: bool, is_in: bool) {
    if is_in && !was_in {
        list.push(route);
    } else if was_in && !is_in {
        list.retain(|&other| other != route);
    }
}
