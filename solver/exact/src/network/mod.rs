//! The preprocessed problem as all three models see it: in whole ticks.
//!
//! Every complete plan that the checker accepts, within the limit on vehicles, fits the network.
//! Where times or loads fall between ticks, so may a few plans that it rejects.

mod cliques;
mod clock;
mod energy;
mod kinds;
mod square;

use std::ops::{Range, RangeInclusive};

use syncroute_bounds::preprocess::{Arcs, Windows, direct_delay, lags};
use syncroute_model::{Problem, Stop, Visit};

use crate::{Halt, heed, size};
use clock::Clock;
pub(crate) use kinds::Kind;
use kinds::Loads;
pub(crate) use square::Square;

/// The delay of an arc or path that does not exist. Two of them add up without overflow.
const NEVER: i64 = i64::MAX / 4;
/// A solver's tolerance could hide a delay of under this share of the horizon.
const INSTANT: f64 = 1e-4;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Precision {
    /// Ticks that are longer than the checker's tolerance and a solver's.
    Safe,
    /// Times and loads to nine decimals.
    Full,
}

impl Precision {
    const MOST_TICKS: f64 = 1e6;
}

/// What a network is made for.
#[derive(Clone)]
pub(crate) struct Scope {
    pub(crate) vehicles: RangeInclusive<usize>,
    pub(crate) cuts: bool,
    pub(crate) precision: Precision,
}

/// `to` starts at least `lag` after `from`.
#[derive(Clone, Copy)]
pub(crate) struct Lag {
    pub(crate) from: usize,
    pub(crate) to: usize,
    pub(crate) lag: i64,
}

pub(crate) struct Network<'a> {
    pub(crate) problem: &'a Problem,
    pub(crate) clock: Clock,
    pub(crate) loads: Loads,
    pub(crate) kinds: Vec<Kind>,
    /// How many a plan uses.
    pub(crate) vehicles: RangeInclusive<usize>,
    /// By visit.
    pub(crate) earliest: Vec<i64>,
    pub(crate) latest: Vec<i64>,
    pub(crate) links: Vec<Lag>,
    /// Of the arcs.
    delays: Square<i64>,
    /// From one visit to a later one on its route, by any way.
    paths: Square<i64>,
    arcs: Arcs,
    /// Pairs that never share a route.
    apart: Square<bool>,
    /// Sets of visits that are all apart, largest first.
    pub(crate) cliques: Vec<Vec<usize>>,
}

impl<'a> Network<'a> {
    /// `problem` must have a visit.
    pub(crate) fn new(problem: &'a Problem, scope: &Scope, stop: &Stop) -> Result<Self, Halt> {
        let mut network = Self::preprocessed(problem, scope, stop)?;
        network.drop_what_is_late(stop)?;
        if scope.cuts {
            network.adjust_by_energy(stop)?;
        }
        network.part_visits_with_no_order(stop)?;
        network.cliques = cliques::find(&network.apart, problem.visits.len(), stop)?;
        let largest = network.cliques.first().filter(|_| scope.cuts).map_or(1, Vec::len);
        network.vehicles = largest.max(*network.vehicles.start())..=*network.vehicles.end();
        if network.vehicles.is_empty() { Err(Halt::NoPlan) } else { Ok(network) }
    }

    fn preprocessed(problem: &'a Problem, scope: &Scope, stop: &Stop) -> Result<Self, Halt> {
        let count = problem.visits.len();
        size::allow(count * count, size::BYTES_PER_PAIR)?;
        let most = problem.fleet_size().min(count).min(*scope.vehicles.end());
        let groups = problem.vehicle_kinds();
        // Every list of a kind, and every model, has an item for each visit.
        size::allow(groups.len() * count, 1000)?;
        let samples: Vec<_> = groups.iter().map(|group| &problem.vehicles[group[0]]).collect();
        let clock = Clock::new(problem, &samples, scope.precision, stop)?;
        let loads = Loads::new(problem, &samples, scope.precision);
        let windows = Windows::new(problem, stop).ok_or(Halt::Stopped)?;
        if windows.unservable().is_some() {
            return Err(Halt::NoPlan);
        }
        let arcs =
            Arcs::new(problem, &windows, &Vec::from_iter(0..count), stop).ok_or(Halt::Stopped)?;
        let (mut delays, mut paths) = (Square::new(count, NEVER), Square::new(count, 0));
        for from in 0..count {
            heed(stop)?;
            for to in (0..count).filter(|&to| to != from) {
                paths[from][to] = clock.lag(arcs.least_delay(from, to));
                if arcs.may_precede(from, to) {
                    delays[from][to] = clock.lag(direct_delay(problem, from, to));
                }
            }
        }
        let window = |(index, visit): (usize, &Visit)| {
            let [open, close] = clock.within(windows.earliest[index], windows.latest[index]);
            (
                open.max(clock.not_before(visit.window.open)),
                close.min(clock.not_after(visit.window.close)),
            )
        };
        let (earliest, latest) = problem.visits.iter().enumerate().map(window).unzip();
        let mut apart = Square::new(count, false);
        for group in &problem.together {
            heed(stop)?;
            group.iter().for_each(|&a| group.iter().for_each(|&b| apart[a][b] = a != b));
        }
        let links = lags(problem).map(|(from, to, lag)| Lag { from, to, lag: clock.lag(lag) });
        Ok(Self {
            problem,
            kinds: groups
                .into_iter()
                .map(|it| Kind::new(problem, it, most, &windows, &clock, &loads))
                .collect(),
            vehicles: *scope.vehicles.start()..=most,
            earliest,
            latest,
            links: links.filter(|link| link.lag >= -clock.horizon()).collect(),
            clock,
            loads,
            delays,
            paths,
            arcs,
            apart,
            cliques: Vec::new(),
        })
    }

