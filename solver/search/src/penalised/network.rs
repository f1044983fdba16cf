//! One part as a graph, renumbered and in whole numbers, so that its tables fit the caches.
//!
//! Depots are numbered first, one for all vehicles that start, end and work alike.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use syncroute_model::Route;
use syncroute_model::feature::Feature;

use super::Penalised;
use super::scales::Scales;
use super::tables::Tables;
use crate::Instance;
use crate::instance::lenient;
use crate::route::rules::capacity::Curve;
use crate::route::rules::links::{Decoupling, Linked};
use crate::route::{Graph, Leg, Node, Site, Vehicle};

const MOST_VISITS: usize = 2_047;
const MOST_NODES: usize = 4_096;
/// A pin is often an earliest start, which legs that are rounded up would miss by a few units. So it
/// has this much slack, and the checker has the last word.
const PIN_SLACK: i32 = 50;
/// No visit has this node, which is always a depot.
const ABSENT: u16 = 0;

pub(super) struct Network<'a, const RICH: bool> {
    pub(super) instance: &'a Instance,
    depots: Node,
    /// By node, less the depots: the visit's number in the problem.
    visits: Vec<usize>,
    nodes: Vec<u16>,
    sites: Box<[Site<i32>; MOST_NODES]>,
    pub(super) tables: Tables,
    /// By route.
    pub(super) fleet: Vec<Vehicle<i32>>,
    /// By route: how many times its cost counts. Its fixed cost is part of the legs from its depot.
    pub(super) rates: Vec<f32>,
    /// By kind of vehicle, or empty if none has a limit.
    pub(super) max_durations: Vec<i32>,
    /// By node, or empty: what leaving it out costs, which is infinite if it is required.
    pub(super) prizes: Vec<f32>,
    pub(super) links: Decoupling,
    pub(super) curve: Curve,
    neighbours: Vec<Node>,
    /// By visit: where its neighbours end.
    neighbour_ends: Vec<usize>,
    pub(super) scales: Scales,
}

impl<'a, const RICH: bool> Network<'a, RICH> {
    /// `kinds` has each route's kind of vehicle.
    pub(super) fn new(instance: &'a Instance, start: &Penalised, kinds: &[usize]) -> Option<Self> {
        let (mut visits, routes): (Vec<_>, _) =
            (start.current.visits().collect(), &start.current.plan.routes);
        let is_part = visits.len() <= MOST_VISITS
            && routes.iter().all(|route| !route.visits.is_empty())
            && visits.iter().all(|&visit| visit < instance.visits.len())
            && kinds.iter().all(|&kind| instance.kinds[kind].distance_cost > 0.0);
        is_part.then_some(())?;
        visits.sort_unstable_by_key(|&visit| (instance.visits[visit].place, visit));
        let (depots, depot_of) = numbered(kinds.iter().map(|&kind| instance.kinds[kind].base));
        let (classes, class_of) =
            numbered(kinds.iter().map(|&kind| instance.affinity.class(kind) as usize));
        if visits.array_windows().any(|[a, b]| a == b)
            || depots.len() > if RICH { MOST_NODES - visits.len() } else { 1 }
        {
            return None;
        }
        let scales = Scales::new(instance, &start.current, kinds)?;
        let vehicle = |(route, &number): (usize, &usize)| Vehicle {
            number,
            depots: [depot_of[route]; 2],
            capacity: scales.load.down(instance.kinds[number].capacity),
            affinity: class_of[route],
        };
        let mut network = Self {
            instance,
            depots: depots.len() as Node,
            nodes: vec![ABSENT; instance.visits.len()],
            sites: Box::new([Site::default(); MOST_NODES]),
            tables: Tables::new(instance, &scales, [&depots, &classes], &visits),
            fleet: kinds.iter().enumerate().map(vehicle).collect(),
            rates: kinds.iter().map(|&kind| instance.kinds[kind].distance_cost as f32).collect(),
            max_durations: (instance.kinds.iter())
                .filter(|_| instance.features.contains(Feature::MaxDuration))
                .map(|kind| scales.time.down(lenient(kind.max_duration)))
                .collect(),
            prizes: Vec::new(),
            links: Decoupling::default(),
            curve: Curve::new(scales.demand),
            neighbours: Vec::new(),
            neighbour_ends: vec![0],
            visits,
            scales,
        };
        for (&visit, node) in network.visits.iter().zip(network.depots as u16..) {
            network.nodes[visit] = node;
        }
        let sites = depots.iter().map(|&kind| &instance.kinds[kind].start);
        let sites = sites.chain(network.visits.iter().map(|&visit| &instance.visits[visit]));
        network
            .sites
            .iter_mut()
            .zip(sites)
            .for_each(|(own, it)| *own = network.scales.site(it.terms()));
        network.add_neighbours();
        if RICH {
            network.add_links(start)?;
            network.add_prizes();
        }
        Some(network)
    }

    fn add_neighbours(&mut self) {
        let members: Vec<_> = self.visits.iter().map(|&visit| visit as u32).collect();
        for &visit in &members {
            let node = |visit: u32| self.nodes[visit as usize];
            let near =
                self.instance.neighbours_among(visit, &members, |other| node(other) != ABSENT);
            self.neighbours.extend(near.into_iter().map(node).map(Node::from));
            self.neighbour_ends.push(self.neighbours.len());
        }
    }

