//! The walk's plan. It changes only when a step is accepted, so there is nothing to undo.

use super::network::{DEPOT, Network, Node, Site, Strain};

/// The route of a visit that is left out.
const NOWHERE: u16 = u16::MAX;

/// A node of a route, with the sums from the route's start and to its end.
#[derive(Clone, Copy, Default)]
pub(super) struct Stop {
    pub(super) node: Node,
    /// Of the leg that leads here.
    pub(super) time: i32,
    pub(super) departure: i32,
    pub(super) latest: i32,
    pub(super) load: i32,
    pub(super) length: i32,
    pub(super) lateness_so_far: i32,
    pub(super) lateness_to_come: i32,
}

/// A route's length and what it breaks, or a change in those.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Tally {
    pub(super) length: i32,
    pub(super) lateness: i32,
    /// Its overload, as weighed by [`Strain`].
    pub(super) strain: f32,
}

impl Tally {
    /// What putting a visit on an arc does to its route. The legs to the visit and from it, and the
    /// arc itself, are each a time and a length. The arc is left at `departure`, for `latest`.
    #[inline(always)]
    pub(super) fn of_detour(
        site: Site,
        [(time_in, length_in), (time_out, length_out)]: [(i32, i32); 2],
        (time, length): (i32, i32),
        [departure, latest]: [i32; 2],
        room: i32,
        strain: Strain,
    ) -> Self {
        let arrival = departure + time_in;
        let here = (arrival - site.close).max(0);
        let onward = (site.departure(arrival) + time_out - latest).max(0);
        Self {
            length: length_in + length_out - length,
            lateness: here + onward - (departure + time - latest).max(0),
            strain: strain.with(room - site.demand) - strain.with(room),
        }
    }

    #[inline(always)]
    pub(super) fn is_broken(self) -> bool {
        self.lateness > 0 || self.strain > 0.0
    }

    #[inline(always)]
    pub(super) fn minus(self, other: Self) -> Self {
        Self {
            length: self.length - other.length,
            lateness: self.lateness - other.lateness,
            strain: self.strain - other.strain,
        }
    }
}

#[derive(Clone, Default)]
pub(super) struct Route {
    /// From the depot to the depot.
    pub(super) stops: Vec<Stop>,
    pub(super) tally: Tally,
}

impl Route {
    #[inline(always)]
    pub(super) fn visits(&self) -> &[Stop] {
        &self.stops[1..self.stops.len() - 1]
    }
}

#[derive(Clone)]
pub(super) struct Routes {
    pub(super) all: Vec<Route>,
    /// By node: its route, and its index among the stops.
    places: Vec<(u16, u16)>,
    pub(super) length: i64,
    pub(super) empty: Vec<usize>,
    pub(super) broken: Vec<usize>,
    pub(super) left_out: Vec<Node>,
}

impl Routes {
    /// So many empty routes.
    pub(super) fn new(network: &Network, count: usize) -> Self {
        let mut routes = Self {
            all: vec![Route::default(); count],
            places: vec![(0, 0); network.size()],
            length: 0,
            empty: Vec::new(),
            broken: Vec::new(),
            left_out: Vec::new(),
        };
        (0..count).for_each(|route| routes.set(network, route, &[DEPOT, DEPOT]));
        routes
    }

    /// `None` if the visit is left out.
    #[inline(always)]
    pub(super) fn place(&self, node: Node) -> Option<(usize, usize)> {
        let (route, index) = self.places[usize::from(node)];
        (route != NOWHERE).then_some((route.into(), index.into()))
    }

    /// Its route must be set anew without it.
    pub(super) fn leave_out(&mut self, node: Node) {
        self.left_out.push(node);
        self.places[usize::from(node)].0 = NOWHERE;
    }

    #[inline(always)]
    pub(super) fn is_sound(&self) -> bool {
        self.broken.is_empty() && self.left_out.is_empty()
    }

    #[inline(always)]
    pub(super) fn visit_count(&self) -> usize {
        self.places.len() - 1
    }

    /// The mean number of visits on a route.
    pub(super) fn mean_len(&self) -> f64 {
        self.visit_count() as f64 / self.used() as f64
    }

    #[inline(always)]
    pub(super) fn used(&self) -> usize {
        self.all.len() - self.empty.len()
    }

    /// `nodes` starts and ends with the depot.
    pub(super) fn set(&mut self, network: &Network, index: usize, nodes: &[Node]) {
        let route = &mut self.all[index];
        keep_listed(&mut self.empty, index, route.stops.len() == 2, nodes.len() == 2);
        route.stops.clear();
        let mut last = Stop::default();
        route.stops.extend(nodes.iter().zip(0..).map(|(&node, at)| {
            let (site, (time, length)) = (network.site(node), network.leg(last.node, node));
            let arrival = last.departure + time;
            last = Stop {
                node,
                time,
                departure: site.departure(arrival),
                load: last.load.saturating_add(site.demand),
                length: last.length.saturating_add(length),
                lateness_so_far: last.lateness_so_far.saturating_add((arrival - site.close).max(0)),
                ..last
            };
            self.places[usize::from(node)] = (index as u16, at);
            last
        }));
        let (mut departure, mut lateness) = (network.site(DEPOT).close, 0_i32);
        for stop in route.stops.iter_mut().rev() {
            let site = network.site(stop.node);
            lateness = lateness.saturating_add((site.open + site.duration - departure).max(0));
            (stop.latest, stop.lateness_to_come) = (site.latest(departure), lateness);
            departure = stop.latest - stop.time;
        }
        let strain = network.strain.with(network.capacity - last.load);
        let tally = Tally { length: last.length, lateness: last.lateness_so_far, strain };
        keep_listed(&mut self.broken, index, route.tally.is_broken(), tally.is_broken());
        self.length += i64::from(tally.length) - i64::from(route.tally.length);
        route.tally = tally;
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
