//! The visits of one part, renumbered and in whole numbers, so that its tables fit the caches.

use syncroute_model::{Plan, Route};

use super::scales::Scales;
use crate::Instance;
use crate::instance::{Star, with_star};

const MOST_NODES: usize = 2_048;
/// An overload of one typical demand counts this many times over, beside counting once.
const STRAIN_GROWTH: f32 = 10.0;
/// Rows are read as arrays that no node can overrun, so that reading needs no bounds check.
const ROW_REACH: usize = 1 << Node::BITS;

/// Node 0 is the depot: a route's start when it is left, and its end when it is entered.
pub(super) type Node = u16;
pub(super) const DEPOT: Node = 0;

#[derive(Clone, Copy, Default)]
pub(super) struct Site {
    pub(super) open: i32,
    pub(super) close: i32,
    pub(super) duration: i32,
    pub(super) demand: i32,
}

impl Site {
    /// A late vehicle pays, and then goes on as if it had come at the close (Nagata's time warp).
    #[inline(always)]
    pub(super) fn departure(self, arrival: i32) -> i32 {
        arrival.max(self.open).min(self.close) + self.duration
    }

    /// The latest start from which leaving by `departure` makes nothing later than it must be.
    #[inline(always)]
    pub(super) fn latest(self, departure: i32) -> i32 {
        (departure - self.duration).min(self.close).max(self.open)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Row<'a>(&'a [i32; ROW_REACH]);

impl Row<'_> {
    #[inline(always)]
    pub(super) fn at(self, node: Node) -> i32 {
        self.0[usize::from(node)]
    }
}

/// Where a quantity's rows start among the cells: those by origin, and those by destination.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Table {
    outward: usize,
    inward: usize,
}

/// What overload weighs. It grows with the square, so that nearly full routes can trade visits of
/// unequal demand cheaply, and yet none takes on much more than it can carry.
#[derive(Clone, Copy)]
pub(super) struct Strain(f32);

impl Strain {
    #[inline(always)]
    pub(super) fn with(self, room: i32) -> f32 {
        let overload = (-room).max(0) as f32;
        overload * (1.0 + self.0 * overload)
    }
}

pub(super) struct Network {
    /// By node, less 1: the visit's number in the problem.
    visits: Vec<usize>,
    nodes: Vec<Node>,
    sites: Box<[Site; MOST_NODES]>,
    cells: Vec<i32>,
    pub(super) time: Table,
    pub(super) length: Table,
    pub(super) capacity: i32,
    pub(super) strain: Strain,
    neighbours: Vec<Node>,
    /// By node: where its neighbours end.
    neighbour_ends: Vec<usize>,
    pub(super) scales: Scales,
    pub(super) counts_vehicles: bool,
}

impl Network {
    pub(super) fn new(instance: &Instance, plan: &Plan, left_out: &[usize]) -> Option<Self> {
        let [kind] = &instance.kinds[..] else { return None };
        let routes: Vec<_> =
            plan.routes.iter().map(|it| &it.visits[..]).chain([left_out]).collect();
        let mut visits = routes.concat();
        let is_suited = instance.links.is_empty()
            && instance.objective.balance == 0.0
            && visits.len() < MOST_NODES
            && !plan.routes.is_empty()
            && plan.routes.iter().all(|route| !route.visits.is_empty())
            && visits.iter().all(|&visit| visit < instance.visits.len());
        if !is_suited {
            return None;
        }
        visits.sort_unstable_by_key(|&visit| (instance.visits[visit].place, visit));
        if visits.windows(2).any(|pair| pair[0] == pair[1]) {
            return None;
        }
        let scales = Scales::new(instance, &routes)?;
        let mut network = Self {
            nodes: vec![DEPOT; instance.visits.len()],
            sites: Box::new([Site::default(); MOST_NODES]),
            cells: Vec::new(),
            time: Table { outward: 0, inward: 0 },
            length: Table { outward: 0, inward: 0 },
            capacity: scales.load.down(kind.capacity),
            strain: Strain(STRAIN_GROWTH / scales.demand),
            neighbours: Vec::new(),
            neighbour_ends: vec![0],
            counts_vehicles: instance.objective.fleet_first,
            visits,
            scales,
        };
        network.visits.iter().zip(1..).for_each(|(&visit, node)| network.nodes[visit] = node);
        network.add_sites(instance);
        network.add_tables(instance);
        let members: Vec<_> = network.visits.iter().map(|&visit| visit as u32).collect();
        for &visit in &members {
            let node = |visit: u32| network.nodes[visit as usize];
            let near = instance.neighbours_among(visit, &members, |other| node(other) != DEPOT);
            network.neighbours.extend(near.into_iter().map(node));
            network.neighbour_ends.push(network.neighbours.len());
        }
        Some(network)
    }

