//! No bound, and no tightened window, cuts off a plan.

use std::collections::BTreeMap;

use syncroute_bounds::{Goal, tightened_windows};
use syncroute_model::generate::{Homberger, HomeCare};
use syncroute_model::{Plan, Problem, Stop, check};

use crate::brute_force::smallest_plans;
use crate::random::tiny_problem;
use crate::{DEAR_METHODS, cases, cheap, dear, featured};

/// Returns how many windows shrank.
#[track_caller]
fn assert_within_windows(problem: &Problem, plans: &[Plan], fleet: usize, seed: u64) -> usize {
    let windows = tightened_windows(problem, fleet, &Stop::default());
    let windows = windows.unwrap_or_else(|| panic!("seed {seed}: a fleet of {fleet} was refuted"));
    for plan in plans {
        for (start, window) in check(problem, plan).starts.iter().flatten().zip(&windows) {
            assert!(
                (window.open..=window.close).contains(start),
                "seed {seed}: {start}, {window:?}"
            );
        }
    }
    let pairs = windows.iter().zip(&problem.visits);
    pairs.filter(|(new, old)| new.close < old.window.close || new.open > old.window.open).count()
}

#[test]
fn nothing_cuts_off_the_brute_force_optimum() {
    let (mut feasible, mut shrunk) = (0, 0);
    let mut reached = BTreeMap::<String, u64>::new();
    for seed in 0..cases() {
        let problem = if seed % 4 == 0 { featured(seed) } else { tiny_problem(seed) };
        let mut bounds = cheap(&problem);
        // Starting from 1, each method has to do all the proving itself.
        let run = |method| dear(&problem, method, Goal::new(1, None), &Stop::default());
        bounds.extend(DEAR_METHODS.into_iter().filter_map(run));
        let plans = smallest_plans(&problem);
        let Some(fewest) = plans.first().map(|plan| plan.routes.len()) else { continue };
        feasible += 1;
        for bound in bounds {
            assert!(bound.vehicles <= fewest, "seed {seed}: {fewest} vehicles do, but {bound:?}");
            *reached.entry(bound.method).or_default() +=
                u64::from(bound.vehicles == fewest && fewest > 1);
        }
        shrunk += assert_within_windows(&problem, &plans, fewest, seed);
        assert_within_windows(&problem, &plans, fewest + 1, seed);
    }
    // The test means little unless the bounds often come right up to the optimum.
    assert!(feasible > cases() / 3 && shrunk > 0, "{feasible} feasible, {shrunk} shrunk");
    assert_eq!(reached.len(), 9, "{reached:?}");
    assert!(reached.values().all(|&count| count > feasible / 50), "{reached:?} of {feasible}");
    assert!(reached["subsets"] > feasible / 2, "{reached:?} of {feasible}");
}

#[test]
fn lp_prices_hold_for_the_routes_of_optimal_plans() {
    let mut checked = 0;
    for problem in (0..200).map(tiny_problem) {
        let Some(bound) = dear(&problem, "lp", Goal::new(1, None), &Stop::default()) else {
            continue;
        };
        let prices = &bound.witness.prices;
        assert!(prices.iter().sum::<f64>() > (bound.vehicles - 1) as f64);
        for route in smallest_plans(&problem).iter().flat_map(|plan| &plan.routes) {
            assert!(route.visits.iter().map(|&visit| prices[visit]).sum::<f64>() <= 1.0 + 1e-9);
            checked += 1;
        }
    }
    assert!(checked > 100);
}

#[test]
fn no_bound_is_above_a_generated_plan() {
    for seed in 0..3 {
        let (mut deliveries, mut home_care) = (Homberger::default(), HomeCare::default());
        (deliveries.customers, home_care.visits) = (20, 16);
        for generated in [deliveries.generate(seed).unwrap(), home_care.generate(seed).unwrap()] {
            let (problem, fleet) = (&generated.problem, generated.plan.routes.len());
            assert!(cheap(problem).iter().all(|bound| bound.vehicles <= fleet));
            for method in DEAR_METHODS {
                assert_eq!(dear(problem, method, Goal::new(fleet, None), &Stop::default()), None);
            }
        }
    }
}
