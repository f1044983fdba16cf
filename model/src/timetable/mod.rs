//! The best starts for given routes: the least cost, then the least waiting, then the earliest.
//!
//! With each visit's window and each break's place chosen, that is a linear program of difference
//! constraints, which is solved exactly. The choices are searched exactly where they are few, and
//! route by route elsewhere. What comes out is only a proposal, for the checker.

mod choices;
mod day;
mod draft;
mod flow;
mod network;
mod places;
mod program;

use crate::checker::RouteTimes;
use crate::schedule::earliest_schedule;
use crate::{Plan, Problem, TimedPlan, Vehicle, Verdict, check_timed, tolerance};
use day::Day;
use draft::Draft;
use places::Place;

/// The routes of `given` with the starts of least cost, and among those the ones that wait least.
/// It is never worse than feasible starts that it was given. Accepts any indices.
pub fn timetable(problem: &Problem, given: &TimedPlan) -> TimedPlan {
    let mut verdict = given.check(problem);
    if !given.starts.is_empty() || is_earliest_best(problem) {
        verdict = retimed(problem, verdict);
    }
    let starts = verdict.plan.served().filter_map(|visit| Some((visit, verdict.starts[visit]?)));
    TimedPlan::new(given.plan.clone(), starts.collect())
}

impl Verdict {
    /// The same routes with their [`timetable`], if that costs or waits less. A plan that breaks a
    /// rule stays as it is.
    #[must_use]
    pub fn with_best_times(self, problem: &Problem) -> Self {
        let is_best = self.cost.waiting == 0.0 && !self.has_own_times;
        if is_best || !self.is_feasible() {
            return self;
        }
        let found = retimed(problem, self.clone());
        if found.is_better_timed_than(&self) { found } else { self }
    }

    pub(crate) fn is_better_timed_than(&self, other: &Self) -> bool {
        let is_less = |one: f64, other: f64| one < other - 1e-6;
        let (one, other) = (&self.cost, &other.cost);
        is_less(one.objective, other.objective)
            || !is_less(other.objective, one.objective) && is_less(one.waiting, other.waiting)
    }
}

fn retimed(problem: &Problem, given: Verdict) -> Verdict {
    let schedule = earliest_schedule(problem, &given.plan, &[]);
    if !schedule.deadlocks.is_empty() {
        return given;
    }
    let routes = given.plan.routes.iter().zip(&given.times);
    let draft = Draft {
        starts: given.starts.iter().map(|start| start.unwrap_or_default()).collect(),
        places: routes.map(|(it, times)| places(&problem.vehicles[it.vehicle], times)).collect(),
    };
    let starts = draft.improved(&Day::new(problem, &given.plan, &[], &schedule.starts));
    let starts: Vec<_> = starts.into_iter().map(Some).collect();
    let found = check_timed(problem, &given.plan, &starts);
    let most = given.cost.objective + 1e-10 * given.cost.objective.abs().max(1.0);
    let is_no_worse = found.is_feasible() && found.cost.objective <= most;
    if is_no_worse || !given.is_feasible() { found } else { given }
}

/// Where a checked route has its breaks; none if it misses one.
fn places(vehicle: &Vehicle, times: &RouteTimes) -> Vec<Place> {
    let place = |index: usize| {
        let pause = &vehicle.breaks[index];
        if let Some(taken) = times.breaks.iter().find(|taken| taken.index == index) {
            Some(Place::Taken { leg: taken.leg, is_after_travel: taken.is_after_travel })
        } else if pause.waived_from() <= times.leaving + tolerance(times.leaving) {
            Some(Place::BeforeRoute)
        } else {
            (times.back <= pause.window.open + tolerance(times.back)).then_some(Place::AfterRoute)
        }
    };
    (0..vehicle.breaks.len()).map(place).collect::<Option<_>>().unwrap_or_default()
}

/// Whether the earliest starts are feasible for any routes that have feasible ones, and cost least.
pub(crate) fn is_earliest_best(problem: &Problem) -> bool {
    problem.objective.duration == 0.0
        && problem.objective.waiting == 0.0
        && problem.vehicles.iter().all(|it| it.breaks.is_empty() && it.max_duration.is_infinite())
        && problem.visits.iter().all(|visit| visit.closed.is_empty())
}

/// Starts, by visit, around those that are `stated`. `earliest` is the plan's earliest schedule.
pub(crate) fn fill_in(
    problem: &Problem,
    plan: &Plan,
    stated: &[Option<f64>],
    earliest: &[f64],
) -> Vec<f64> {
    let draft = Draft { starts: earliest.to_vec(), places: vec![Vec::new(); plan.routes.len()] };
    draft.improved(&Day::new(problem, plan, stated, earliest))
}
