//! The quick lower bounds on the objective.

use syncroute_bounds::quick_bound;
use syncroute_model::generate::{Homberger, HomeCare};
use syncroute_model::{
    Cost, Location, Objective, Problem, ProblemParts, Stop, Vehicle, Visit, Window, check,
};

use crate::brute_force::complete_plans;
use crate::random::small_day;
use crate::{cases, featured, tiny, with_objective};

const TERMS: [Objective; 3] = [Objective::DISTANCE, Objective::PREFERENCE, Objective::BALANCE];

fn terms(cost: &Cost) -> [f64; 3] {
    [cost.distance, cost.preference, cost.balance]
}

fn bounds(problem: &Problem) -> [f64; 3] {
    TERMS.map(|term| quick_bound(&with_objective(problem.clone(), term), &Stop::default()))
}

/// Each visit costs its duration less 15 on the first vehicle, and states nothing of the others.
fn at_the_depot(vehicles: usize, durations: &[f64]) -> ProblemParts {
    let mut parts = ProblemParts::default();
    parts.locations = vec![Location::new("here", Some([0.0, 0.0]))];
    parts.vehicles = (0..vehicles).map(|it| Vehicle::new(it.to_string(), 0)).collect();
    for (index, &duration) in durations.iter().enumerate() {
        let mut visit = Visit::new(index.to_string(), 0);
        (visit.duration, visit.preferences) = (duration, vec![(0, duration - 15.0)]);
        parts.visits.push(visit);
    }
    parts
}

#[test]
fn no_bound_is_above_the_brute_force_optimum() {
    let (mut feasible, mut met) = (0, [0; 3]);
    let problems = (0..cases())
        .map(|seed| if seed % 4 == 0 { featured(seed) } else { tiny::problem(seed, 5) });
    for (case, problem) in problems.chain((0..cases() / 20).map(small_day)).enumerate() {
        let (plans, bounds) = (complete_plans(&problem), bounds(&problem));
        feasible += usize::from(!plans.is_empty());
        for term in 0..3 {
            let least = plans.iter().map(|it| terms(&it.cost)[term]).fold(f64::INFINITY, f64::min);
            assert!(
                bounds[term] <= least + 1e-14,
                "case {case}: {bounds:?}, term {term} is {least}"
            );
            met[term] += usize::from(least - bounds[term] < 1e-9);
        }
    }
    assert!(met.iter().all(|&met| 4 * met > feasible), "{met:?} of {feasible}");
}

#[test]
fn balance_is_the_best_way_to_share_out_the_durations() {
    let bound = |vehicles, durations: &[f64]| {
        bounds(&Problem::new(at_the_depot(vehicles, durations)).unwrap())[2]
    };
    assert_eq!(bound(2, &[10.0, 20.0, 20.0]), 10.0);
    assert_eq!(bound(2, &[10.0, 10.0, 20.0]), 0.0);
    assert_eq!(bound(2, &[7.0, 7.0, 7.0, 1.0]), 6.0);
    assert_eq!(bound(3, &[4.0, 9.0]), 9.0);
    assert_eq!(bound(7, &[30.0; 100]), 30.0);
    assert_eq!(bound(3, &[[500.0].as_slice(), &[1.0; 101]].concat()), 450.0);
    assert!((9.5 - 1e-9..=9.5).contains(&bound(2, &[10.5, 20.0])));
}

#[test]
fn visits_that_are_under_way_at_once_cannot_all_have_the_best_vehicle() {
    let bound = |parts: &ProblemParts| bounds(&Problem::new(parts.clone()).unwrap())[1];
    let mut parts = at_the_depot(2, &[10.0, 12.0, 20.0]);
    assert_eq!(bound(&parts), -8.0);
    parts.together = vec![vec![0, 1]];
    assert_eq!(bound(&parts), -5.0);
    parts.together.clear();
    parts.visits[0].window = Window::new(0.0, 5.0);
    parts.visits[1].window = Window::new(0.0, 9.0);
    assert_eq!(bound(&parts), -5.0);
    parts.visits[1].window.close = 10.0;
    assert_eq!(bound(&parts), -8.0);
}

#[test]
fn large_problems_have_a_bound_below_their_plan() {
    for size in [200, 3_000] {
        let (mut deliveries, mut home_care) = (Homberger::default(), HomeCare::default());
        (deliveries.customers, home_care.visits) = (size, size);
        for generated in [deliveries.generate(1).unwrap(), home_care.generate(1).unwrap()] {
            let bounds = bounds(&generated.problem);
            let terms = terms(&check(&generated.problem, &generated.plan).cost);
            assert!(
                bounds[0] > 0.0 && (0..3).all(|term| bounds[term] <= terms[term]),
                "{bounds:?}"
            );
        }
    }
}