    fn add_sites(&mut self, instance: &Instance) {
        let (depot, Scales { time, load, .. }) = (&instance.kinds[0].start, &self.scales);
        let sites = [depot].into_iter().chain(self.visits.iter().map(|&it| &instance.visits[it]));
        for (own, site) in self.sites.iter_mut().zip(sites) {
            let (open, close) =
                (time.up(site.open - depot.open), time.down(site.close - depot.open));
            // A fixed time between two units is reached by the first, and left from the second.
            let duration = time.up(site.duration) + (open - close).max(0);
            *own = Site { open: open.min(close), close, duration, demand: load.up(site.demand) };
        }
    }

    fn add_tables(&mut self, instance: &Instance) {
        let (kind, size) = (&instance.kinds[0], self.size());
        let places: Vec<_> =
            self.visits.iter().map(|&visit| instance.visits[visit].place).collect();
        let is_symmetric = instance.legs.is_symmetric() && kind.start.place == kind.end.place;
        let cells = &mut self.cells;
        let mut add = |is_time: bool| {
            let scale = if is_time { self.scales.time } else { self.scales.length };
            let outward = cells.len();
            cells.reserve(size * size + ROW_REACH);
            for &from in [kind.start.place].iter().chain(&places) {
                with_star!(&instance.legs, from, |star| {
                    let whole = |&to: &u32| {
                        let leg = star.outward(to);
                        scale.up(if is_time { leg.time } else { leg.distance })
                    };
                    cells.push(whole(&kind.end.place));
                    cells.extend(places.iter().map(whole));
                });
            }
            // An unused vehicle travels nowhere.
            cells[outward] = 0;
            let inward = if is_symmetric { outward } else { cells.len() };
            for cell in 0..if is_symmetric { 0 } else { size * size } {
                cells.push(cells[outward + cell % size * size + cell / size]);
            }
            Table { outward, inward }
        };
        self.time = add(true);
        self.length = if instance.legs.is_length_time() { self.time } else { add(false) };
        self.cells.resize(self.cells.len() + ROW_REACH, 0);
    }

    /// The number of nodes.
    #[inline(always)]
    pub(super) fn size(&self) -> usize {
        self.visits.len() + 1
    }

    pub(super) fn node(&self, visit: usize) -> Node {
        self.nodes[visit]
    }

    pub(super) fn visit(&self, node: Node) -> usize {
        self.visits[usize::from(node) - 1]
    }

    pub(super) fn route(&self, nodes: impl Iterator<Item = Node>) -> Route {
        Route { vehicle: 0, visits: nodes.map(|node| self.visit(node)).collect() }
    }

    #[inline(always)]
    pub(super) fn site(&self, node: Node) -> Site {
        self.sites[usize::from(node) % MOST_NODES]
    }

    #[inline(always)]
    pub(super) fn neighbours(&self, node: Node) -> &[Node] {
        let node = usize::from(node);
        &self.neighbours[self.neighbour_ends[node - 1]..self.neighbour_ends[node]]
    }

    /// The time and the length.
    #[inline(always)]
    pub(super) fn leg(&self, from: Node, to: Node) -> (i32, i32) {
        let cell = usize::from(from) * self.size() + usize::from(to);
        (self.cells[self.time.outward + cell], self.cells[self.length.outward + cell])
    }

    /// The legs into a node, and those out of it.
    #[inline(always)]
    pub(super) fn star(&self, table: Table, node: Node) -> [Row<'_>; 2] {
        let row = |first: usize| {
            let cells = self.cells[first + usize::from(node) * self.size()..].first_chunk();
            Row(cells.expect("the cells end with a row's worth of padding"))
        };
        [row(table.inward), row(table.outward)]
    }
}
