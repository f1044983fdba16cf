//! Cuts a plan into groups of neighbouring routes that can be improved apart and merged again.

use rand::RngExt;
use rand_xoshiro::Xoshiro256PlusPlus;
use syncroute_model::{Plan, Problem, Route, Verdict};
use syncroute_proto::v1::{AnnealTask, Pin};

/// Each part gets its routes, a share of the unused vehicles, and pins for links that leave it.
pub(super) fn cut(
    problem: &Problem,
    plan: &Verdict,
    count: usize,
    random: &mut Xoshiro256PlusPlus,
) -> Vec<AnnealTask> {
    let mut groups = Vec::with_capacity(count);
    bisect(problem, plan.plan.routes.iter().collect(), count, random, &mut groups);
    let mut part_of = vec![None; problem.visits.len()];
    let mut parts: Vec<_> = (groups.into_iter().enumerate())
        .map(|(number, routes)| {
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
        let (count, lucky) = (parts.len(), random.random_range(0..parts.len()));
        for (number, part) in parts.iter_mut().enumerate() {
            part.vehicles[kind] += ((spare + (number + lucky) % count) / count) as u32;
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
fn bisect<'a>(
    problem: &Problem,
    mut routes: Vec<&'a Route>,
    count: usize,
    random: &mut Xoshiro256PlusPlus,
    groups: &mut Vec<Vec<&'a Route>>,
) {
    if count <= 1 || routes.len() <= 1 {
        return groups.push(routes);
    }
    let poles = [(); 2].map(|()| {
        let route = routes[random.random_range(0..routes.len())];
        problem.visits[route.visits[random.random_range(0..route.visits.len())]].location
    });
    let leaning = |route: &Route| {
        let places = route.visits.iter().map(|&visit| problem.visits[visit].location);
        let sum: f64 = places
            .map(|place| problem.distance(poles[0], place) - problem.distance(poles[1], place))
            .sum();
        sum / route.visits.len() as f64
    };
    let mut ranked: Vec<_> = routes.drain(..).map(|route| (leaning(route), route)).collect();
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
