//! The heuristics against brute force and the checker.

mod brute_force;
mod days;
mod generated;
mod rules;
#[path = "../../../../model/tests/model/tiny.rs"]
#[allow(dead_code)]
mod tiny;

use syncroute_model::feature::Feature;
use syncroute_model::{Plan, Problem, Stop, Verdict, check};
use syncroute_search::{Annealing, Effort, Elimination, Instance, anneal, construct, eliminate};

fn effort(seed: u64, iterations: u64) -> Effort {
    Effort::new(seed, Stop::default(), Some(iterations))
}

#[track_caller]
fn feasible(problem: &Problem, plan: &Plan) -> Verdict {
    let verdict = check(problem, plan);
    assert!(verdict.is_feasible(), "{:?}", verdict.violations);
    verdict
}

/// Construction, elimination and annealing, with every plan on the way checked.
fn ruin_and_recreate(problem: &Problem, seed: u64, iterations: u64) -> Verdict {
    let (instance, effort) = (Instance::new(problem), effort(seed, iterations));
    let mut elimination = Elimination::default();
    elimination.plan = feasible(problem, &construct(&instance, &Plan::default(), &effort)).plan;
    elimination.route_limit = problem.fleet_size();
    elimination.target = if problem.objective.fleet_first { 1 } else { problem.fleet_size() };
    let eliminated = eliminate(&instance, &elimination, &effort).unwrap();
    let attempt = feasible(problem, &eliminated.attempt.plan);
    let start = eliminated.complete.map_or(attempt, |plan| feasible(problem, &plan));

    let mut annealing = Annealing::default();
    annealing.wanted = start.plan.unserved(problem.visits.len());
    annealing.plan = start.plan.clone();
    annealing.vehicles = problem.vehicles.iter().map(|vehicle| vehicle.count).collect();
    annealing.cooling = [0.0, 1.0];
    let annealed = anneal(&instance, &annealing, &effort).unwrap();
    let current = feasible(problem, &annealed.current).cost;
    // Where later starts can be cheaper, the timetable may find better ones than the search does.
    let has_choices = [Feature::Breaks, Feature::MaxDuration, Feature::DurationCost];
    let has_choices = has_choices.into_iter().any(|it| problem.features().contains(it));
    let excess = annealed.current_cost - current.objective;
    assert!(excess > -1e-5 && (has_choices || excess < 1e-5), "mispriced by {excess}: {problem:?}");
    let best = feasible(problem, &annealed.best);
    let is_better = problem.objective.compare(&best.cost, &start.cost).is_le();
    assert!(is_better || has_choices, "{problem:?}");
    if is_better { best } else { start }
}
