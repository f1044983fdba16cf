//! When each kind of vehicle could start each visit, were it the only one that mattered.

use std::collections::HashMap;

use crate::{Problem, Vehicle, Visit, Window, tolerance};

/// Arcs that all searches for detours may look at. Past it, travel is taken to be instant.
const DETOUR_BUDGET: usize = 25_000_000;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Legs {
    /// Straight from the vehicle's start and to its end. Proves nothing, as a detour may be faster.
    Direct,
    /// No plan is faster.
    Quickest,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Leg {
    From(usize),
    To(usize),
}

pub(super) struct Reach<'a> {
    pub(super) problem: &'a Problem,
    /// The least time for a leg, by visit.
    detours: HashMap<Leg, Vec<f64>>,
    budget: usize,
}

impl<'a> Reach<'a> {
    pub(super) fn new(problem: &'a Problem) -> Self {
        Self { problem, detours: HashMap::new(), budget: DETOUR_BUDGET }
    }

    /// The checker allows its tolerance at every step of a plan with stated starts, so it adds up.
    pub(super) fn margin(&self, limit: f64) -> f64 {
        tolerance(limit) * (2 * self.problem.visits.len() + 4) as f64
    }

    pub(super) fn is_empty(&self, starts: Window) -> bool {
        starts.open > starts.close + self.margin(starts.open)
    }

    /// The starts that `vehicle` could give `visit`; may be empty.
    pub(super) fn starts(&mut self, visit: usize, vehicle: &Vehicle, legs: Legs) -> Window {
        let Visit { window, duration, .. } = self.problem.visits[visit];
        let arrival = vehicle.shift.open + self.travel(Leg::From(vehicle.start), visit, legs);
        let latest =
            vehicle.shift.close - self.travel(Leg::To(vehicle.end), visit, legs) - duration;
        // The subtraction loses what the shift's end, which may be far larger, is allowed.
        let lost = (self.margin(vehicle.shift.close) - self.margin(0.0)).max(0.0);
        Window::new(window.open.max(arrival), window.close.min(latest + lost))
    }

    /// The kinds of vehicle that could serve `visit`, with the starts that each could give it.
    pub(super) fn options(
        &mut self,
        visit: usize,
        legs: Legs,
    ) -> impl Iterator<Item = (usize, Window)> {
        let problem = self.problem;
        let vehicles = problem.vehicles.iter().enumerate();
        vehicles
            .filter(move |(_, vehicle)| is_equipped(vehicle, &problem.visits[visit]))
            .filter_map(move |(kind, vehicle)| {
                let starts = self.starts(visit, vehicle, legs);
                (!self.is_empty(starts)).then_some((kind, starts))
            })
    }

    fn travel(&mut self, leg: Leg, visit: usize, legs: Legs) -> f64 {
        let problem = self.problem;
        if legs == Legs::Direct || problem.is_surely_metric() {
            return direct(problem, leg, visit);
        }
        if !self.detours.contains_key(&leg) {
            let Some(left) = self.budget.checked_sub(problem.visits.len().pow(2) / 2) else {
                return 0.0;
            };
            self.budget = left;
        }
        self.detours.entry(leg).or_insert_with(|| quickest(problem, leg))[visit]
    }
}

/// Whether there is such a vehicle, with the skills and the capacity for `visit`.
pub(super) fn is_equipped(vehicle: &Vehicle, visit: &Visit) -> bool {
    vehicle.count > 0 && vehicle.has_skills_for(visit) && can_carry(vehicle, visit.demand)
}

pub(super) fn can_carry(vehicle: &Vehicle, load: f64) -> bool {
    load <= vehicle.capacity + tolerance(vehicle.capacity)
}

fn direct(problem: &Problem, leg: Leg, visit: usize) -> f64 {
    let place = problem.visits[visit].location;
    match leg {
        Leg::From(start) => problem.time(start, place),
        Leg::To(end) => problem.time(place, end),
    }
}

/// Dijkstra's method over the visits, each of which must be served to be passed through.
fn quickest(problem: &Problem, leg: Leg) -> Vec<f64> {
    let mut open: Vec<_> = (0..problem.visits.len()).collect();
    let mut times: Vec<_> = open.iter().map(|&visit| direct(problem, leg, visit)).collect();
    while let Some(nearest) =
        (0..open.len()).min_by(|&a, &b| times[open[a]].total_cmp(&times[open[b]]))
    {
        let via = open.swap_remove(nearest);
        let Visit { location, duration, .. } = problem.visits[via];
        let onward =
            if matches!(leg, Leg::From(_)) { Leg::From(location) } else { Leg::To(location) };
        let passed = times[via] + duration;
        for &visit in &open {
            times[visit] = times[visit].min(passed + direct(problem, onward, visit));
        }
    }
    times
}
