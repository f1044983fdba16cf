//! Bounds on Bredström and Rönnqvist's instances, against published values and the plans in bench/.

use std::path::Path;

use syncroute_bounds::quick_bound;
use syncroute_model::{
    Objective, Plan, Problem, ReadOptions, Stop, check, read_plan, read_problem,
};

use crate::partition::Run;
use crate::{data, with_objective};

/// Published values have two decimals.
const HALF_A_DIGIT: f64 = 0.005 + 1e-9;

struct Published {
    name: String,
    problem: Problem,
    /// What a unit of the objective is in the table.
    scale: f64,
    value: f64,
    is_proven: bool,
}

fn instance(name: &str, objective: Objective) -> Problem {
    let bytes = std::fs::read(data().join(format!("bredstrom/{name}.json"))).unwrap();
    with_objective(read_problem(&bytes, &ReadOptions::default()).unwrap(), objective)
}

fn published(objective: Objective, column: usize) -> Vec<Published> {
    let table = std::fs::read_to_string(data().join("bredstrom/best-known.csv")).unwrap();
    let row = |line: &str| {
        let cells: Vec<_> = line.split(',').collect();
        let hours = 9.0 / cells[1].parse::<f64>().ok()?;
        Some(Published {
            value: cells[column].parse().ok()?,
            is_proven: cells[column + 1] == "1",
            scale: if objective == Objective::PREFERENCE { 1.0 } else { hours },
            name: cells[0].into(),
            problem: instance(cells[0], objective),
        })
    };
    table.lines().filter_map(row).collect()
}

#[test]
#[ignore = "needs ../shared/data"]
fn proves_the_published_optima_of_twenty_visits_and_bounds_the_rest() {
    for (objective, column) in [(Objective::DISTANCE, 2), (Objective::PREFERENCE, 4)] {
        for Published { name, problem, scale, value, is_proven } in published(objective, column) {
            let most_nodes = (problem.visits.len() > 20).then_some(1);
            let run = Run::new(&problem, &Plan::default(), |it| it.most_nodes = most_nodes);
            let bound = run.bounds.last().unwrap().0;
            assert!(quick_bound(&problem, &Stop::default()) <= bound + 1e-6, "{name}");
            assert!(bound * scale <= value + HALF_A_DIGIT, "{name}: {bound}");
            if most_nodes.is_none() {
                assert!(is_proven && run.proves_its_plan(), "{name}");
                assert!(bound * scale >= value - HALF_A_DIGIT, "{name}: {bound}");
            }
        }
    }
}

#[test]
#[ignore = "needs ../shared/data"]
fn the_bound_meets_twenty_published_balances_and_is_above_none() {
    let mut met = 0;
    for Published { name, problem, scale, value, .. } in published(Objective::BALANCE, 6) {
        let bound = quick_bound(&problem, &Stop::default()) * scale;
        assert!(bound <= value + HALF_A_DIGIT, "{name}: {bound}");
        met += usize::from(bound >= value - HALF_A_DIGIT);
    }
    assert!(met >= 20, "{met}");
}

#[test]
#[ignore = "needs ../shared/data"]
fn no_bound_is_above_a_recorded_plan() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../bench/plans");
    let mut checked = 0;
    for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        let Some((name, objective)) = path.file_stem().unwrap().to_str().unwrap().split_once('-')
        else {
            continue;
        };
        let problem = instance(name, objective.parse().unwrap());
        let plan = read_plan(&std::fs::read(&path).unwrap(), &problem).unwrap().plan;
        let cost = check(&problem, &plan).cost.objective;
        assert!(quick_bound(&problem, &Stop::default()) <= cost, "{path:?}");
        // The plan is withheld, as no bound is ever put above the start.
        if !name.ends_with('A') && objective != "balance" {
            let run = Run::new(&problem, &Plan::default(), |it| it.most_nodes = Some(2));
            assert!(run.bounds.iter().all(|bound| bound.0 <= cost + 1e-9), "{path:?}");
            checked += 1;
        }
    }
    assert!(checked >= 5);
}

#[test]
#[ignore = "needs ../shared/data"]
fn proves_that_two_days_of_fixed_appointments_have_no_plan() {
    for name in ["8F", "9F"] {
        let problem = instance(name, Objective::DISTANCE);
        let run = Run::new(&problem, &Plan::default(), |_| ());
        assert_eq!(run.fleet_bound, Some(problem.fleet_size() + 1), "{name}");
    }
}
