//! The routes that trials work on, and which of them lie near each other.

use syncroute_model::{Plan, Route};

use super::Improving;
use crate::Instance;
use crate::crossover::Child;
use crate::random::Random;
use crate::state::{Node, State};

const NOWHERE: u32 = u32::MAX;
/// Beyond these, a visit's neighbours say little of which routes are near it.
const NEIGHBOURS_READ: usize = 40;
/// In typical durations: the most slack that a pinned start leaves on its two sides.
const MOST_SLACK: f64 = 20.0;

pub(super) struct Region<'a> {
    pub(super) instance: &'a Instance,
    pub(super) routes: Vec<Route>,
    /// By visit.
    places: Vec<u32>,
    /// By visit, where there are links: a start with slack on both sides.
    starts: Vec<f64>,
    given: &'a Improving,
}

impl<'a> Region<'a> {
    pub(super) fn new(instance: &'a Instance, given: &'a Improving) -> Option<Self> {
        let is_known = given.vehicles.len() == instance.kinds.len()
            && given.plan.routes.iter().all(|route| route.vehicle < instance.kinds.len())
            && given.plan.served().all(|visit| visit < instance.visits.len());
        let routes = Plan::new(given.plan.routes.iter().cloned()).routes;
        let mut region = is_known.then(|| Self::of(instance, routes, given))?;
        region.starts = region.central_starts(&region.routes)?;
        (region.served() == given.plan.served().count()).then_some(region)
    }

    fn of(instance: &'a Instance, routes: Vec<Route>, given: &'a Improving) -> Self {
        let places = vec![NOWHERE; instance.visits.len()];
        let mut region = Self { instance, routes, places, starts: Vec::new(), given };
        region.index();
        region
    }

    /// Another plan's routes, without the visits of other regions. `None` unless it has each of
    /// this region's once.
    pub(super) fn projected(&self, other: &Plan) -> Option<Self> {
        let is_here = |visit: &usize| self.places.get(*visit).is_some_and(|&at| at != NOWHERE);
        let known = other.routes.iter().filter(|route| route.vehicle < self.instance.kinds.len());
        let plan = Plan::new(known.map(|route| Route {
            vehicle: route.vehicle,
            visits: route.visits.iter().copied().filter(is_here).collect(),
        }));
        let count = plan.served().count();
        let projected = Self::of(self.instance, plan.routes, self.given);
        (count == self.served() && count == projected.served()).then_some(projected)
    }

    fn served(&self) -> usize {
        self.places.iter().filter(|&&route| route != NOWHERE).count()
    }

    fn index(&mut self) {
        for (route, number) in self.routes.iter().zip(0..) {
            route.visits.iter().for_each(|&visit| self.places[visit] = number);
        }
    }

    fn central_starts(&self, routes: &[Route]) -> Option<Vec<f64>> {
        if self.instance.links.is_empty() {
            return Some(Vec::new());
        }
        let (plan, given) = (Plan { routes: routes.to_vec() }, self.given);
        let state = State::new(self.instance, &plan, &given.vehicles, &given.pins)?;
        // Each of these is a schedule that keeps all links, and so is their least and their mean.
        // Under further rules only the earliest is sure to be one, and to cost no more.
        let slack = if self.instance.rules.is_some() { 0.0 } else { MOST_SLACK };
        let most = slack * self.instance.typical_duration();
        let central =
            |node: &Node| node.earliest().midpoint(node.latest().min(node.earliest() + most));
        Some((0..self.places.len() as u32).map(|visit| central(state.node(visit))).collect())
    }

    pub(super) fn route_of(&self, visit: usize) -> usize {
        self.places[visit] as usize
    }

    pub(super) fn random_visit(&self, random: &mut Random) -> Option<usize> {
        let route = self.routes.get(random.below(self.routes.len()))?;
        Some(random.pick(&route.visits))
    }

    /// The routes nearest to `focus` that are not `taken`, until with those there are so many
    /// `routes` and `visits`, or no more are left.
    pub(super) fn routes_near(
        &self,
        focus: &[usize],
        taken: &[usize],
        routes: usize,
        visits: usize,
        random: &mut Random,
    ) -> Vec<usize> {
        let mut chosen = taken.to_vec();
        let mut count: usize = taken.iter().map(|&route| self.routes[route].visits.len()).sum();
        let mut focus = focus.to_vec();
        random.shuffle(&mut focus);
        let mut anywhere: Vec<_> = (0..self.routes.len()).collect();
        random.shuffle(&mut anywhere);
        let neighbour = |visit: usize, rank: usize| match rank.checked_sub(1) {
            Some(rank) => self.instance.neighbours(visit as u32).get(rank).map(|&it| it as usize),
            None => Some(visit),
        };
        let near = (0..=2 * NEIGHBOURS_READ)
            .flat_map(|rank| focus.iter().filter_map(move |&visit| neighbour(visit, rank)));
        let further = (0..NEIGHBOURS_READ).filter_map(|rank| neighbour(*focus.first()?, rank));
        let further = further
            .flat_map(|visit| (0..NEIGHBOURS_READ).filter_map(move |rank| neighbour(visit, rank)));
        for route in near.chain(further).map(|visit| self.route_of(visit)).chain(anywhere) {
            if chosen.len() >= routes && count >= visits {
                break;
            } else if route < self.routes.len() && !chosen.contains(&route) {
                chosen.push(route);
                count += self.routes[route].visits.len();
            }
        }
        chosen.split_off(taken.len())
    }

    /// Adds the routes near a child's changes to it, as they are.
    pub(super) fn widen(
        &self,
        child: &mut Child,
        routes: usize,
        visits: usize,
        random: &mut Random,
    ) {
        let routes = if self.instance.must_stay_whole() { usize::MAX } else { routes };
        for route in self.routes_near(&child.changes, &child.replaced, routes, visits, random) {
            child.replaced.push(route);
            child.routes.push(self.routes[route].clone());
        }
    }

    /// By kind, the vehicles of these routes and the unused ones.
    pub(super) fn vehicles_for(&self, replaced: &[usize]) -> Vec<usize> {
        let mut vehicles = self.given.vehicles.clone();
        for (_, route) in self.routes.iter().enumerate().filter(|it| !replaced.contains(&it.0)) {
            vehicles[route.vehicle] = vehicles[route.vehicle].saturating_sub(1);
        }
        vehicles
    }

    /// Of those that are linked.
    pub(super) fn starts_of(&self, visits: impl Iterator<Item = usize>) -> Vec<(usize, f64)> {
        let linked = visits.filter(|&visit| !self.instance.links.of(visit as u32).is_empty());
        linked.map(|visit| (visit, self.starts[visit])).collect()
    }

    pub(super) fn pins_for(&self, replaced: &[usize]) -> Vec<(usize, f64)> {
        let visits = replaced.iter().flat_map(|&route| &self.routes[route].visits).copied();
        let is_inside = |visit| replaced.contains(&self.route_of(visit));
        self.starts_of(visits.filter(|&visit| self.instance.links.is_tied(visit, is_inside)))
    }

    /// Does nothing if the links do not allow it after all.
    pub(super) fn replace(&mut self, replaced: &[usize], better: Plan) {
        let kept = self.routes.iter().enumerate().filter(|it| !replaced.contains(&it.0));
        let routes: Vec<_> = kept.map(|(_, route)| route.clone()).chain(better.routes).collect();
        if let Some(starts) = self.central_starts(&routes) {
            (self.routes, self.starts) = (routes, starts);
            self.index();
        }
    }
}
