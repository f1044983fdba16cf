//! The least time and distance between a place and a visit, over any visits on the way.

use std::collections::HashMap;

use crate::{Problem, Vehicle, Visit};

/// Arcs that all searches for detours may look at. Past it, travel is taken to be instant.
const DETOUR_BUDGET: usize = 25_000_000;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Legs {
    /// Straight from the vehicle's start and to its end. Proves nothing, as a detour may be faster.
    Direct,
    /// No plan is faster, or shorter.
    Quickest,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Leg {
    From(usize),
    To(usize),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Measure {
    Time,
    Distance,
}

impl Measure {
    /// What serving `visit` adds.
    pub(super) fn at(self, visit: &Visit) -> f64 {
        if self == Self::Time { visit.duration } else { 0.0 }
    }
}

/// What is measured, and by which profile.
type Way = (Measure, Option<usize>);

pub(super) struct Travels<'a> {
    problem: &'a Problem,
    is_metric: bool,
    /// The latest time at which a window or a shift opens.
    pub(super) horizon: f64,
    /// The least that a leg takes, by visit.
    detours: HashMap<(Leg, Way), Vec<f64>>,
    budget: usize,
}

impl<'a> Travels<'a> {
    pub(super) fn new(problem: &'a Problem) -> Self {
        let windows = problem.visits.iter().flat_map(Visit::windows);
        let opens = windows.chain(problem.vehicles.iter().map(|it| it.shift)).map(|it| it.open);
        let (is_metric, horizon) = (problem.is_surely_metric(), opens.fold(0.0, f64::max));
        Self { problem, is_metric, horizon, detours: HashMap::new(), budget: DETOUR_BUDGET }
    }

    /// From the vehicle's start to the first of two visits, and from the second to its end.
    pub(super) fn ends(
        &mut self,
        vehicle: &Vehicle,
        [first, last]: [usize; 2],
        measure: Measure,
        legs: Legs,
    ) -> [f64; 2] {
        [
            (vehicle.open_start, Leg::From(vehicle.start), first),
            (vehicle.open_end, Leg::To(vehicle.end), last),
        ]
        .map(
            |(is_open, leg, visit)| {
                if is_open { 0.0 } else { self.least(vehicle, leg, visit, measure, legs) }
            },
        )
    }

    pub(super) fn least(
        &mut self,
        vehicle: &Vehicle,
        leg: Leg,
        visit: usize,
        measure: Measure,
        legs: Legs,
    ) -> f64 {
        let (problem, way) = (self.problem, (measure, vehicle.profile));
        if legs == Legs::Direct || self.is_metric {
            return direct(problem, leg, way, visit);
        }
        if !self.detours.contains_key(&(leg, way)) {
            let Some(left) = self.budget.checked_sub(problem.visits.len().pow(2) / 2) else {
                return 0.0;
            };
            self.budget = left;
        }
        self.detours.entry((leg, way)).or_insert_with(|| quickest(problem, leg, way))[visit]
    }
}

fn direct(problem: &Problem, leg: Leg, (measure, profile): Way, visit: usize) -> f64 {
    let place = problem.visits[visit].location;
    let (from, to) = match leg {
        Leg::From(start) => (start, place),
        Leg::To(end) => (place, end),
    };
    match measure {
        Measure::Time => problem.time_by(profile, from, to),
        Measure::Distance => problem.distance_by(profile, from, to),
    }
}

/// Dijkstra's method over the visits, each of which must be served to be passed through.
fn quickest(problem: &Problem, leg: Leg, way: Way) -> Vec<f64> {
    let mut open: Vec<_> = (0..problem.visits.len()).collect();
    let mut least: Vec<_> = open.iter().map(|&visit| direct(problem, leg, way, visit)).collect();
    while let Some(nearest) =
        (0..open.len()).min_by(|&a, &b| least[open[a]].total_cmp(&least[open[b]]))
    {
        let via = open.swap_remove(nearest);
        let location = problem.visits[via].location;
        let onward =
            if matches!(leg, Leg::From(_)) { Leg::From(location) } else { Leg::To(location) };
        let passed = least[via] + way.0.at(&problem.visits[via]);
        for &visit in &open {
            least[visit] = least[visit].min(passed + direct(problem, onward, way, visit));
        }
    }
    least
}
