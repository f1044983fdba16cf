//! Verifies and prices a plan from the problem alone. It shares no evaluation code with the search.

mod breaks;
mod entries;
mod groups;
mod limits;
mod links;
mod loads;
mod price;
mod timing;

use std::collections::HashSet;

pub(crate) use loads::Loads;
pub(crate) use price::{price_left_out, route_distance};
pub(crate) use timing::RouteTimes;

use crate::schedule::earliest_schedule;
use crate::timetable::{fill_in, is_earliest_best};
use crate::{Cost, Plan, Problem, Route, Violation, ViolationKind as Kind, tolerance};

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Verdict {
    /// The plan that was priced: the one given, less empty routes, repeats and unknown entries.
    pub plan: Plan,
    pub cost: Cost,
    /// Each visit's start; `None` for those left out.
    pub starts: Vec<Option<f64>>,
    /// Whether `starts` must stay with the plan: one of them is not the earliest that the routes
    /// allow, or the problem is one whose starts are a matter of choice.
    pub has_own_times: bool,
    pub violations: Vec<Violation>,
    /// By route.
    pub(crate) times: Vec<RouteTimes>,
    /// The routes that break a rule of their own.
    broken: Vec<usize>,
}

impl Verdict {
    /// Whether the plan breaks no rule, though it may leave visits out.
    pub fn is_feasible(&self) -> bool {
        self.violations.iter().all(|violation| violation.kind == Kind::Unserved)
    }

    /// Whether the plan breaks no rule and serves every visit that is not optional.
    pub fn is_complete(&self) -> bool {
        self.violations.is_empty()
    }

    /// The routes that break a rule, or have a visit that does.
    pub(crate) fn faulty_routes(&self, problem: &Problem) -> Vec<usize> {
        let named: HashSet<_> = self.violations.iter().flat_map(|fault| &fault.visits).collect();
        let is_named = |&visit: &usize| named.contains(&problem.visits[visit].id);
        let is_faulty = |at: &usize| {
            self.broken.contains(at) || self.plan.routes[*at].visits.iter().any(is_named)
        };
        (0..self.plan.routes.len()).filter(is_faulty).collect()
    }
}

/// Checks `plan` with every visit as early as it can be. Where that may not be best, as with breaks
/// or a cost on waiting, the starts come from the [`timetable`](crate::timetable). Accepts any indices.
pub fn check(problem: &Problem, plan: &Plan) -> Verdict {
    check_timed(problem, plan, &[])
}

/// Checks `plan` with the starts that it states, by visit. Other visits get theirs as in [`check`].
pub fn check_timed(problem: &Problem, plan: &Plan, stated: &[Option<f64>]) -> Verdict {
    // A NaN would pass every comparison below.
    let mut stated: Vec<_> = stated.iter().map(|start| start.filter(|at| at.is_finite())).collect();
    stated.resize(problem.visits.len(), None);
    let mut checker = Checker { problem, violations: Vec::new(), route_numbers: Vec::new() };
    let plan = checker.known_entries(plan);
    let mut schedule = earliest_schedule(problem, &plan, &stated);
    let is_chosen = !is_earliest_best(problem);
    let has_blanks = plan.served().any(|visit| stated[visit].is_none());
    if is_chosen && has_blanks && schedule.deadlocks.is_empty() {
        schedule.starts = fill_in(problem, &plan, &stated);
    }
    let mut starts = vec![None; problem.visits.len()];
    let mut route_of = vec![None; problem.visits.len()];
    for (number, route) in plan.routes.iter().enumerate() {
        for &visit in &route.visits {
            starts[visit] = stated[visit].or(Some(schedule.starts[visit]));
            route_of[visit] = Some(number);
        }
    }

    checker.fleet(&plan);
    schedule.deadlocks.iter().for_each(|cycle| checker.deadlock(cycle));
    let (loads, mut times, mut broken) = (Loads::new(problem), Vec::new(), Vec::new());
    for (number, route) in plan.routes.iter().enumerate() {
        let known = checker.violations.len();
        checker.capacity(number, route, &loads);
        checker.limits(number, route);
        times.push(checker.timing(number, route, &starts));
        broken.extend((checker.violations.len() > known).then_some(number));
    }
    checker.links(&route_of, &starts, &schedule.deadlocks.into_iter().flatten().collect());
    checker.groups(&plan, &route_of);
    checker.shipments(&plan, &route_of);
    let left_out = plan.unserved(problem.visits.len());
    for &visit in left_out.iter().filter(|&&visit| problem.visits[visit].prize.is_none()) {
        let message = format!("visit {} is not served", checker.names(&[visit]));
        checker.note(Kind::Unserved, &[visit], message);
    }

    let has_own_times = is_chosen
        || stated.iter().any(Option::is_some) && {
            let earliest = earliest_schedule(problem, &plan, &[]).starts;
            plan.served().any(|visit| starts[visit] != Some(earliest[visit]))
        };
    let cost = price::price(problem, &plan, &times, &left_out);
    Verdict { plan, cost, starts, has_own_times, violations: checker.violations, times, broken }
}

fn exceeds(value: f64, limit: f64) -> bool {
    value > limit + tolerance(limit)
}

/// How far `value` is over `limit`, or 0 if it meets it.
pub(crate) fn excess(value: f64, limit: f64) -> f64 {
    if exceeds(value, limit) { value - limit } else { 0.0 }
}

struct Checker<'a> {
    problem: &'a Problem,
    violations: Vec<Violation>,
    /// Where each route that is kept stood in the plan given, counted from 1.
    route_numbers: Vec<usize>,
}

impl Checker<'_> {
    fn note(&mut self, kind: Kind, visits: &[usize], message: String) {
        let visits = visits.iter().map(|&visit| self.problem.visits[visit].id.clone()).collect();
        self.violations.push(Violation { kind, message, visits });
    }

    fn names(&self, visits: &[usize]) -> String {
        let name = |&visit: &usize| format!("{:?}", self.problem.visits[visit].id);
        visits.iter().map(name).collect::<Vec<_>>().join(", ")
    }

    fn route_name(&self, number: usize, route: &Route) -> String {
        format!(
            "route {} ({:?})",
            self.route_numbers[number], self.problem.vehicles[route.vehicle].id
        )
    }
}