    /// `None` if a link leaves the part without a pin, or cannot be kept in whole numbers.
    fn add_links(&mut self, start: &Penalised) -> Option<()> {
        let (instance, mut linked) = (self.instance, Vec::new());
        let pins: BTreeMap<_, _> = start.pins.iter().copied().collect();
        let starts: BTreeMap<_, _> = start.current.starts.iter().copied().collect();
        for (&visit, node) in self.visits.iter().zip(self.depots..) {
            let (links, mut terms) =
                (instance.links.of(visit as u32), instance.visits[visit].terms());
            let site = &mut self.sites[node as usize];
            if let Some(&pin) = pins.get(&visit) {
                site.open = self.scales.instant(pin);
                site.close = site.open + PIN_SLACK;
            } else if !links.is_empty() {
                for link in links {
                    let Some(&pin) = pins.get(&(link.other as usize)) else {
                        (self.nodes[link.other as usize] != ABSENT).then_some(())?;
                        continue;
                    };
                    terms.open = terms.open.max(pin + link.pull[0]);
                    terms.close = terms.close.min(lenient(pin - link.pull[1]));
                }
                let given = starts.get(&visit).map_or(terms.open, |&start| lenient(start));
                terms.close = terms.close.min(self.scales.horizon.max(terms.open).max(given));
                *site = self.scales.site(terms);
                let start = starts.get(&visit).map(|&start| self.scales.instant(start));
                linked.push(Linked {
                    visit: visit as u32,
                    node,
                    window: [site.open, site.close],
                    start,
                });
            }
            // Partners then cannot both be on time on one route.
            if !instance.links.rivals(visit as u32).is_empty() {
                site.duration = site.duration.max(PIN_SLACK + 1);
            }
        }
        self.links = Decoupling::new(&instance.links, &linked, |lag| self.scales.lag(lag))?;
        self.follow_targets();
        Some(())
    }

    /// Gives all linked visits the windows that their targets allow.
    pub(super) fn follow_targets(&mut self) {
        for node in (0..self.links.len()).map(|number| self.links.node(number)) {
            let site = &mut self.sites[node as usize];
            [site.open, site.close] = self.links.window(node);
        }
    }

    /// Moves these targets within their leeway. That changes their partners' windows too.
    pub(super) fn shift(&mut self, nodes: &[Node], by: i32) {
        self.links.shift(nodes, by);
        for node in nodes.iter().flat_map(|&node| self.links.partners(node).chain([node])) {
            let site = &mut self.sites[node as usize];
            [site.open, site.close] = self.links.window(node);
        }
    }

    #[inline(always)]
    pub(super) fn visit_nodes(&self) -> Range<Node> {
        let first = if RICH { self.depots } else { 1 };
        first..first + self.visits.len() as Node
    }

    pub(super) fn node(&self, visit: usize) -> Node {
        self.nodes[visit].into()
    }

    #[inline(always)]
    pub(super) fn visit(&self, node: Node) -> usize {
        self.visits[(node - self.visit_nodes().start) as usize]
    }

    pub(super) fn route(&self, index: usize, nodes: impl Iterator<Item = Node>) -> Route {
        Route {
            vehicle: self.fleet[index].number,
            visits: nodes.map(|it| self.visit(it)).collect(),
        }
    }

    /// The visits of the part that may not share a vehicle with this one.
    #[inline(always)]
    pub(super) fn rivals(&self, node: Node) -> impl Iterator<Item = Node> {
        let rivals = if RICH { self.instance.links.rivals(self.visit(node) as u32) } else { &[] };
        rivals.iter().map(|&it| self.node(it as usize)).filter(|&node| node != Node::from(ABSENT))
    }
}

/// The different keys, and the index of each key among them.
fn numbered(keys: impl Iterator<Item = usize> + Clone) -> (Vec<usize>, Vec<u32>) {
    let different = Vec::from_iter(BTreeSet::from_iter(keys.clone()));
    let indices = keys.map(|key| different.partition_point(|&other| other < key) as u32).collect();
    (different, indices)
}

impl<const RICH: bool> Graph for Network<'_, RICH> {
    type Number = i32;

    #[inline(always)]
    fn is_visit(&self, node: Node) -> bool {
        node >= self.visit_nodes().start
    }

    #[inline(always)]
    fn site(&self, node: Node) -> Site<i32> {
        self.sites[node as usize % MOST_NODES]
    }

    #[inline(always)]
    fn leg(&self, from: Node, to: Node) -> Leg<i32> {
        self.tables.leg(from, to)
    }

    #[inline(always)]
    fn admits(&self, vehicle: &Vehicle<i32>, visit: Node) -> bool {
        self.preference(vehicle, visit) >= 0
    }

    #[inline(always)]
    fn preference(&self, vehicle: &Vehicle<i32>, node: Node) -> i32 {
        if RICH && self.tables.has_affinity {
            self.tables.preference(node, vehicle.affinity)
        } else {
            0
        }
    }

    #[inline(always)]
    fn max_duration(&self, vehicle: &Vehicle<i32>) -> Option<i32> {
        self.max_durations.get(vehicle.number).copied().filter(|_| RICH)
    }

    #[inline(always)]
    fn neighbours(&self, visit: Node) -> &[Node] {
        let at = (visit - self.visit_nodes().start) as usize;
        &self.neighbours[self.neighbour_ends[at]..self.neighbour_ends[at + 1]]
    }

    fn may_eject(&self, _: Node) -> bool {
        true
    }
}
