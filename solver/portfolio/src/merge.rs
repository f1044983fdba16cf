//! Merges routes that a task gives back into a plan that may have changed meanwhile.
//!
//! The old and new routes fall into groups that share visits. A group can change sides if both of
//! its sides have the same visits, which is so whenever the routes that the task changed still stand.

use std::collections::BTreeMap;

use syncroute_model::{Objective, Plan, Problem, Route};

/// The plans to try in place of `base`, the most promising first. They are not checked.
pub(crate) fn merged(problem: &Problem, base: &Plan, new: &Plan) -> Vec<Plan> {
    let groups = groups(problem, base, new);
    let rank = |group: &Group| if problem.objective.fleet_first { group.routes() } else { 0 };
    let gains = |&group: &&Group| (rank(group), group.cost) < (0, 0.0);
    let (all, gaining): (Vec<_>, Vec<_>) =
        (groups.iter().collect(), groups.iter().filter(gains).collect());
    // Links, balance or a vehicle that passes between groups can make them pay only together.
    let total = |groups: &[&Group]| {
        (
            groups.iter().map(|it| rank(it)).sum::<isize>(),
            groups.iter().map(|it| it.cost).sum::<f64>(),
        )
    };
    let Objective { balance, lateness, max_lateness, duration, waiting, overtime, .. } =
        problem.objective;
    let is_unpriced = balance + lateness + max_lateness + duration + waiting + overtime > 0.0;
    let mut choices = Vec::new();
    if is_unpriced || (total(&all) < (0, 0.0) && all.len() > gaining.len()) {
        choices.push(all);
    }
    choices.insert(if is_unpriced { choices.len() } else { 0 }, gaining);
    let plan = |groups: Vec<&Group>| {
        let mut is_kept = vec![true; base.routes.len()];
        groups.iter().flat_map(|group| &group.old).for_each(|&route| is_kept[route] = false);
        let kept = base.routes.iter().zip(is_kept).filter_map(|(route, it)| it.then_some(route));
        let added = groups.iter().flat_map(|group| &group.new).map(|&route| &new.routes[route]);
        Plan::new(kept.chain(added).cloned())
    };
    choices.into_iter().filter(|groups| !groups.is_empty()).map(plan).collect()
}

#[derive(Default)]
struct Group {
    old: Vec<usize>,
    new: Vec<usize>,
    /// What taking the new side adds to the objective, balance and the costs of time aside.
    cost: f64,
}

impl Group {
    fn routes(&self) -> isize {
        self.new.len() as isize - self.old.len() as isize
    }
}

/// Those that differ and can change sides. `new` may hold anything.
fn groups(problem: &Problem, base: &Plan, new: &Plan) -> Vec<Group> {
    let mut route_of = vec![usize::MAX; problem.visits.len()];
    for (number, route) in base.routes.iter().enumerate() {
        route.visits.iter().for_each(|&visit| route_of[visit] = number);
    }
    let is_changed = |route: &Route| {
        route.vehicle < problem.vehicles.len()
            && route
                .visits
                .iter()
                .all(|&visit| route_of.get(visit).is_some_and(|&it| it != usize::MAX))
            && route.visits.first().is_some_and(|&first| base.routes[route_of[first]] != *route)
    };
    let changed: Vec<_> = new.routes.iter().enumerate().filter(|it| is_changed(it.1)).collect();
    let mut leaders: Vec<_> = (0..base.routes.len()).collect();
    for pair in changed.iter().flat_map(|(_, route)| route.visits.windows(2)) {
        let [a, b] = [pair[0], pair[1]].map(|visit| leader(&mut leaders, route_of[visit]));
        leaders[a] = b;
    }
    let mut groups = BTreeMap::<usize, Group>::new();
    for (number, route) in changed {
        let group = groups.entry(leader(&mut leaders, route_of[route.visits[0]])).or_default();
        group.new.push(number);
        group.cost += route_cost(problem, route);
    }
    for (number, route) in base.routes.iter().enumerate() {
        if let Some(group) = groups.get_mut(&leader(&mut leaders, number)) {
            group.old.push(number);
            group.cost -= route_cost(problem, route);
        }
    }
    let count = |plan: &Plan, routes: &[usize]| -> usize {
        routes.iter().map(|&route| plan.routes[route].visits.len()).sum()
    };
    groups.into_values().filter(|it| count(base, &it.old) == count(new, &it.new)).collect()
}

fn leader(leaders: &mut [usize], mut route: usize) -> usize {
    while leaders[route] != route {
        leaders[route] = leaders[leaders[route]];
        route = leaders[route];
    }
    route
}

/// Its part of the objective, balance and the costs of time aside.
pub(crate) fn route_cost(problem: &Problem, route: &Route) -> f64 {
    let (vehicle, weights) = (&problem.vehicles[route.vehicle], problem.objective);
    let visits = || route.visits.iter().map(|&visit| &problem.visits[visit]);
    let [start, end] = [(vehicle.start, vehicle.open_start), (vehicle.end, vehicle.open_end)]
        .map(|(place, is_open)| (!is_open).then_some(place));
    let places = || start.into_iter().chain(visits().map(|visit| visit.location)).chain(end);
    let legs = places().zip(places().skip(1));
    let distance: f64 = legs.map(|(from, to)| problem.distance_by(vehicle.profile, from, to)).sum();
    let changes = visits().filter(|it| it.planned_vehicle.is_some_and(|it| it != route.vehicle));
    weights.distance * vehicle.distance_cost * distance
        + vehicle.fixed_cost
        + weights.preference * visits().map(|visit| visit.preference(route.vehicle)).sum::<f64>()
        + weights.changes * changes.count() as f64
}

#[cfg(test)]
mod tests {
    use syncroute_model::Objective;

    use super::*;
    use crate::testing::{line, plan};

    #[test]
    fn takes_the_better_side_of_each_group_whose_routes_still_stand() {
        let problem = line(12, Objective::DISTANCE);
        let base = plan(&[&[0, 2], &[1, 3], &[4, 5], &[6, 7], &[8, 10], &[9, 11]]);
        // The second group is longer, and the third was made from routes that have changed.
        let new = plan(&[&[0, 1], &[2, 3], &[4, 6], &[5, 7], &[8, 9]]);
        let expected = plan(&[&[4, 5], &[6, 7], &[8, 10], &[9, 11], &[0, 1], &[2, 3]]);
        assert_eq!(merged(&problem, &base, &new), [expected]);
        assert_eq!(merged(&problem, &base, &base), []);
    }

    #[test]
    fn routes_that_do_not_fit_the_problem_are_skipped() {
        let (problem, base) = (line(4, Objective::DISTANCE), plan(&[&[0, 2], &[1]]));
        let mut foreign = plan(&[&[0, 1, 2]]);
        foreign.routes[0].vehicle = 7;
        for new in [foreign, plan(&[&[0, 1, 2, 99]]), plan(&[&[0, 1, 2, 3]])] {
            assert_eq!(merged(&problem, &base, &new), []);
        }
    }
}
