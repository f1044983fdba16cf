//! A program written for the release's search and bounds. Mend the crates, never this.

mod items;

use syncroute_bounds::{capacity_bound, objective_floor};
use syncroute_model::{Plan, ReadOptions, Stop, check, read_problem};
use syncroute_search::{Annealing, Effort, Instance, anneal, construct};

/// A van holds two loads. The best plan goes 4 to the east and back, and the same to the west.
const LINE: &str = "line\nVEHICLE\nNUMBER CAPACITY\n4 20\nCUSTOMER\n0 0 0 0 0 200 0\n\
    1 3 0 10 0 100 1\n2 -3 0 10 0 100 1\n3 4 0 10 0 100 1\n4 -4 0 10 0 100 1\n";

#[test]
fn a_released_program_finds_the_best_plan_and_bounds_it() {
    let problem = read_problem(LINE.as_bytes(), &ReadOptions::default()).unwrap();
    let instance = Instance::new(&problem);
    let effort = Effort::new(1, Stop::default(), Some(2_000));
    let mut annealing = Annealing::default();
    annealing.plan = construct(&instance, &Plan::default(), &effort);
    (annealing.vehicles, annealing.cooling) = (vec![4], [0.0, 1.0]);
    let verdict = check(&problem, &anneal(&instance, &annealing, &effort).unwrap().best);
    assert!(verdict.violations.is_empty());
    assert_eq!((verdict.cost.vehicles, verdict.cost.distance), (2, 16.0));
    assert_eq!(capacity_bound(&problem).vehicles, 2);
    assert!((1.0..=16.0).contains(&objective_floor(&problem)));
}
