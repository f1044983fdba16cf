//! The fewest vehicles and the best plan, by trying every plan on the checker.

use syncroute_model::{Plan, Problem, Route, Verdict, ViolationKind, check};

/// A few of the complete plans with the fewest routes; none if the problem is infeasible.
pub(crate) fn smallest_plans(problem: &Problem) -> Vec<Plan> {
    const ENOUGH: usize = 12;
    let (routes, mut found) = (feasible_routes(problem), Vec::new());
    for fleet in 1..=problem.visits.len() {
        combine(problem, &routes, fleet, &mut Plan::default(), &mut |verdict| {
            found.push(verdict.plan);
            found.len() < ENOUGH
        });
        if !found.is_empty() {
            break;
        }
    }
    found
}

/// Every complete plan, priced.
pub(crate) fn complete_plans(problem: &Problem) -> Vec<Verdict> {
    let (fleet, mut found) = (problem.fleet_size(), Vec::new());
    combine(problem, &feasible_routes(problem), fleet, &mut Plan::default(), &mut |verdict| {
        found.push(verdict);
        true
    });
    found
}

fn feasible_routes(problem: &Problem) -> Vec<Route> {
    let mut routes = Vec::new();
    for vehicle in 0..problem.vehicles.len() {
        extend(problem, &mut Route { vehicle, visits: Vec::new() }, &mut routes);
    }
    routes
}

/// Whether the plan breaks a rule that no further route could mend.
fn breaks(problem: &Problem, plan: &Plan, is_excused: impl Fn(ViolationKind) -> bool) -> bool {
    check(problem, plan).violations.iter().any(|violation| {
        !matches!(violation.kind, ViolationKind::Unserved | ViolationKind::Together)
            && !is_excused(violation.kind)
    })
}

/// Gathers every feasible route that starts with `route`.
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

/// Completes `plan` with up to `left` routes in every way, for as long as `take` wants more.
fn combine(
    problem: &Problem,
    routes: &[Route],
    left: usize,
    plan: &mut Plan,
    take: &mut dyn FnMut(Verdict) -> bool,
) -> bool {
    let unserved = plan.unserved(problem.visits.len());
    let Some(first) = unserved.first() else {
        let verdict = check(problem, plan);
        return !verdict.is_complete() || take(verdict);
    };
    let used = |vehicle| plan.routes.iter().filter(|route| route.vehicle == vehicle).count();
    let fits = |route: &&Route| {
        (left > 1 || left == 1 && route.visits.len() == unserved.len())
            && route.visits.contains(first)
            && route.visits.iter().all(|visit| unserved.contains(visit))
            && used(route.vehicle) < problem.vehicles[route.vehicle].count
    };
    routes.iter().filter(fits).collect::<Vec<_>>().into_iter().all(|route| {
        plan.routes.push(route.clone());
        let goes_on =
            breaks(problem, plan, |_| false) || combine(problem, routes, left - 1, plan, take);
        plan.routes.pop();
        goes_on
    })
}
