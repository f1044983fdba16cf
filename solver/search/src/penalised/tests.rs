use syncroute_model::generate::{Generated, Homberger, HomeCare};
use syncroute_model::{Location, Matrix, Objective, Problem, Route, Stop, Travel, Window, check};

use super::*;
use crate::Links;

const ITERATIONS: u64 = 4_000;

fn deliveries(seed: u64) -> Generated {
    let mut settings = Homberger::default();
    (settings.customers, settings.long_routes) = (60, seed % 2 == 1);
    settings.generate(seed).unwrap()
}

/// Travel that is one-way, quicker than before and unlike its length, to a separate end.
fn tilted(problem: &Problem) -> Problem {
    let mut parts = problem.clone().into_parts();
    let (depot, size) = (parts.vehicles[0].start, parts.locations.len() + 1);
    parts.locations.push(Location::new("garage", None));
    parts.vehicles[0].end = size - 1;
    let matrix = |spread: usize| {
        let cell = |cell: usize| {
            let [from, to] =
                [cell / size, cell % size].map(|it| if it + 1 < size { it } else { depot });
            problem.time(from, to) * (1.0 - (cell * 7 % spread) as f64 / 40.0)
        };
        Matrix::new(size, (0..size * size).map(cell).collect()).unwrap()
    };
    parts.travel = Travel::Matrices { time: matrix(11), distance: Some(matrix(31)) };
    Problem::new(parts).unwrap()
}

/// With fixed times that no power of ten makes whole, far from time 0.
fn awkward(Generated { problem, plan, .. }: &Generated) -> Problem {
    let (starts, mut parts) = (check(problem, plan).starts, problem.clone().into_parts());
    let first = plan.routes[0].visits[0];
    let later = |window: Window| Window::new(window.open + 1e6, window.close + 1e6);
    parts.visits[first].window = Window::new(starts[first].unwrap(), starts[first].unwrap());
    parts.visits.iter_mut().for_each(|visit| visit.window = later(visit.window));
    // Rounding is on the safe side, so the fixed time needs a little slack before it.
    parts.vehicles[0].shift = Window::new(parts.vehicles[0].shift.open + 1e6 - 0.1, f64::INFINITY);
    parts.objective = Objective::DISTANCE;
    Problem::new(parts).unwrap()
}

fn slice(problem: &Problem, start: &Penalised, seed: u64) -> Option<PenalisedOutcome> {
    let effort = Effort::new(seed, Stop::default(), Some(ITERATIONS));
    anneal_with_penalties(&Instance::new(problem), start, &effort)
}

fn from(plan: &Plan, unassigned: &[usize], goal: Goal) -> Penalised {
    let current = PenalisedSolution {
        plan: plan.clone(),
        unassigned: unassigned.to_vec(),
        ..Default::default()
    };
    Penalised { current, goal, ..Penalised::default() }
}

fn assert_has_each_visit_once(problem: &Problem, end: &PenalisedOutcome) {
    let mut visits: Vec<_> = end.current.visits().collect();
    visits.sort_unstable();
    assert!(visits.into_iter().eq(0..problem.visits.len()));
}

/// Anneals from a feasible plan in six slices. Returns the least objective met, and how many slices
/// ended infeasible.
fn checked_run(problem: &Problem, plan: &Plan, leaves_out: bool, seed: u64) -> (f64, usize) {
    let planted = check(problem, plan);
    let mut start = Penalised { laxity: 10.0, ..from(plan, &[], Goal::Explore) };
    start.current.unassigned_penalties =
        vec![0.0; if leaves_out { problem.visits.len() } else { 0 }];
    start.current.starts = planted.starts.iter().flatten().copied().enumerate().collect();
    let (mut best, mut infeasible) = (planted.cost.objective, 0);
    for round in 0..6 {
        start.cooling = [round, round + 1].map(|end| f64::from(end) / 6.0);
        start.goal = [Goal::Explore, Goal::RepairCopy, Goal::Repair][round as usize % 3];
        let routes = &start.current.plan.routes;
        start.openings = planted.cost.vehicles.saturating_sub(routes.len());
        start.spare_vehicles = problem.vehicles.iter().map(|vehicle| vehicle.count).collect();
        routes.iter().for_each(|route| start.spare_vehicles[route.vehicle] -= 1);
        let end = slice(problem, &start, seed).unwrap();
        let current = check(problem, &end.current.plan);
        assert_has_each_visit_once(problem, &end);
        assert!(leaves_out || end.current.unassigned.is_empty());
        assert!(current.cost.vehicles <= planted.cost.vehicles);
        if end.is_feasible {
            assert!(current.is_complete(), "{:?}", current.violations);
            let is_distance = problem.objective.preference == 0.0;
            assert!(!is_distance || (end.current_cost / current.cost.distance - 1.0).abs() < 1e-3);
        }
        infeasible += usize::from(!current.is_feasible());
        if let Some(verdict) = end.best.map(|plan| check(problem, &plan)) {
            assert!(verdict.is_complete(), "{:?}", verdict.violations);
            best = best.min(verdict.cost.objective);
        }
        start.current = end.current;
    }
    assert!(best < planted.cost.objective, "seed {seed}: {best}, {:?}", planted.cost);
    (best, infeasible)
}

