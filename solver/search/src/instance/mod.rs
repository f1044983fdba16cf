//! A problem in the compact, read-only form that all the heuristics share.

mod kind;
mod legs;
mod links;
mod neighbours;
mod rules;
mod stakes;
mod strips;

use std::collections::{HashMap, HashSet};
use std::sync::OnceLock;

use syncroute_model::feature::{Feature, Features};
use syncroute_model::{Objective, Problem, tolerance};

use crate::route::Leg;
use crate::route::rules::affinity::Affinity;
pub(crate) use kind::{Kind, OPEN};
pub(crate) use legs::{Legs, Star, with_star};
pub use links::Links;
pub(crate) use rules::{Loads, Rules};
use stakes::Stakes;
use strips::Strips;

/// With so many visits to a place in the mean, a string of visits seldom leaves its place.
const CROWD: usize = 4;
/// Up to this many visits, moves that are mostly wasted are cheap enough to make anyway.
pub(crate) const TINY: usize = 16;
/// A typical leg then costs this share of a typical move.
const TIE_BREAKING_SHARE: f64 = 2e-4;

/// A visit or a depot. `close` includes the lateness that is allowed, and the search's share of the
/// tolerance.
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

/// A problem prepared for searching. Build it once and share it between threads.
pub struct Instance {
    pub(crate) visits: Vec<Site>,
    pub(crate) kinds: Vec<Kind>,
    pub(crate) legs: Legs,
    /// By profile. One that no vehicle has is missing.
    profiles: Vec<Option<Legs>>,
    pub(crate) links: Links,
    pub(crate) rules: Option<Rules>,
    pub(crate) stakes: Stakes,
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
    /// Whether many visits share each place.
    pub(crate) is_crowded: bool,
    pub(crate) visits_per_place: f64,
    neighbours: Vec<OnceLock<Box<[u32]>>>,
    pub(crate) strips: Option<Strips>,
}

/// `limit`, plus the half of the checker's tolerance that the search may use.
pub(crate) fn lenient(limit: f64) -> f64 {
    limit + tolerance(limit) / 2.0
}

