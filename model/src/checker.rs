//! Verifies and prices a plan from the problem alone. It shares no evaluation code with the search.

use std::collections::HashSet;

use crate::schedule::earliest_schedule;
use crate::violation::figure;
use crate::{
    Cost, Objective, Plan, Problem, Route, Vehicle, Violation, ViolationKind as Kind, tolerance,
};

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Verdict {
    /// The plan that was priced: the one given, less empty routes, repeats and unknown entries.
    pub plan: Plan,
    pub cost: Cost,
    /// Each visit's start; `None` for those left out.
    pub starts: Vec<Option<f64>>,
    /// Whether any of `starts` was stated, and is not the earliest that the routes allow.
    pub has_own_times: bool,
    pub violations: Vec<Violation>,
}

impl Verdict {
    /// Whether the plan breaks no rule, though it may leave visits out.
    pub fn is_feasible(&self) -> bool {
        self.violations.iter().all(|violation| violation.kind == Kind::Unserved)
    }

    /// Whether the plan breaks no rule and serves every visit.
    pub fn is_complete(&self) -> bool {
        self.violations.is_empty()
    }
}

/// Checks `plan` with every visit as early as it can be. Accepts any indices.
pub fn check(problem: &Problem, plan: &Plan) -> Verdict {
    check_timed(problem, plan, &[])
}

/// Checks `plan` with the starts that it states, by visit. Other visits are as early as can be.
pub fn check_timed(problem: &Problem, plan: &Plan, stated: &[Option<f64>]) -> Verdict {
    // A NaN would pass every comparison below.
    let stated: Vec<_> = stated.iter().map(|start| start.filter(|at| at.is_finite())).collect();
    let mut checker = Checker { problem, violations: Vec::new(), route_numbers: Vec::new() };
    let plan = checker.known_entries(plan);
    let schedule = earliest_schedule(problem, &plan, &stated);
    let mut starts = vec![None; problem.visits.len()];
    let mut route_of = vec![None; problem.visits.len()];
    for (number, route) in plan.routes.iter().enumerate() {
        for &visit in &route.visits {
            starts[visit] = stated.get(visit).copied().flatten().or(Some(schedule.starts[visit]));
            route_of[visit] = Some(number);
        }
    }
    checker.fleet(&plan);
    schedule.deadlocks.iter().for_each(|cycle| checker.deadlock(cycle));
    for (number, route) in plan.routes.iter().enumerate() {
        checker.equipment(number, route);
        checker.timing(number, route, &starts);
    }
    checker.links(&route_of, &starts, &schedule.deadlocks.into_iter().flatten().collect());
    for visit in plan.unserved(problem.visits.len()) {
        let message = format!("visit {} is not served", checker.names(&[visit]));
        checker.note(Kind::Unserved, &[visit], message);
    }
    let has_own_times = stated.iter().any(Option::is_some) && {
        let earliest = earliest_schedule(problem, &plan, &[]).starts;
        plan.served().any(|visit| starts[visit] != Some(earliest[visit]))
    };
    let (cost, violations) = (price(problem, &plan), checker.violations);
    Verdict { plan, cost, starts, has_own_times, violations }
}

fn exceeds(value: f64, limit: f64) -> bool {
    value > limit + tolerance(limit)
}