#[test]
fn the_checker_agrees_on_what_is_feasible_and_on_its_length() {
    let mut infeasible = 0;
    for seed in 0..8 {
        let generated = deliveries(seed);
        for problem in [generated.problem.clone(), tilted(&generated.problem), awkward(&generated)]
        {
            infeasible += checked_run(&problem, &generated.plan, seed >= 3, seed).1;
        }
    }
    assert!(infeasible > 0, "no limit ever gave way");
}

#[test]
fn it_keeps_links_skills_and_shifts_and_weighs_preferences() {
    for seed in 0..8 {
        let Generated { problem, plan, .. } = HomeCare::default().generate(seed).unwrap();
        assert!(problem.has_links() && problem.vehicles.len() > 1);
        let mut parts = problem.into_parts();
        parts.objective = Objective::new(false, 1.0, (seed % 2) as f64, 0.0);
        checked_run(&Problem::new(parts).unwrap(), &plan, true, seed);
    }
}

#[test]
fn it_prices_vehicles_prizes_open_routes_and_limits_on_duration_as_the_checker_does() {
    let (mut vans, mut skipped) = (0, 0);
    for seed in 0..8 {
        let Generated { problem, plan, .. } = deliveries(seed);
        let (starts, mut parts) = (check(&problem, &plan).starts, problem.into_parts());
        let last_start = starts.iter().flatten().copied().fold(0.0, f64::max);
        parts.objective = Objective::new(false, 2.0, 0.0, 0.0);
        let mut van = parts.vehicles[0].clone();
        (van.id, van.fixed_cost, van.distance_cost) = ("van".into(), 30.0, 0.7);
        (van.max_duration, van.open_start, van.open_end) = (last_start / 2.0, seed == 1, seed == 2);
        parts.vehicles[0].fixed_cost = 50.0;
        parts.vehicles.push(van);
        let optional = parts.visits.iter_mut().step_by(3).filter(|_| seed >= 4);
        optional.for_each(|visit| visit.prize = Some(10.0));
        let problem = Problem::new(parts).unwrap();
        let mut start = Penalised { openings: 8, laxity: 1.0, ..from(&plan, &[], Goal::Repair) };
        (start.spare_vehicles, start.cooling) = (vec![0, 8], [0.3, 1.0]);
        let end = slice(&problem, &start, seed).unwrap();
        let current = check(&problem, &end.current.plan);
        assert!(end.is_feasible && current.is_complete(), "{seed}: {:?}", current.violations);
        assert!((2.0 * end.current_cost / current.cost.objective - 1.0).abs() < 1e-3, "{seed}");
        assert!(current.cost.objective < check(&problem, &plan).cost.objective, "{seed}");
        vans += current.plan.routes.iter().filter(|route| route.vehicle == 1).count();
        skipped += current.cost.skipped;
    }
    assert!(vans > 5 && skipped > 1, "{vans} vans, {skipped} visits skipped");
}

#[test]
fn routes_move_to_the_vehicles_of_the_nearer_depot() {
    let Generated { problem, plan, .. } = deliveries(0);
    let mut parts = problem.clone().into_parts();
    parts.objective = Objective::DISTANCE;
    let at_one_depot = checked_run(&Problem::new(parts.clone()).unwrap(), &plan, true, 1).0;
    for visit in [0, 20, 40] {
        let mut vehicle = parts.vehicles[0].clone();
        let place = parts.visits[visit].location;
        (vehicle.id, vehicle.start, vehicle.end) = (visit.to_string(), place, place);
        parts.vehicles.push(vehicle);
    }
    let at_four = checked_run(&Problem::new(parts).unwrap(), &plan, true, 1).0;
    assert!(at_four < 0.97 * at_one_depot, "{at_four}, {at_one_depot}");
}

#[test]
fn a_part_keeps_its_pins_and_declines_a_link_that_leaves_it_without_one() {
    let mut changed = 0;
    for seed in 0..8 {
        let Generated { problem, plan, .. } = HomeCare::default().generate(seed).unwrap();
        let mut parts = problem.into_parts();
        parts.objective = Objective::DISTANCE;
        let problem = Problem::new(parts).unwrap();
        let (part, rest) = plan.routes.split_at(plan.routes.len() / 2);
        let (part, starts) = (Plan::new(part.to_vec()), check(&problem, &plan).starts);
        let mut start =
            Penalised { laxity: 1.0, cooling: [0.5, 1.0], ..from(&part, &[], Goal::Repair) };
        start.current.starts = part.served().map(|visit| (visit, starts[visit].unwrap())).collect();
        let links = Links::new(&problem);
        let is_tied =
            |it: &(usize, f64)| links.is_tied(it.0, |other| part.served().any(|own| own == other));
        let pins: Vec<_> = start.current.starts.iter().copied().filter(is_tied).collect();
        assert_eq!(slice(&problem, &start, seed).is_some(), pins.is_empty());
        start.pins = pins;
        if let Some(best) = slice(&problem, &start, seed).unwrap().best {
            changed += usize::from(best != part);
            assert_eq!(check(&problem, &Plan::new([&best.routes, rest].concat())).violations, []);
        }
    }
    assert!(changed >= 4, "{changed}");
}

