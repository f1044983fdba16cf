//! The generated days have the rules that they promise, and a complete plan.

use syncroute_model::feature::{Feature as F, Features};
use syncroute_model::generate::{CareDay, DeliveryDay, Generated};
use syncroute_model::{Cost, TimedPlan, diagnose, write_problem};

const CARE: [F; 17] = [
    F::Lateness,
    F::SeveralWindows,
    F::Priorities,
    F::Prizes,
    F::Barred,
    F::Breaks,
    F::MaxDuration,
    F::Overtime,
    F::OpenRoutes,
    F::Profiles,
    F::SameVehicle,
    F::DifferentVehicles,
    F::DurationCost,
    F::Together,
    F::Gaps,
    F::Skills,
    F::Preferences,
];
const DELIVERIES: [F; 10] = [
    F::FixedCosts,
    F::DistanceCosts,
    F::Loads,
    F::Collections,
    F::MaxDistance,
    F::MaxVisits,
    F::Shipments,
    F::Prizes,
    F::Barred,
    F::Depots,
];

fn care(visits: usize, carers: Option<usize>, seed: u64) -> Generated {
    let mut settings = CareDay::default();
    (settings.visits, settings.carers) = (visits, carers);
    settings.generate(seed).unwrap()
}

fn deliveries(visits: usize, seed: u64) -> Generated {
    let mut settings = DeliveryDay::default();
    settings.visits = visits;
    settings.generate(seed).unwrap()
}

#[track_caller]
fn cost(Generated { problem, plan, starts, .. }: &Generated) -> Cost {
    let verdict = TimedPlan::new(plan.clone(), starts.clone()).check(problem);
    assert_eq!((verdict.violations, verdict.cost.skipped), (vec![], 0), "{}", problem.name);
    assert_eq!(diagnose(problem), Default::default(), "{}", problem.name);
    verdict.cost
}

#[test]
fn every_day_has_a_complete_plan() {
    for (visits, seed) in (1..90_usize).zip(0..) {
        let carers = [None, Some(visits.div_ceil(14)), Some(visits), Some(visits.div_ceil(3))];
        for day in [care(visits, carers[visits % 4], seed), deliveries(visits, seed)] {
            assert_eq!((day.problem.visits.len(), cost(&day).lateness), (visits, 0.0));
        }
    }
}

#[test]
fn a_large_day_of_care_keeps_its_carers_busy() {
    let day = care(1_000, Some(100), 1);
    assert_eq!((day.problem.fleet_size(), cost(&day).vehicles), (100, 100));
    let service: f64 = day.problem.visits.iter().map(|visit| visit.duration).sum();
    let shifts: f64 = day.problem.vehicles.iter().map(|it| it.shift.close - it.shift.open).sum();
    assert!(service > 0.5 * shifts, "{service} of {shifts}");
}

#[test]
fn the_examples_are_what_the_recipes_make_and_have_every_rule() {
    let examples = [
        (care(32, Some(4), 1), &CARE[..], include_str!("../../../../examples/care-day.json")),
        (deliveries(30, 1), &DELIVERIES, include_str!("../../../../examples/delivery-day.json")),
    ];
    for (day, rules, example) in examples {
        assert_eq!(
            Features::from_iter(rules.iter().copied()).missing_from(day.problem.features()),
            None
        );
        assert!(write_problem(&day.problem) == example, "examples/README.md has the command");
    }
}
