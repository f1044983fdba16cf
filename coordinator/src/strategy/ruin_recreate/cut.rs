//! Cuts a plan into groups of neighbouring routes that can be improved apart and merged again.

use rand::RngExt;
use rand_xoshiro::Xoshiro256PlusPlus;
use syncroute_model::{Plan, Problem, Route, Verdict};
use syncroute_proto::v1::{AnnealTask, Pin};

const FEWEST_VISITS_IN_A_PART: usize = 100;
const FEWEST_ROUTES_IN_A_PART: usize = 4;

pub(super) fn most_parts(problem: &Problem, plan: &Plan) -> usize {
    let by_visits = problem.visits.len() / FEWEST_VISITS_IN_A_PART;
    by_visits.min(plan.routes.len() / FEWEST_ROUTES_IN_A_PART).max(1)
}

/// The numbers of the routes in each of at most `count` groups.
pub(super) fn group_routes(
    problem: &Problem,
    plan: &Plan,
    count: usize,
    random: &mut Xoshiro256PlusPlus,
) -> Vec<Vec<usize>> {
    let mut groups = Vec::with_capacity(count);
    bisect(problem, plan.routes.iter().enumerate().collect(), count, random, &mut groups);
    groups
}

/// Equal shares, with the remainder going to parts at random.
pub(super) fn share_out(
    spare: usize,
    parts: usize,
    random: &mut Xoshiro256PlusPlus,
) -> impl Iterator<Item = usize> + Clone + use<> {
    let lucky = random.random_range(0..parts);
    (0..parts).map(move |number| (spare + (number + lucky) % parts) / parts)
}

/// Each part gets its routes, a share of the unused vehicles, and pins for links that leave it.
pub(super) fn cut(
    problem: &Problem,
    plan: &Verdict,
    count: usize,
    random: &mut Xoshiro256PlusPlus,
) -> Vec<AnnealTask> {
    let groups = group_routes(problem, &plan.plan, count, random);
    let mut part_of = vec![None; problem.visits.len()];
    let mut parts: Vec<_> = (groups.into_iter().enumerate())
        .map(|(number, routes)| {
            let routes: Vec<_> = routes.into_iter().map(|route| &plan.plan.routes[route]).collect();
            let mut vehicles = vec![0; problem.vehicles.len()];
            for route in &routes {
                vehicles[route.vehicle] += 1;
                route.visits.iter().for_each(|&visit| part_of[visit] = Some(number));
            }
            let plan = Some((&Plan::new(routes.into_iter().cloned())).into());
            AnnealTask { plan, vehicles, ..AnnealTask::default() }
        })
        .collect();
    for (kind, vehicle) in problem.vehicles.iter().enumerate() {
        let spare =
            vehicle.count - parts.iter().map(|part| part.vehicles[kind] as usize).sum::<usize>();
        for (share, part) in share_out(spare, parts.len(), random).zip(&mut parts) {
            part.vehicles[kind] += share as u32;
        }
    }
    for visit in tied_across_parts(problem, &part_of) {
        if let (Some(part), Some(start)) = (part_of[visit], plan.starts[visit]) {
            parts[part].pins.push(Pin { visit: visit as u32, start });
        }
    }
    parts
}

/// Splits by which of two random visits each route is nearer to, which needs no coordinates.
fn bisect(
    problem: &Problem,
    mut routes: Vec<(usize, &Route)>,
    count: usize,
    random: &mut Xoshiro256PlusPlus,
    groups: &mut Vec<Vec<usize>>,
) {
    if count <= 1 || routes.len() <= 1 {
        return groups.push(routes.into_iter().map(|(number, _)| number).collect());
    }
    let poles = [(); 2].map(|()| {
        let (_, route) = routes[random.random_range(0..routes.len())];
        problem.visits[route.visits[random.random_range(0..route.visits.len())]].location
    });
    let leaning = |route: &Route| {
        let places = route.visits.iter().map(|&visit| problem.visits[visit].location);
        let sum: f64 = places
            .map(|place| problem.distance(poles[0], place) - problem.distance(poles[1], place))
            .sum();
        sum / route.visits.len() as f64
    };
    let mut ranked: Vec<_> = routes.drain(..).map(|route| (leaning(route.1), route)).collect();
    ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
    routes.extend(ranked.into_iter().map(|(_, route)| route));
    let near_count = count / 2;
    let far = routes.split_off((routes.len() * near_count / count).max(1));
    bisect(problem, routes, near_count, random, groups);
    bisect(problem, far, count - near_count, random, groups);
}

/// The visits with a link to another part, and the rest of their crews.
fn tied_across_parts(problem: &Problem, part_of: &[Option<usize>]) -> Vec<usize> {
    let mut is_tied = vec![false; part_of.len()];
    for gap in problem.gaps.iter().filter(|gap| part_of[gap.first] != part_of[gap.then]) {
        (is_tied[gap.first], is_tied[gap.then]) = (true, true);
    }
    for crew in problem.crews() {
        if crew.iter().any(|&member| is_tied[member] || part_of[member] != part_of[crew[0]]) {
            crew.iter().for_each(|&member| is_tied[member] = true);
        }
    }
    (0..is_tied.len()).filter(|&visit| is_tied[visit]).collect()
}