impl Instance {
    pub fn new(problem: &Problem) -> Self {
        let (legs, profiles, places) = Legs::new(problem);
        let visits: Vec<_> = (problem.visits.iter())
            .map(|visit| Site {
                place: places[visit.location],
                duration: visit.duration,
                open: visit.window.open,
                close: lenient(visit.latest_start()),
                demand: visit.demand,
            })
            .collect();
        let mut bases = HashMap::new();
        let kinds: Vec<_> = (problem.vehicles.iter().enumerate())
            .map(|(number, vehicle)| {
                let base = *bases.entry(Kind::base_key(vehicle)).or_insert(number);
                Kind::new(vehicle, base, &places, visits.len())
            })
            .collect();
        let starts: HashSet<_> = kinds.iter().map(|kind| kind.start.place).collect();
        let remoteness = |visit: &Site| {
            let lengths = starts.iter().map(|&start| legs.get(start, visit.place).distance);
            lengths.fold(f64::INFINITY, f64::min)
        };
        let features = problem.features();
        let visited: HashSet<_> = visits.iter().map(|visit| visit.place).collect();
        let mut instance = Self {
            rules: Rules::new(problem, features),
            stakes: Stakes::new(problem),
            is_crowded: visits.len() > TINY.max(CROWD * visited.len()),
            visits_per_place: visits.len() as f64 / visited.len().max(1) as f64,
            profiles,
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
        // Other rules, too, can make two visits fit together where neither fits alone.
        instance.needs_stepping_stones = match instance.visits.len() <= TINY {
            true => !problem.is_surely_metric() || instance.rules.is_some(),
            false => {
                !problem.is_surely_metric()
                    && !instance.visits.iter().all(|visit| instance.can_stand_alone(visit))
            }
        };
        instance
    }

    fn tie_breaking_weight(&self) -> f64 {
        let mut lengths: Vec<_> = self.remoteness.iter().filter(|&&length| length > 0.0).collect();
        lengths.sort_by(|a, b| a.total_cmp(b));
        let typical_length = lengths.get(lengths.len() / 2).map_or(1.0, |&&length| length);
        let others = self.affinity.typical_regret
            + self.objective.balance * self.typical_duration()
            + self.time_weight() * typical_length
            + self.kinds.iter().map(|kind| kind.fixed_cost).sum::<f64>() / self.kinds.len() as f64
            + self.stakes.total_prize / self.visits.len().max(1) as f64;
        if others > 0.0 { TIE_BREAKING_SHARE * others / typical_length } else { 1.0 }
    }

    fn can_stand_alone(&self, visit: &Site) -> bool {
        self.kinds.iter().any(|kind| {
            let arrival = kind.start.open + self.leg(kind, kind.places[0], visit.place).time;
            let begins = visit.open.max(arrival);
            let back = begins + visit.duration + self.leg(kind, visit.place, kind.places[1]).time;
            begins <= visit.close && back <= kind.end.close
        })
    }

    /// Between two places, of which one may be [`OPEN`].
    #[inline(always)]
    pub(crate) fn leg(&self, kind: &Kind, from: u32, to: u32) -> Leg {
        if kind.travels_plainly { self.legs.get(from, to) } else { self.own_leg(kind, from, to) }
    }

    fn own_leg(&self, kind: &Kind, from: u32, to: u32) -> Leg {
        if from == OPEN || to == OPEN { Leg::default() } else { self.legs_of(kind).get(from, to) }
    }

    /// Into a visit's place and out of it. Both are read along that place's row.
    #[inline]
    pub(crate) fn legs_through(&self, kind: &Kind, [from, place, to]: [u32; 3]) -> [Leg; 2] {
        with_star!(self.legs_of(kind), place, |star| [
            if from == OPEN { Leg::default() } else { star.inward(from) },
            if to == OPEN { Leg::default() } else { star.outward(to) },
        ])
    }

    #[inline(always)]
    fn legs_of(&self, kind: &Kind) -> &Legs {
        kind.profile.and_then(|it| self.profiles[it].as_ref()).unwrap_or(&self.legs)
    }

    /// What the search pays for a unit of this kind's distance.
    #[inline(always)]
    pub(crate) fn rate(&self, kind: &Kind) -> f64 {
        self.distance_weight + self.objective.distance * (kind.distance_cost - 1.0)
    }

    /// Roughly what a unit of travel time costs, beside its distance.
    pub(crate) fn time_weight(&self) -> f64 {
        let it = &self.objective;
        let of_delay = if it.distance > 0.0 { 0.0 } else { it.lateness + it.overtime };
        it.duration
            + (it.waiting + of_delay + it.max_lateness * f64::from(it.distance == 0.0)) / 2.0
    }

    pub(crate) fn has_time_limits(&self) -> bool {
        [Feature::Windows, Feature::Shifts, Feature::MaxDuration]
            .into_iter()
            .any(|it| self.features.contains(it))
    }

    /// A visit's site, as if it could not be late.
    #[inline]
    pub(crate) fn punctual(&self, visit: u32) -> Site {
        let site = self.visits[visit as usize];
        self.rules.as_ref().map_or(site, |it| Site { close: it.due[visit as usize], ..site })
    }

    /// Whether the objective compares all routes, so that no part can price it alone.
    pub(crate) fn must_stay_whole(&self) -> bool {
        crate::must_stay_whole(&self.objective, self.visits.len())
    }

    pub(crate) fn typical_duration(&self) -> f64 {
        self.total_service / self.visits.len().max(1) as f64
    }

    /// Whether it has no further rules or links, and any vehicle is as good as another.
    pub(crate) fn is_plain(&self) -> bool {
        self.is_fleet_uniform
            && self.links.is_empty()
            && self.affinity.is_indifferent()
            && self.rules.is_none()
            && !self.features.contains(Feature::Prizes)
    }

    /// Whether it matters which vehicle drives a route.
    pub(crate) fn vehicles_differ(&self) -> bool {
        !self.is_fleet_uniform || self.objective.balance > 0.0
    }
}
