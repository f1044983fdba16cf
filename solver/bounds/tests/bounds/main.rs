//! The bounds against brute force, worked examples and the thesis's table.

mod brute_force;
mod examples;
mod random;
mod soundness;
mod thesis;

use syncroute_bounds::{
    CheapSettings, Goal, LpState, cheap_bounds, interval_conflict_bound, interval_packing_bound,
    lp_bound, shaving_bound, subset_bound,
};
use syncroute_model::{FleetBound, Plan, Problem, Stop};

const DEAR_METHODS: [&str; 5] = ["erbpp", "erbppc", "shaving", "subsets", "lp"];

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
