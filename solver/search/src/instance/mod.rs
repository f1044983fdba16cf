//! A problem in the compact, read-only form that all the heuristics share.

mod legs;
mod links;
mod strips;

use std::collections::HashMap;
use std::sync::OnceLock;

use syncroute_model::feature::{Feature, Features};
use syncroute_model::{Objective, Problem, tolerance};

use crate::route::rules::affinity::Affinity;
pub(crate) use legs::{Legs, Star, with_star};
pub use links::Links;
use strips::Strips;

const NEIGHBOURS: usize = 80;
const FEWEST_NEIGHBOURS: usize = 20;
/// How much a unit of unavoidable waiting between two visits counts against their nearness.
const WAIT_WEIGHT: f64 = 0.2;
/// Up to this many visits, moves that are mostly wasted are cheap enough to make anyway.
pub(crate) const TINY: usize = 16;
/// A typical leg then costs this share of a typical move.
const TIE_BREAKING_SHARE: f64 = 2e-4;

/// A visit or a depot. `close` includes the search's share of the tolerance.
#[derive(Clone, Copy)]
pub(crate) struct Site {
    pub(crate) place: u32,
    pub(crate) duration: f64,
    pub(crate) open: f64,
    pub(crate) close: f64,
    pub(crate) demand: f64,
}

impl Site {
    #[inline(always)]
    pub(crate) fn terms(&self) -> crate::route::Site<f64> {
        let Self { open, close, duration, demand, place: _ } = *self;
        crate::route::Site { open, close, duration, demand }
    }
}

pub(crate) struct Kind {
    /// The first kind with the same depots and shift.
    pub(crate) base: usize,
    pub(crate) start: Site,
    pub(crate) end: Site,
    pub(crate) capacity: f64,
    /// No more than there are visits.
    pub(crate) count: usize,
}

/// A problem prepared for searching. Build it once and share it between threads.
pub struct Instance {
    pub(crate) visits: Vec<Site>,
    pub(crate) kinds: Vec<Kind>,
    pub(crate) legs: Legs,
    pub(crate) links: Links,
    pub(crate) affinity: Affinity,
    pub(crate) objective: Objective,
    pub(crate) features: Features,
    pub(crate) fleet_size: usize,
    pub(crate) is_fleet_uniform: bool,
    pub(crate) total_service: f64,
    /// The weight that the search gives distance. It is slightly above 0 even when distance does
    /// not count, because short routes leave room for other moves.
    pub(crate) distance_weight: f64,
    /// Each visit's distance from the nearest start.
    pub(crate) remoteness: Vec<f64>,
    /// Whether some visits may be feasible only by way of others.
    pub(crate) needs_stepping_stones: bool,
    neighbours: Vec<OnceLock<Box<[u32]>>>,
    pub(crate) strips: Option<Strips>,
}

/// `limit`, plus the half of the checker's tolerance that the search may use.
pub(crate) fn lenient(limit: f64) -> f64 {
    limit + tolerance(limit) / 2.0
}

impl Instance {
    pub fn new(problem: &Problem) -> Self {
        let (legs, places) = Legs::new(problem);
        let visits: Vec<_> = (problem.visits.iter())
            .map(|visit| Site {
                place: places[visit.location],
                duration: visit.duration,
                open: visit.window.open,
                close: lenient(visit.window.close),
                demand: visit.demand,
            })
            .collect();
        let mut bases = HashMap::new();
        let kinds: Vec<_> = (problem.vehicles.iter().enumerate())
            .map(|(number, vehicle)| {
                let (open, close) = (vehicle.shift.open, lenient(vehicle.shift.close));
                let depot = |place| Site { place, duration: 0.0, open, close, demand: 0.0 };
                // Adding 0 turns -0 into 0.
                let base =
                    (vehicle.start, vehicle.end, [open, close].map(|it| (it + 0.0).to_bits()));
                Kind {
                    base: *bases.entry(base).or_insert(number),
                    start: depot(places[vehicle.start]),
                    end: depot(places[vehicle.end]),
                    capacity: lenient(vehicle.capacity),
                    count: vehicle.count.min(visits.len()),
                }
            })
            .collect();
        let remoteness = |visit: &Site| {
            let lengths = kinds.iter().map(|kind| legs.get(kind.start.place, visit.place).distance);
            lengths.fold(f64::INFINITY, f64::min)
        };
        let features = problem.features();
        let mut instance = Self {
            remoteness: visits.iter().map(remoteness).collect(),
            neighbours: visits.iter().map(|_| OnceLock::new()).collect(),
            strips: Strips::new(problem),
            total_service: visits.iter().map(|visit| visit.duration).sum(),
            links: Links::new(problem),
            affinity: Affinity::new(problem),
            objective: problem.objective,
            features,
            fleet_size: problem.fleet_size(),
            is_fleet_uniform: !features.contains(Feature::MixedFleet),
            distance_weight: problem.objective.distance,
            needs_stepping_stones: false,
            visits,
            kinds,
            legs,
        };
        if instance.distance_weight == 0.0 {
            instance.distance_weight = instance.tie_breaking_weight();
        }
        instance.needs_stepping_stones = !problem.is_surely_metric()
            && (instance.visits.len() <= TINY
                || !instance.visits.iter().all(|visit| instance.can_stand_alone(visit)));
        instance
    }

