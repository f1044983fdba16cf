//! The fewest vehicles, by trying every plan on the checker.

use syncroute_model::{Plan, Problem, Route, ViolationKind, check};

/// A few of the complete plans with the fewest routes; none if the problem is infeasible.
pub(crate) fn smallest_plans(problem: &Problem) -> Vec<Plan> {
    let mut routes = Vec::new();
    for vehicle in 0..problem.vehicles.len() {
        extend(problem, &mut Route { vehicle, visits: Vec::new() }, &mut routes);
    }
    let mut found = Vec::new();
    for fleet in 1..=problem.visits.len() {
        combine(problem, &routes, fleet, &mut Plan::default(), &mut found);
        if !found.is_empty() {
            break;
        }
    }
    found
}

/// Whether the plan breaks a rule that no further route could mend.
fn breaks(problem: &Problem, plan: &Plan, is_excused: impl Fn(ViolationKind) -> bool) -> bool {
    check(problem, plan).violations.iter().any(|violation| {
        !matches!(violation.kind, ViolationKind::Unserved | ViolationKind::Together)
            && !is_excused(violation.kind)
    })
}

/// Gathers every sound route that starts with `route`.
fn extend(problem: &Problem, route: &mut Route, routes: &mut Vec<Route>) {
    for visit in 0..problem.visits.len() {
        if route.visits.contains(&visit) {
            continue;
        }
        route.visits.push(visit);
        let plan = Plan::new([route.clone()]);
        // Another visit on the way home may be a short cut.
        if !breaks(problem, &plan, |kind| kind == ViolationKind::Shift) {
            if !breaks(problem, &plan, |_| false) {
                routes.push(route.clone());
            }
            extend(problem, route, routes);
        }
        route.visits.pop();
    }
}

fn combine(
    problem: &Problem,
    routes: &[Route],
    left: usize,
    plan: &mut Plan,
    found: &mut Vec<Plan>,
) {
    const ENOUGH: usize = 12;
    let unserved = plan.unserved(problem.visits.len());
    let Some(first) = unserved.first() else {
        found.extend(check(problem, plan).is_complete().then(|| plan.clone()));
        return;
    };
    let fits = |route: &&Route| {
        (left > 1 || left == 1 && route.visits.len() == unserved.len())
            && route.visits.contains(first)
            && route.visits.iter().all(|visit| unserved.contains(visit))
    };
    for route in routes.iter().filter(fits) {
        plan.routes.push(route.clone());
        if found.len() < ENOUGH && !breaks(problem, plan, |_| false) {
            combine(problem, routes, left - 1, plan, found);
        }
        plan.routes.pop();
    }
}
