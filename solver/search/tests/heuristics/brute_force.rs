//! Tiny problems with zero durations, non-metric travel and every kind of link.

use syncroute_model::generate::{self, optimum, some_features};
use syncroute_model::{Cost, Plan, Problem};
use syncroute_search::{Instance, Method, sa_ils};

use crate::{effort, feasible, ruin_and_recreate, tiny};

const PROBLEMS: u64 = 400;

/// A third have a mix of the model's features, and the others are awkward on purpose.
fn drawn(seed: u64, most_visits: usize) -> Problem {
    if !seed.is_multiple_of(3) {
        return tiny::problem(seed, most_visits);
    }
    let mut problems = (seed..).map(|draw| generate::tiny(some_features(seed), draw));
    problems.find(|problem| problem.visits.len() <= 4).unwrap()
}

pub(crate) fn is_as_good(problem: &Problem, found: &Cost, best: &Cost) -> bool {
    let mut generous = *found;
    generous.objective -= 1e-6;
    problem.objective.compare(&generous, best).is_le()
}

#[test]
fn ruin_and_recreate_finds_the_best_plan() {
    let mut complete = 0;
    for seed in 0..PROBLEMS {
        let problem = drawn(seed, 5);
        let best = optimum(&problem).cost;
        complete += u64::from(best.unserved == 0);
        let mut runs = (0..8).map(|run| ruin_and_recreate(&problem, run, 1_000).cost);
        assert!(runs.any(|found| is_as_good(&problem, &found, &best)), "problem {seed}: {best:?}");
    }
    assert!(complete > PROBLEMS / 5, "only {complete} problems can be served in full");
}

#[test]
fn sa_ils_breaks_no_rule_and_nearly_always_finds_the_best_plan() {
    let mut missed = Vec::new();
    for seed in 0..PROBLEMS {
        let problem = drawn(seed, 4);
        let (instance, best) = (Instance::new(&problem), optimum(&problem).cost);
        if !Method::SaIls.takes(problem.features()) {
            assert!(sa_ils(&instance, &Plan::default(), &effort(0, 50), &mut drop).is_none());
            continue;
        }
        let mut restarts = (0..10).map(|restart| {
            let mut improved = |plan: Plan| drop(feasible(&problem, &plan));
            let end =
                sa_ils(&instance, &Plan::default(), &effort(restart, 50), &mut improved).unwrap();
            feasible(&problem, &end.best).cost
        });
        if !restarts.any(|found| is_as_good(&problem, &found, &best)) {
            missed.push(seed);
        }
    }
    assert!(missed.len() as u64 <= PROBLEMS / 20, "{missed:?}");
}
