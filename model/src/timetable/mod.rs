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
use crate::{Plan, Problem, TimedPlan, Vehicle, Verdict, Window, check_timed, tolerance};
use day::Day;
use draft::{Draft, Effort};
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
    let day = Day::new(problem, &given.plan, &[], &schedule.starts);
    let found = check_with(problem, &given.plan, draft.improved(&day, Effort::Search));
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

/// The best starts, by visit, around those that are `stated`. `plan` has only known entries, and no
/// visit twice, here and below.
pub(crate) fn fill_in(problem: &Problem, plan: &Plan, stated: &[Option<f64>]) -> Vec<f64> {
    starts_between(problem, plan, &instants(stated), Effort::Search)
}

/// Checks `plan` with the best starts around those that are `stated`.
pub(crate) fn check_around(problem: &Problem, plan: &Plan, stated: &[Option<f64>]) -> Verdict {
    check_with(problem, plan, fill_in(problem, plan, stated))
}

/// Checks `plan` with the best starts in `ranges`, by visit. One that cannot be met is passed.
pub(crate) fn check_between(problem: &Problem, plan: &Plan, ranges: &[Option<Window>]) -> Verdict {
    check_with(problem, plan, starts_between(problem, plan, ranges, Effort::Search))
}

/// Checks `plan` with the first feasible starts that are found.
pub(crate) fn check_quickly(problem: &Problem, plan: &Plan) -> Verdict {
    if is_earliest_best(problem) {
        return check_timed(problem, plan, &[]);
    }
    check_with(problem, plan, starts_between(problem, plan, &[], Effort::Greedy))
}

fn instants(starts: &[Option<f64>]) -> Vec<Option<Window>> {
    starts.iter().map(|start| start.map(|start| Window::new(start, start))).collect()
}

fn check_with(problem: &Problem, plan: &Plan, starts: Vec<f64>) -> Verdict {
    check_timed(problem, plan, &Vec::from_iter(starts.into_iter().map(Some)))
}

fn starts_between(
    problem: &Problem,
    plan: &Plan,
    ranges: &[Option<Window>],
    effort: Effort,
) -> Vec<f64> {
    let not_before: Vec<_> = ranges.iter().map(|range| range.map(|range| range.open)).collect();
    let schedule = earliest_schedule(problem, plan, &not_before);
    if !schedule.deadlocks.is_empty() {
        return schedule.starts;
    }
    let draft =
        Draft { starts: schedule.starts.clone(), places: vec![Vec::new(); plan.routes.len()] };
    draft.improved(&Day::new(problem, plan, ranges, &schedule.starts), effort)
}