fn price(problem: &Problem, plan: &Plan) -> Cost {
    let mut cost = Cost { vehicles: plan.routes.len(), ..Cost::default() };
    cost.unserved = problem.visits.len() - plan.served().count();
    let mut lightest = if plan.routes.len() < problem.fleet_size() { 0.0 } else { f64::INFINITY };
    let mut heaviest: f64 = 0.0;
    for route in &plan.routes {
        let vehicle = &problem.vehicles[route.vehicle];
        let mut place = vehicle.start;
        let mut service = 0.0;
        for visit in route.visits.iter().map(|&visit| &problem.visits[visit]) {
            cost.distance += problem.distance(place, visit.location);
            cost.preference += visit.preference(route.vehicle);
            service += visit.duration;
            place = visit.location;
        }
        cost.distance += problem.distance(place, vehicle.end);
        lightest = lightest.min(service);
        heaviest = heaviest.max(service);
    }
    cost.balance = heaviest - lightest;
    let Objective { fleet_first: _, distance, preference, balance, .. } = problem.objective;
    cost.objective =
        distance * cost.distance + preference * cost.preference + balance * cost.balance;
    cost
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

    fn known_entries(&mut self, plan: &Plan) -> Plan {
        let mut seen = vec![false; self.problem.visits.len()];
        let mut routes = Vec::new();
        for (route, number) in plan.routes.iter().zip(1..) {
            let vehicle = route.vehicle;
            if vehicle >= self.problem.vehicles.len() {
                self.note(Kind::Unknown, &[], format!("there is no vehicle number {vehicle}"));
                continue;
            }
            let mut visits = Vec::with_capacity(route.visits.len());
            for &visit in &route.visits {
                if visit >= seen.len() {
                    self.note(Kind::Unknown, &[], format!("there is no visit number {visit}"));
                } else if std::mem::replace(&mut seen[visit], true) {
                    let message = format!("visit {} is served twice", self.names(&[visit]));
                    self.note(Kind::Duplicate, &[visit], message);
                } else {
                    visits.push(visit);
                }
            }
            if !visits.is_empty() {
                routes.push(Route { vehicle, visits });
                self.route_numbers.push(number);
            }
        }
        Plan::new(routes)
    }

    fn fleet(&mut self, plan: &Plan) {
        let mut used = vec![0; self.problem.vehicles.len()];
        plan.routes.iter().for_each(|route| used[route.vehicle] += 1);
        for (vehicle, used) in self.problem.vehicles.iter().zip(used) {
            let (id, count) = (&vehicle.id, vehicle.count);
            if used > count {
                let message =
                    format!("{used} routes use vehicle {id:?}, but the fleet has {count}");
                self.note(Kind::Fleet, &[], message);
            }
        }
    }

    fn deadlock(&mut self, cycle: &[usize]) {
        let message = format!("deadlock: {} wait for each other in a circle", self.names(cycle));
        self.note(Kind::Deadlock, cycle, message);
        // Often the plainer cause is a gap that the order of the visits leaves no room for.
        let steps: HashSet<_> = cycle.iter().zip(cycle.iter().cycle().skip(1)).collect();
        for gap in &self.problem.gaps {
            let is_on_cycle = steps.contains(&(&gap.first, &gap.then))
                || gap.max.is_finite() && steps.contains(&(&gap.then, &gap.first));
            if is_on_cycle {
                let most =
                    if gap.max.is_finite() { format!("to {}", gap.max) } else { "or more".into() };
                let (first, then) = (self.names(&[gap.first]), self.names(&[gap.then]));
                let message = format!(
                    "visit {then} must start {} {most} after {first}, which these routes do not allow",
                    gap.min
                );
                self.note(Kind::Gap, &[gap.first, gap.then], message);
            }
        }
    }

    fn equipment(&mut self, number: usize, route: &Route) {
        let problem = self.problem;
        // Every field is named, so that a new limit cannot go unchecked.
        let Vehicle { id: _, count: _, start: _, end: _, capacity, shift: _, ref skills, .. } =
            problem.vehicles[route.vehicle];
        let load: f64 = route.visits.iter().map(|&visit| problem.visits[visit].demand).sum();
        if exceeds(load, capacity) {
            let (name, load) = (self.route_name(number, route), figure(load));
            let message = format!("{name} carries {load}, over its capacity {capacity}");
            self.note(Kind::Capacity, &route.visits, message);
        }
        for &visit in &route.visits {
            let needs = problem.visits[visit].skills.iter();
            for skill in needs.filter(|skill| !skills.contains(skill)) {
                let (name, id) = (self.route_name(number, route), self.names(&[visit]));
                let message = format!("visit {id} needs the skill {skill:?}, which {name} lacks");
                self.note(Kind::Skill, &[visit], message);
            }
        }
    }

    fn timing(&mut self, number: usize, route: &Route, starts: &[Option<f64>]) {
        let problem = self.problem;
        let vehicle = &problem.vehicles[route.vehicle];
        let (mut place, mut free) = (vehicle.start, vehicle.shift.open);
        for &index in &route.visits {
            let visit = &problem.visits[index];
            let start = starts[index].unwrap_or_default();
            let arrival = free + problem.time(place, visit.location);
            let (open, close) = (visit.window.open, visit.window.close);
            let mut fault = |kind: Kind, cause: String| {
                let start = problem.found_time(start);
                let message = format!("visit {:?} starts at {start}, {cause}", visit.id);
                self.note(kind, &[index], message);
            };
            if exceeds(arrival, start) {
                let arrival = problem.found_time(arrival);
                fault(Kind::Travel, format!("before its vehicle arrives at {arrival}"));
            }
            if exceeds(open, start) {
                let open = problem.stated_time(open);
                fault(Kind::Window, format!("before its window opens at {open}"));
            }
            if exceeds(start, close) {
                let close = problem.stated_time(close);
                fault(Kind::Window, format!("after its window closes at {close}"));
            }
            (place, free) = (visit.location, start + visit.duration);
        }
        let (back, close) = (free + problem.time(place, vehicle.end), vehicle.shift.close);
        if exceeds(back, close) {
            let name = self.route_name(number, route);
            let (back, close) = (problem.found_time(back), problem.stated_time(close));
            let message = format!("{name} is back at {back}, after its shift ends at {close}");
            self.note(Kind::Shift, &[], message);
        }
    }

    fn links(
        &mut self,
        route_of: &[Option<usize>],
        starts: &[Option<f64>],
        deadlocked: &HashSet<usize>,
    ) {
        let problem = self.problem;
        // A deadlock is already named, and leaves its visits with no true start.
        let start = |visit: usize| starts[visit].filter(|_| !deadlocked.contains(&visit));
        for group in &problem.together {
            let mut routes: Vec<_> = group.iter().filter_map(|&visit| route_of[visit]).collect();
            routes.sort_unstable();
            let times: Vec<_> = group.iter().filter_map(|&visit| start(visit)).collect();
            let apart = times.windows(2).find(|at| exceeds(at[0], at[1]) || exceeds(at[1], at[0]));
            let mut fault = |cause: String| {
                let message = format!("visits {} must start together, {cause}", self.names(group));
                self.note(Kind::Together, group, message);
            };
            if !routes.is_empty() && routes.len() < group.len() {
                fault("but only some of them are served".into());
            }
            if routes.windows(2).any(|pair| pair[0] == pair[1]) {
                fault("on different vehicles, but share a route".into());
            }
            if let Some(at) = apart {
                let (one, other) = (problem.found_time(at[0]), problem.found_time(at[1]));
                fault(format!("but start at {one} and {other}"));
            }
        }
        for gap in &problem.gaps {
            let (Some(first), Some(then)) = (start(gap.first), start(gap.then)) else { continue };
            let limit = if exceeds(first + gap.min, then) {
                format!("at least {}", gap.min)
            } else if exceeds(then, first + gap.max) {
                format!("at most {}", gap.max)
            } else {
                continue;
            };
            let message = format!(
                "visit {} starts {} after {}, but the gap must be {limit}",
                self.names(&[gap.then]),
                figure(then - first),
                self.names(&[gap.first]),
            );
            self.note(Kind::Gap, &[gap.first, gap.then], message);
        }
    }
}
