//! The time between the stops of a plan's routes, if the visits around it gave way. Linked visits
//! stay where they are, and breaks stay on their legs.

use super::Scope;
use crate::checker::{Loads, RouteTimes};
use crate::ties::{Tie, Ties};
use crate::{Break, Problem, Route, Verdict};

/// The most vehicles of one kind that a crew is offered.
const MOST_SPARE: usize = 4;

#[derive(Clone, Copy)]
pub(super) struct Opening {
    pub(super) leg: usize,
    pub(super) previous: Option<usize>,
    pub(super) next: Option<usize>,
    /// When the vehicle can leave the stop before: within its shift, and if that began earlier.
    pub(super) free: [f64; 2],
    /// When it must be at the stop after: within its shift, and if that ended later.
    pub(super) due: [f64; 2],
}

pub(super) struct OpenRoute {
    pub(super) route: Route,
    /// By kind of load.
    pub(super) peaks: Vec<f64>,
    pub(super) openings: Vec<Opening>,
}

pub(super) struct Openings<'a> {
    pub(super) problem: &'a Problem,
    pub(super) starts: &'a [Option<f64>],
    pub(super) ties: &'a Ties<'a>,
    /// The plan's routes, and then empty ones for its spare vehicles.
    pub(super) routes: Vec<OpenRoute>,
    /// By visit.
    pub(super) route_of: Vec<Option<usize>>,
    pub(super) scope: Scope<'a>,
    count: usize,
}

impl<'a> Openings<'a> {
    pub(super) fn new(
        problem: &'a Problem,
        verdict: &'a Verdict,
        ties: &'a Ties<'a>,
        scope: Scope<'a>,
    ) -> Self {
        let (starts, route_of) = (&verdict.starts, vec![None; problem.visits.len()]);
        let mut all = Self { problem, starts, ties, routes: Vec::new(), route_of, scope, count: 0 };
        let mut spare: Vec<_> = problem.vehicles.iter().map(|vehicle| vehicle.count).collect();
        let loads = Loads::new(problem);
        for (route, times) in verdict.plan.routes.iter().zip(&verdict.times) {
            spare[route.vehicle] -= 1;
            all.add(route.clone(), times, &loads);
        }
        for (vehicle, count) in spare.into_iter().enumerate() {
            for _ in 0..count.min(MOST_SPARE) {
                all.add(Route { vehicle, visits: Vec::new() }, &RouteTimes::default(), &loads);
            }
        }
        all
    }

    pub(super) fn count(&self) -> usize {
        self.count
    }

    fn add(&mut self, route: Route, times: &RouteTimes, loads: &Loads<'_>) {
        let (problem, number) = (self.problem, self.routes.len());
        let vehicle = &problem.vehicles[route.vehicle];
        let breaks = |leg: usize| {
            let here = times.breaks.iter().filter(move |taken| taken.leg == leg);
            here.map(|taken| &vehicle.breaks[taken.index])
        };
        let after = |time: f64, pause: &Break| time.max(pause.window.open) + pause.duration;
        let before = |time: f64, pause: &Break| (time - pause.duration).min(pause.window.close);
        let legs: Vec<_> = route.legs().collect();
        let mut dues = vec![[vehicle.latest_return(), f64::INFINITY]; legs.len()];
        for (leg, &visit) in route.visits.iter().enumerate().rev() {
            let it = &problem.visits[visit];
            let busy = it.duration + problem.leg_time(vehicle, Some(visit), legs[leg + 1].1);
            let [start, _, latest] = self.range(visit);
            dues[leg] = (dues[leg + 1].map(|due| breaks(leg + 1).rev().fold(due, before) - busy))
                .map(|time| time.min(latest).max(start));
        }
        let (mut free, mut openings) = ([vehicle.shift.open, 0.0], Vec::new());
        for (leg, &(previous, next)) in legs.iter().enumerate() {
            for taken in 0..=breaks(leg).count() {
                let rest: Vec<_> = breaks(leg).skip(taken).collect();
                let due = dues[leg].map(|due| rest.iter().rev().copied().fold(due, before));
                openings.push(Opening {
                    leg,
                    previous,
                    next,
                    free: free.map(|it| it.max(self.scope.now)),
                    due,
                });
                free = free.map(|free| rest.first().map_or(free, |pause| after(free, pause)));
            }
            let Some(visit) = next else { break };
            let ([start, earliest, _], travel) =
                (self.range(visit), problem.leg_time(vehicle, previous, next));
            free = free.map(|free| {
                (free + travel).max(earliest).min(start) + problem.visits[visit].duration
            });
            self.route_of[visit] = Some(number);
        }
        self.count += openings.len();
        let peaks = (0..problem.load_kinds()).map(|kind| loads.peak(&route, kind).0).collect();
        self.routes.push(OpenRoute { route, peaks, openings });
    }

    /// A served visit's start, and the earliest and the latest that it may move to.
    fn range(&self, index: usize) -> [f64; 3] {
        let (visit, start) = (&self.problem.visits[index], self.starts[index].unwrap_or_default());
        if self.ties.of(index).any(Tie::is_link) {
            return [start; 3];
        }
        let left = visit.closed.iter().rfind(|closed| closed.open.midpoint(closed.close) < start);
        let right = visit.closed.iter().find(|closed| closed.open.midpoint(closed.close) > start);
        let earliest = left.map_or(visit.window.open, |closed| closed.close);
        [start, earliest, right.map_or(visit.latest_start(), |closed| closed.open)]
    }
}