    /// Takes in narrower windows.
    fn drop_what_is_late(&mut self, stop: &Stop) -> Result<(), Halt> {
        // Ticks have a horizon, so links rule out more here than where a window is endless.
        for &Lag { from, to, lag } in &self.links {
            self.earliest[to] = self.earliest[to].max(self.earliest[from] + lag).min(NEVER);
            self.latest[from] = self.latest[from].min(self.latest[to] - lag).max(-NEVER);
            for delays in [&mut self.delays, &mut self.paths] {
                if delays[to][from] + lag > 0 {
                    delays[to][from] = NEVER;
                }
            }
        }
        for visit in self.visits() {
            for kind in 0..self.kinds.len() {
                let is_off_duty = self.window(&self.kinds[kind], visit).is_empty();
                self.kinds[kind].serves[visit] &= !is_off_duty;
            }
            if !self.kinds.iter().any(|kind| kind.serves[visit]) {
                return Err(Halt::NoPlan);
            }
        }
        for from in self.visits() {
            heed(stop)?;
            for to in self.visits() {
                let arc = Lag { from, to, lag: self.delays[from][to] };
                if !self.kinds.iter().any(|kind| self.can_drive(kind, arc)) {
                    self.delays[from][to] = NEVER;
                }
            }
        }
        Ok(())
    }

    fn part_visits_with_no_order(&mut self, stop: &Stop) -> Result<(), Halt> {
        for a in self.visits() {
            heed(stop)?;
            for b in 0..a {
                if self.way(a, b).is_none() && self.way(b, a).is_none() {
                    (self.apart[a][b], self.apart[b][a]) = (true, true);
                }
            }
        }
        Ok(())
    }

    pub(crate) fn visits(&self) -> Range<usize> {
        0..self.earliest.len()
    }

    pub(crate) fn delay(&self, from: usize, to: usize) -> Option<i64> {
        Some(self.delays[from][to]).filter(|&delay| delay < NEVER)
    }

    pub(crate) fn arcs_from(&self, from: usize) -> impl Iterator<Item = Lag> + '_ {
        self.visits().filter_map(move |to| Some(Lag { from, to, lag: self.delay(from, to)? }))
    }

    pub(crate) fn arcs(&self) -> impl Iterator<Item = Lag> + '_ {
        self.visits().flat_map(|from| self.arcs_from(from))
    }

    /// The least time between two starts, if `from` can come before `to` on a route.
    pub(crate) fn way(&self, from: usize, to: usize) -> Option<Lag> {
        let way = Lag { from, to, lag: self.paths[from][to] };
        let can_share = self.arcs.may_precede(from, to) && way.lag < NEVER && !self.apart[from][to];
        (can_share && self.kinds.iter().any(|kind| self.can_drive(kind, way))).then_some(way)
    }

    /// Whether the delay is too short to keep a cycle of such arcs from closing.
    pub(crate) fn is_instant(&self, arc: Lag) -> bool {
        arc.lag as f64 <= INSTANT * self.clock.horizon() as f64
    }

    /// Whether time alone keeps the visits of each `together` group on different routes.
    pub(crate) fn does_time_part_groups(&self) -> bool {
        let is_parted = |from, to| !self.is_instant(Lag { from, to, lag: self.paths[from][to] });
        (self.problem.together.iter())
            .all(|group| group.iter().all(|&a| group.iter().all(|&b| a == b || is_parted(a, b))))
    }

    /// When a vehicle of this kind can start the visit.
    pub(crate) fn window(&self, kind: &Kind, visit: usize) -> RangeInclusive<i64> {
        self.earliest[visit].max(kind.earliest[visit])..=self.latest[visit].min(kind.latest[visit])
    }

    pub(crate) fn can_begin(&self, kind: &Kind, visit: usize) -> bool {
        kind.serves[visit] && kind.as_first[visit] <= *self.window(kind, visit).end()
    }

    pub(crate) fn can_end(&self, kind: &Kind, visit: usize) -> bool {
        kind.serves[visit] && kind.as_last[visit] >= *self.window(kind, visit).start()
    }

    /// Whether a vehicle of this kind can serve both visits, that far apart.
    pub(crate) fn can_drive(&self, kind: &Kind, Lag { from, to, lag }: Lag) -> bool {
        let load = self.loads.demands[from] + self.loads.demands[to];
        (kind.serves[from] && kind.serves[to])
            && kind.capacity.is_none_or(|capacity| load <= capacity)
            && self.window(kind, from).start() + lag <= *self.window(kind, to).end()
    }

    /// Whether some vehicle stays at home in every plan.
    pub(crate) fn has_idle_vehicle(&self) -> bool {
        self.problem.fleet_size() > *self.vehicles.end()
    }
}
