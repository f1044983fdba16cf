//! The bounds against brute force, worked examples and the thesis's table.

mod brute_force;
mod columns;
mod examples;
mod home_care;
mod partition;
mod quick;
mod random;
mod rules;
mod soundness;
mod subtrees;
mod thesis;
#[allow(dead_code)]
#[path = "../../../../model/tests/model/tiny.rs"]
mod tiny;

use std::path::{Path, PathBuf};

use syncroute_bounds::{
    CheapSettings, Goal, LpState, cheap_bounds, interval_conflict_bound, interval_packing_bound,
    lp_bound, shaving_bound, subset_bound,
};
use syncroute_model::feature::Features;
use syncroute_model::{FleetBound, Objective, Plan, Problem, Stop, generate};

const DEAR_METHODS: [&str; 5] = ["erbpp", "erbppc", "shaving", "subsets", "lp"];

/// Set SYNCROUTE_CASES for a longer run.
fn cases() -> u64 {
    std::env::var("SYNCROUTE_CASES").map_or(1_000, |count| count.parse().unwrap())
}

/// Drawn from the basic features. The tests in `rules` have the others.
fn featured(seed: u64) -> Problem {
    let features = generate::some_features(seed).iter().filter(|&it| Features::BASIC.contains(it));
    generate::tiny(features.collect(), seed)
}

fn data() -> PathBuf {
    let beside = || Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared/data");
    std::env::var_os("SYNCROUTE_DATA").map_or_else(beside, PathBuf::from)
}

fn cheap(problem: &Problem) -> Vec<FleetBound> {
    let mut found = Vec::new();
    cheap_bounds(problem, CheapSettings::default(), &Stop::default(), &mut |bound| {
        found.push(bound)
    });
    found
}

fn by_method<'a>(bounds: &'a [FleetBound], method: &str) -> &'a FleetBound {
    bounds.iter().find(|bound| bound.method == method).unwrap()
}

/// The best bound above the known one that a dear method proves.
fn dear(problem: &Problem, method: &str, goal: Goal, stop: &Stop) -> Option<FleetBound> {
    let mut best = None;
    let (all, sink) = (0..usize::MAX, &mut |bound| best = Some(bound));
    match method {
        "erbpp" => _ = interval_packing_bound(problem, all, goal, stop, sink),
        "erbppc" => _ = interval_conflict_bound(problem, all, goal, stop, sink),
        "subsets" => _ = subset_bound(problem, all, goal, stop, sink),
        "lp" => lp_bound(problem, &Plan::default(), &mut LpState::default(), goal, stop, sink),
        "shaving" => shaving_bound(problem, goal, stop, sink),
        _ => panic!("no method {method}"),
    }
    best
}

fn with_objective(problem: Problem, objective: Objective) -> Problem {
    let mut parts = problem.into_parts();
    parts.objective = objective;
    Problem::new(parts).unwrap()
}