#[test]
fn minimising_past_the_smallest_fleet_leaves_visits_out_and_loses_none() {
    let mut left_out = 0;
    for seed in 0..4 {
        let Generated { problem, plan, .. } = deliveries(seed);
        let problem = tilted(&problem);
        let mut start =
            Penalised { laxity: 1.0, ..from(&plan, &[], Goal::MinimiseRoutes { target: 1 }) };
        start.current.unassigned_penalties = vec![0.0; problem.visits.len()];
        for round in 0..3 {
            let end = slice(&problem, &start, round).unwrap();
            assert_has_each_visit_once(&problem, &end);
            assert!(end.best.is_none_or(|best| check(&problem, &best).is_complete()));
            left_out += end.current.unassigned.len();
            start.current = end.current;
        }
    }
    assert!(left_out > 0, "no visit was ever left out");
}

#[test]
fn unassigned_visits_are_placed_whatever_penalties_they_come_with() {
    for penalty in [0.0, -1.0, 1e-30, f32::MAX, f32::NAN] {
        let Generated { problem, mut plan, .. } = deliveries(0);
        let unassigned = plan.routes.remove(0).visits;
        let mut start = Penalised { openings: 2, ..from(&plan, &unassigned, Goal::Repair) };
        start.current.unassigned_penalties = vec![penalty; problem.visits.len()];
        let end = slice(&problem, &start, 1).unwrap();
        assert!(end.is_feasible && check(&problem, &end.current.plan).is_complete(), "{penalty}");
    }
}

#[test]
fn a_visit_that_finds_no_room_stays_out_and_its_penalty_rises() {
    let Generated { problem, mut plan, .. } = deliveries(0);
    let (misfit, mut parts) = (plan.routes[0].visits.remove(0), problem.into_parts());
    parts.visits[misfit].demand = 9.0 * parts.vehicles[0].capacity;
    let problem = Problem::new(parts).unwrap();
    let end = slice(&problem, &from(&plan, &[misfit], Goal::Repair), 1).unwrap();
    assert_has_each_visit_once(&problem, &end);
    assert!(!end.is_feasible && end.best.is_none());
    let at = end.current.unassigned.iter().position(|&visit| visit == misfit).unwrap();
    let (others, out) =
        end.current.unassigned_penalties.split_at(end.current.plan.served().count());
    assert!(others.iter().all(|&penalty| penalty < out[at]), "{others:?}, {out:?}");
}

#[test]
fn an_infeasible_plan_is_repaired_by_penalties_and_by_ejection() {
    let Generated { problem, mut plan, .. } = deliveries(0);
    plan.routes.iter_mut().for_each(|route| route.visits.reverse());
    assert!(!check(&problem, &plan).is_feasible());
    for goal in [Goal::Repair, Goal::Eject] {
        let start = Penalised { openings: 9, ..from(&plan, &[], goal) };
        assert!(check(&problem, &slice(&problem, &start, 1).unwrap().best.unwrap()).is_complete());
    }
}

#[test]
fn routes_are_minimised_down_to_the_target() {
    let Generated { problem, plan, .. } = deliveries(0);
    let alone = |visit| Route { vehicle: 0, visits: vec![visit] };
    let mut parts = problem.into_parts();
    (parts.vehicles[0].count, parts.objective) = (parts.visits.len(), Objective::FLEET);
    let (problem, target) = (Problem::new(parts).unwrap(), plan.routes.len() + 1);
    let plan = Plan::new((0..problem.visits.len()).map(alone));
    let end = slice(&problem, &from(&plan, &[], Goal::MinimiseRoutes { target }), 1).unwrap();
    let best = check(&problem, &end.best.unwrap());
    assert!(best.is_complete() && best.cost.vehicles <= target, "{:?}", best.cost);
    assert!(end.iterations < ITERATIONS);
}

#[test]
fn it_declines_what_it_cannot_represent() {
    let Generated { problem, plan, .. } = deliveries(0);
    let declines = |problem, plan: &Plan, unassigned: &[usize]| {
        slice(problem, &from(plan, unassigned, Goal::Explore), 1).is_none()
    };
    for stranger in [plan.routes[0].visits[0], problem.visits.len()] {
        assert!(declines(&problem, &plan, &[stranger]));
        let mut plan = plan.clone();
        plan.routes[1].visits.push(stranger);
        assert!(declines(&problem, &plan, &[]));
    }
    assert!(declines(&problem, &Plan::default(), &[0]));
    assert!(declines(&problem, &Plan::new([Route { vehicle: 9, visits: vec![0] }]), &[]));
    let mut parts = problem.clone().into_parts();
    parts.vehicles[0].shift.close = 1e11;
    parts.visits[0].window = Window::new(1e10, 2e10);
    let vast = Problem::new(parts).unwrap();
    assert!(declines(&vast, &plan, &[]));
}
