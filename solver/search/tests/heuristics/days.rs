//! Days that cannot be covered, crowded addresses, and days with every rule.

use syncroute_model::generate::{CareDay, DeliveryDay, optimum};
use syncroute_model::{
    Location, Objective, Plan, Problem, ProblemParts, Vehicle, Visit, Window, mix_seed,
};
use syncroute_search::{Instance, construct};

use crate::brute_force::is_as_good;
use crate::{effort, feasible, ruin_and_recreate};

fn day(points: impl IntoIterator<Item = [f64; 2]>, vehicles: usize) -> ProblemParts {
    let mut parts = ProblemParts::default();
    let place = |(number, point): (usize, _)| Location::new(number.to_string(), Some(point));
    parts.locations = points.into_iter().enumerate().map(place).collect();
    parts.vehicles.push(Vehicle::new("carer", 0));
    parts.vehicles[0].count = vehicles;
    parts
}

fn add_visit(parts: &mut ProblemParts, location: usize, duration: f64, window: Window) {
    let mut visit = Visit::new(format!("v{}", parts.visits.len()), location);
    (visit.duration, visit.window) = (duration, window);
    parts.visits.push(visit);
}

/// Six visits at fixed times, for too few carers.
fn appointments(seed: u64) -> ProblemParts {
    let mut draws = (0..).map(|number| mix_seed(seed, number));
    let mut below = |most: u64| (draws.next().unwrap() % most) as f64;
    let points: Vec<_> = (0..7).map(|_| [below(12), below(12)]).collect();
    let mut parts = day(points, 1 + below(3) as usize);
    for location in 1..=6 {
        let start = 5.0 + 15.0 * below(7);
        add_visit(&mut parts, location, 10.0 + 10.0 * below(4), Window::new(start, start));
    }
    parts
}

#[test]
fn fixed_appointments_get_their_best_plan_at_once() {
    for seed in 0..60 {
        let mut parts = appointments(seed);
        parts.objective = [Objective::DISTANCE, Objective::FLEET][seed as usize % 2];
        let problem = Problem::new(parts).unwrap();
        let first = construct(&Instance::new(&problem), &Plan::default(), &effort(1, 0));
        let (found, best) = (feasible(&problem, &first).cost, optimum(&problem).cost);
        assert!(is_as_good(&problem, &found, &best), "day {seed}: {found:?} for {best:?}");
    }
}

#[test]
fn a_short_staffed_day_leaves_out_no_more_than_it_must() {
    let mut partial = 0;
    for seed in 0..60 {
        let mut parts = appointments(seed);
        parts.vehicles[0].count = 2;
        for first in [0, 2] {
            let (visit, id) = (parts.visits[first].clone(), parts.visits[first + 1].id.clone());
            parts.visits[first + 1] = visit;
            parts.visits[first + 1].id = id;
            parts.together.push(vec![first, first + 1]);
        }
        if seed % 2 == 1 {
            (parts.visits[4].priority, parts.visits[0].priority) = (Some(1), Some(2));
        }
        let problem = Problem::new(parts).unwrap();
        let (found, best) = (ruin_and_recreate(&problem, 1, 500).cost, optimum(&problem).cost);
        assert!(is_as_good(&problem, &found, &best), "day {seed}: {found:?} for {best:?}");
        partial += usize::from(best.unserved > 0);
    }
    assert!(partial > 30, "only {partial} days are short of staff");
}

#[test]
fn a_long_first_visit_is_not_given_up_for_many_short_ones() {
    let mut parts = day((0..22).map(|at| [f64::from(at * 7 % 11), f64::from(at * 5 % 13)]), 1);
    add_visit(&mut parts, 1, 500.0, Window::new(0.0, 20.0));
    for location in 2..22 {
        let close = 500.0 + 27.0 * location as f64;
        add_visit(&mut parts, location, 15.0, Window::new(close - 520.0, close));
    }
    assert!(ruin_and_recreate(&Problem::new(parts).unwrap(), 1, 4_000).is_complete());
}

#[test]
fn all_visits_at_one_address_move_together() {
    let mut parts = day((0..36).map(|at| [f64::from(at / 6 * 10), f64::from(at % 6 * 10)]), 1);
    for number in 0..35 * 16 {
        add_visit(&mut parts, 1 + number * 11 % 35, 1.0, Window::default());
    }
    // A grid of 36 places has a tour of 36 steps.
    assert_eq!(ruin_and_recreate(&Problem::new(parts).unwrap(), 1, 6_000).cost.distance, 360.0);
}

#[test]
fn days_with_every_rule_are_no_worse_than_their_planted_plans() {
    for seed in 0..3 {
        let (mut care, mut deliveries) = (CareDay::default(), DeliveryDay::default());
        (care.visits, deliveries.visits) = (60, 60);
        for generated in [care.generate(seed).unwrap(), deliveries.generate(seed).unwrap()] {
            let (problem, planted) = (&generated.problem, &generated.plan);
            let (found, known) = (ruin_and_recreate(problem, 1, 4_000), feasible(problem, planted));
            assert!(is_as_good(problem, &found.cost, &known.cost), "{seed}: {:?}", found.cost);
        }
    }
}
