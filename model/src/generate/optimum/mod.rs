//! Brute force for tiny problems. It shares the visits out in every way, tries every order, and
//! lets the checker judge whatever a lower bound cannot rule out.

mod orders;

use crate::checker::price_left_out;
use crate::{Cost, Plan, Problem, Route, Verdict, check};
use orders::Orders;

/// The best plan, which may leave visits out. It is quick for up to six visits and four vehicles.
#[doc(hidden)]
pub fn optimum(problem: &Problem) -> Verdict {
    let count = problem.visits.len();
    let kinds = problem.vehicles.iter().enumerate();
    let fleet: Vec<_> = kinds.flat_map(|(kind, it)| vec![kind; it.count.min(count)]).collect();
    let best = check(problem, &Plan::default());
    let mut search = Search { problem, orders: Orders::new(problem, fleet.len()), best };
    let mut shares = Vec::new();
    share_out(problem, &fleet, &mut vec![0; fleet.len()], 0, &mut |sets| {
        let sets: Vec<_> =
            fleet.iter().copied().zip(sets.to_vec()).filter(|it| it.1 != 0).collect();
        shares.extend(search.bound(&sets).map(|bound| (bound, sets)));
    });
    let vehicles = |cost: &Cost| if problem.objective.fleet_first { cost.vehicles } else { 0 };
    shares.sort_by(|(a, _), (b, _)| {
        (a.shortfall.cmp(&b.shortfall))
            .then(vehicles(a).cmp(&vehicles(b)))
            .then(a.objective.total_cmp(&b.objective))
    });
    for (bound, sets) in &shares {
        search.order(sets, &mut Vec::new(), *bound);
    }
    search.best
}

/// Gives each visit from `visit` on to a vehicle or to none. `sets` holds each vehicle's as bits.
fn share_out(
    problem: &Problem,
    fleet: &[usize],
    sets: &mut [u32],
    visit: usize,
    found: &mut impl FnMut(&[u32]),
) {
    if visit == problem.visits.len() {
        if keeps_groups(problem, sets) {
            found(sets);
        }
        return;
    }
    for (at, &kind) in fleet.iter().enumerate() {
        let has_idle_twin = at > 0 && fleet[at - 1] == kind && sets[at - 1] == 0;
        if !has_idle_twin && problem.may_serve(kind, visit) {
            sets[at] ^= 1 << visit;
            share_out(problem, fleet, sets, visit + 1, found);
            sets[at] ^= 1 << visit;
        }
    }
    share_out(problem, fleet, sets, visit + 1, found);
}

fn keeps_groups(problem: &Problem, sets: &[u32]) -> bool {
    // How many of a group are served, and by how many vehicles.
    let spread = |group: &[usize]| {
        let bits = group.iter().fold(0, |bits, visit| bits | 1 << visit);
        let served: u32 = sets.iter().map(|set| (set & bits).count_ones()).sum();
        (served as usize, sets.iter().filter(|&set| set & bits != 0).count())
    };
    problem.together.iter().all(|it| [(0, 0), (it.len(), it.len())].contains(&spread(it)))
        && problem.same_vehicle.iter().all(|group| spread(group).1 <= 1)
        && problem.different_vehicles.iter().map(|group| spread(group)).all(|it| it.0 == it.1)
        && (problem.shipments.iter())
            .all(|it| matches!(spread(&[it.pickup, it.delivery]), (0, 0) | (2, 1)))
}

struct Search<'a> {
    problem: &'a Problem,
    orders: Orders,
    best: Verdict,
}

impl Search<'_> {
    /// No plan that gives these vehicles these visits is better.
    fn bound(&mut self, sets: &[(usize, u32)]) -> Option<Cost> {
        let problem = self.problem;
        let members =
            |set: u32| (0..problem.visits.len()).filter(move |visit| set >> visit & 1 == 1);
        let (mut objective, mut services) = (0.0, Vec::new());
        for &(vehicle, set) in sets {
            objective += self.orders.bound(vehicle, set, 0)?;
            services.push(members(set).map(|visit| problem.visits[visit].duration).sum());
        }
        services.extend((sets.len() < problem.fleet_size()).then_some(0.0));
        services.sort_by(f64::total_cmp);
        objective += problem.objective.balance * (services.last()? - services.first()?);
        let served = sets.iter().fold(0, |all, (_, set)| all | set);
        let cost = price_left_out(problem, &Vec::from_iter(members(!served)));
        Some(Cost { vehicles: sets.len(), objective: objective + cost.prizes, ..cost })
    }

    /// Tries the orders of `sets` after `routes`. `bound` has the least bound of each of `sets`.
    fn order(&mut self, sets: &[(usize, u32)], routes: &mut Vec<Route>, bound: Cost) {
        let Some((&(vehicle, set), rest)) = sets.split_first() else {
            let verdict = check(self.problem, &Plan::new(routes.clone()));
            if verdict.is_feasible() && self.is_better(&verdict.cost) {
                self.best = verdict;
            }
            return;
        };
        let others = bound.objective - self.orders.bound(vehicle, set, 0).unwrap_or_default();
        let with = |cost: f64| Cost { objective: others + cost, ..bound };
        for rank in 0.. {
            if !self.orders.bound(vehicle, set, rank).is_some_and(|it| self.is_better(&with(it))) {
                return;
            }
            if let Some((route, cost)) = self.orders.checked(vehicle, set, rank)
                && self.is_better(&with(cost))
            {
                routes.push(route);
                self.order(rest, routes, with(cost));
                routes.pop();
            }
        }
    }

    fn is_better(&self, cost: &Cost) -> bool {
        self.problem.objective.compare(cost, &self.best.cost).is_lt()
    }
}
