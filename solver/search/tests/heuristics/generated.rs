//! Problems of a realistic size, against the plans that they were generated around.

use syncroute_model::generate::{Homberger, HomeCare};
use syncroute_model::{Matrix, Objective, Plan, Problem, Route, Travel, check};
use syncroute_search::{Annealing, Instance, anneal};

use crate::{effort, feasible, ruin_and_recreate};

fn deliveries(seed: u64) -> (Problem, Plan) {
    let mut settings = Homberger::default();
    settings.long_routes = seed % 2 == 1;
    let generated = settings.generate(seed).unwrap();
    (generated.problem, generated.plan)
}

fn home_care(seed: u64, objective: Objective) -> (Problem, Plan) {
    let generated = HomeCare::default().generate(seed).unwrap();
    let mut parts = generated.problem.into_parts();
    parts.objective = objective;
    (Problem::new(parts).unwrap(), generated.plan)
}

#[track_caller]
fn assert_no_worse_than(problem: &Problem, known: &Plan) {
    let (found, known) = (ruin_and_recreate(problem, 1, 4_000).cost, feasible(problem, known).cost);
    assert!(problem.objective.compare(&found, &known).is_le(), "{found:?} against {known:?}");
}

#[test]
fn deliveries_are_no_worse_than_the_planted_plan() {
    for (problem, plan) in (0..4).map(deliveries) {
        assert_no_worse_than(&problem, &plan);
    }
}

#[test]
fn asymmetric_matrices_are_read_the_right_way_round() {
    let (problem, plan) = deliveries(2);
    let size = problem.locations.len();
    let tilted = |uphill: f64, downhill: f64| {
        let arc = |cell| {
            problem.time(cell / size, cell % size)
                * if cell / size < cell % size { uphill } else { downhill }
        };
        Matrix::new(size, (0..size * size).map(arc).collect()).unwrap()
    };
    let mut parts = problem.clone().into_parts();
    parts.travel = Travel::Matrices { time: tilted(1.0, 0.4), distance: Some(tilted(1.0, 3.0)) };
    assert_no_worse_than(&Problem::new(parts).unwrap(), &plan);
}

#[test]
fn home_care_is_no_worse_than_the_planted_plan_under_every_objective() {
    let mixed = Objective::new(true, 1.0, 2.0, 0.5);
    let objectives =
        [Objective::FLEET, Objective::DISTANCE, Objective::PREFERENCE, Objective::BALANCE, mixed];
    for (objective, seed) in objectives.into_iter().cycle().zip(0..10) {
        let (problem, plan) = home_care(seed, objective);
        assert_no_worse_than(&problem, &plan);
    }
}

#[test]
fn a_part_with_pinned_links_still_fits_the_rest() {
    for seed in 0..10 {
        let (problem, plan) = home_care(seed, Objective::DISTANCE);
        let starts = check(&problem, &plan).starts;
        let (part, rest) = plan.routes.split_at(plan.routes.len() / 2);
        let mut annealing = Annealing::default();
        annealing.plan = Plan::new(part.to_vec());
        let count = |kind| part.iter().filter(|route| route.vehicle == kind).count();
        annealing.vehicles = (0..problem.vehicles.len()).map(count).collect();
        let linked = problem
            .gaps
            .iter()
            .flat_map(|gap| [gap.first, gap.then])
            .chain(problem.together.concat());
        annealing.pins = linked.map(|visit| (visit, starts[visit].unwrap())).collect();
        let annealed = anneal(&Instance::new(&problem), &annealing, &effort(seed, 500)).unwrap();
        let merged = Plan::new([&annealed.current.routes, rest].concat());
        assert_eq!(check(&problem, &merged).violations, []);
    }
}

#[test]
fn a_plan_that_breaks_a_rule_is_declined() {
    let (problem, _) = deliveries(0);
    let instance = Instance::new(&problem);
    for (vehicle, visits) in
        [(0, (0..200).collect()), (0, vec![1, 1]), (0, vec![200]), (1, vec![0])]
    {
        let mut annealing = Annealing::default();
        annealing.plan = Plan::new([Route { vehicle, visits }]);
        annealing.vehicles = vec![5];
        assert!(anneal(&instance, &annealing, &effort(0, 10)).is_none());
    }
}