    fn tie_breaking_weight(&self) -> f64 {
        let mut lengths: Vec<_> = self.remoteness.iter().filter(|&&length| length > 0.0).collect();
        lengths.sort_by(|a, b| a.total_cmp(b));
        let typical_length = lengths.get(lengths.len() / 2).map_or(1.0, |&&length| length);
        let others =
            self.affinity.typical_regret + self.objective.balance * self.typical_duration();
        if others > 0.0 { TIE_BREAKING_SHARE * others / typical_length } else { 1.0 }
    }

    fn can_stand_alone(&self, visit: &Site) -> bool {
        self.kinds.iter().any(|Kind { start, end, .. }| {
            let begins = visit.open.max(start.open + self.legs.get(start.place, visit.place).time);
            let back = begins + visit.duration + self.legs.get(visit.place, end.place).time;
            begins <= visit.close && back <= end.close
        })
    }

    pub(crate) fn typical_duration(&self) -> f64 {
        self.total_service / self.visits.len().max(1) as f64
    }

    /// Whether its visits are not linked, and any vehicle is as good as another.
    pub(crate) fn is_plain(&self) -> bool {
        self.is_fleet_uniform && self.links.is_empty() && self.affinity.is_indifferent()
    }

    /// Whether it matters which vehicle drives a route.
    pub(crate) fn vehicles_differ(&self) -> bool {
        !self.is_fleet_uniform || self.objective.balance > 0.0
    }

    /// The visits most likely to come right before or after this one, likeliest first.
    /// Lists are made on first use, so a large problem's first plan does not wait for them.
    #[inline]
    pub(crate) fn neighbours(&self, visit: u32) -> &[u32] {
        self.neighbours[visit as usize].get_or_init(|| self.find_neighbours(visit))
    }

    /// The same among the `members` of a part. Where its routes stray far, few of a visit's own
    /// neighbours are among them, and it gets the nearest that are.
    pub(crate) fn neighbours_among(
        &self,
        visit: u32,
        members: &[u32],
        is_member: impl Fn(u32) -> bool,
    ) -> Box<[u32]> {
        let own: Box<_> =
            self.neighbours(visit).iter().copied().filter(|&it| is_member(it)).collect();
        match own.len() >= FEWEST_NEIGHBOURS.min(members.len() - 1) {
            true => own,
            false => self.nearest(visit, members.iter().copied(), 2 * FEWEST_NEIGHBOURS),
        }
    }

    #[cold]
    fn find_neighbours(&self, visit: u32) -> Box<[u32]> {
        match &self.strips {
            Some(strips) => self.nearest(visit, strips.around(visit), NEIGHBOURS),
            None => self.nearest(visit, 0..self.visits.len() as u32, NEIGHBOURS),
        }
    }

    fn nearest(
        &self,
        visit: u32,
        candidates: impl Iterator<Item = u32>,
        count: usize,
    ) -> Box<[u32]> {
        let own = &self.visits[visit as usize];
        let mut ranked: Vec<_> = candidates
            .filter(|&other| other != visit)
            .map(|other| {
                let site = &self.visits[other as usize];
                (self.separation(own, site).min(self.separation(site, own)), other)
            })
            .collect();
        // Ties go to the following numbers, or a crowd at one place would all list the same few.
        let order = |a: &(f64, u32), b: &(f64, u32)| {
            a.0.total_cmp(&b.0).then(a.1.wrapping_sub(visit).cmp(&b.1.wrapping_sub(visit)))
        };
        if ranked.len() > count {
            ranked.select_nth_unstable_by(count, order);
            ranked.truncate(count);
        }
        ranked.sort_unstable_by(order);
        ranked.into_iter().map(|(_, other)| other).collect()
    }

    /// Vidal's correlation measure, in units of time.
    fn separation(&self, first: &Site, then: &Site) -> f64 {
        let travel = self.legs.get(first.place, then.place).time;
        let wait = then.open - travel - first.duration - first.close;
        let lateness = first.open + first.duration + travel - then.close;
        travel + WAIT_WEIGHT * wait.max(0.0) + lateness.max(0.0)
    }
}
