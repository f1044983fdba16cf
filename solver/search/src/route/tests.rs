//! Segments against whole routes, and whole routes against the checker.

use syncroute_model::generate::HomeCare;
use syncroute_model::{Objective, Plan, Problem, Window, check};

use super::*;
use crate::Instance;
use crate::random::Random;

/// Unlinked, with vehicles that differ in shift, capacity and skills.
fn mixed(seed: u64) -> Problem {
    let mut parts = HomeCare::default().generate(seed).unwrap().problem.into_parts();
    (parts.together, parts.gaps, parts.objective) = (Vec::new(), Vec::new(), Objective::DISTANCE);
    for (vehicle, number) in parts.vehicles.iter_mut().zip(0..) {
        vehicle.capacity = f64::from(2 + number % 3);
        vehicle.shift =
            Window::new(vehicle.shift.open, vehicle.shift.close - f64::from(number % 2));
    }
    parts.visits.iter_mut().for_each(|visit| visit.demand = 1.0);
    Problem::new(parts).unwrap()
}

#[test]
fn joined_segments_give_the_totals_of_the_route_and_the_checker_agrees() {
    let (mut feasible, mut infeasible) = (0, 0);
    for seed in 0..300 {
        let (problem, mut random) = (mixed(seed % 5), Random::new(seed));
        let instance = Instance::new(&problem);
        let graph = Exact::new(&instance);
        let mut free: Vec<_> = (0..problem.visits.len() as Node).collect();
        random.shuffle(&mut free);
        let mut routes = Routes::new(free.len(), 2);
        for _ in 0..2 {
            let vehicle = graph.vehicle(random.below(problem.vehicles.len()));
            let mut visits = free.split_off(free.len() - random.below(5));
            visits.retain(|&visit| graph.admits(&vehicle, visit));
            visits.sort_by(|&a, &b| graph.site(a).open.total_cmp(&graph.site(b).open));
            routes.add(&graph, vehicle, &visits);
        }
        let starts =
            [0, 1].map(|route| Spot { route, at: 1 + random.below(routes.all[route].len() + 1) });
        let joined = |own: Spot, other: Spot| {
            let vehicle = &routes.all[own.route].vehicle;
            let tail = routes.all[other.route].tail_for(&graph, other.at, vehicle)?;
            Some(routes.stop(own.previous()).head.join(&graph, vehicle, tail))
        };
        let (Some(first), Some(second)) =
            (joined(starts[0], starts[1]), joined(starts[1], starts[0]))
        else {
            continue;
        };
        routes.swap_tails(&graph, starts);
        let plan = graph.plan(&routes);
        let used = routes.all.iter().zip([first, second]).filter(|(route, _)| !route.is_empty());
        for ((route, predicted), planned) in used.zip(plan.routes) {
            let (real, verdict) = (route.totals, check(&problem, &Plan::new([planned])));
            assert!((predicted.cost - real.cost).abs() < 1e-9, "{seed}");
            assert!((predicted.time_warp - real.time_warp).abs() < 1e-9, "{seed}");
            assert_eq!(predicted.excess_load, real.excess_load, "{seed}");
            assert!((real.cost - verdict.cost.distance).abs() < 1e-9, "{seed}");
            assert_eq!(real.is_feasible(), verdict.is_feasible(), "{seed}");
            *if real.is_feasible() { &mut feasible } else { &mut infeasible } += 1;
        }
    }
    assert!(feasible > 50 && infeasible > 50, "{feasible}, {infeasible}");
}
