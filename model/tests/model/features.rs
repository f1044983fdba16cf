//! A problem's features and kinds of vehicle, against the checker.

use syncroute_model::feature::{Effect, Feature, Features, Support};
use syncroute_model::generate::{some_features, tiny, with_needs};
use syncroute_model::{Problem, Vehicle, ViolationKind as Kind, Window, check};

use crate::tiny::plans;

#[test]
fn a_tiny_problem_has_the_features_asked_for() {
    let singles = Feature::ALL.map(|feature| Features::NONE.with(feature));
    let mixes = singles.into_iter().chain([Features::NONE, Features::ALL]);
    for (asked, seed) in mixes.chain((0..300).map(some_features)).zip(0..) {
        let (found, asked) = (tiny(asked, seed).features(), with_needs(asked));
        let has_gained_shifts =
            asked.contains(Feature::MixedFleet) && found == asked.with(Feature::Shifts);
        assert!(found == asked || has_gained_shifts, "{asked:?} gave {found:?}");
    }
}

#[test]
fn features_are_found_by_name_and_declined_by_name() {
    assert!(Feature::ALL.iter().all(|&it| Feature::named(it.name()) == Some(it)));
    let support = |it| if it == Feature::Gaps { Support::Declines } else { Support::Relaxes };
    assert_eq!(Features::ALL.declined_by(support), Some(Feature::Gaps));
    assert_eq!(Features::ALL.without(Feature::Gaps).declined_by(support), None);
}

#[test]
fn each_restriction_forbids_some_plan() {
    for feature in Features::ALL.iter().filter(|it| it.effect() == Effect::Restriction) {
        // A route that is in no hurry has time for any break.
        let is_break = feature == Feature::Breaks;
        let beside = if is_break { Feature::Windows } else { Feature::MixedFleet };
        let features = Features::NONE.with(beside).with(feature);
        let mut small = (0..200).map(|seed| tiny(features, seed)).filter(|it| it.visits.len() <= 4);
        let counts = |kind| if is_break { kind == Kind::Break } else { kind != Kind::Unserved };
        let forbids = |it: Problem| {
            let mut faults = plans(&it).into_iter().flat_map(|plan| check(&it, &plan).violations);
            faults.any(|fault| counts(fault.kind))
        };
        assert!(small.any(forbids), "{feature}");
    }
}

#[test]
fn vehicles_of_a_kind_can_swap_their_routes() {
    let mut swaps = 0;
    for seed in 0..200 {
        // These would set nearly all vehicles apart.
        let telling = [Feature::Depots, Feature::Shifts, Feature::Preferences];
        let features = telling.into_iter().fold(some_features(seed), Features::without);
        let problem = tiny(features.with(Feature::MixedFleet), seed);
        let kinds = problem.vehicle_kinds();
        let alike = kinds.iter().filter(|kind| kind.len() > 1 && problem.visits.len() <= 4);
        for (one, other) in alike.map(|kind| (kind[0], kind[1])) {
            let mut parts = problem.clone().into_parts();
            (parts.vehicles[one].count, parts.vehicles[other].count) = (1, 1);
            let problem = Problem::new(parts).unwrap();
            for mut plan in plans(&problem) {
                let before = check(&problem, &plan);
                for route in plan.routes.iter_mut().filter(|it| [one, other].contains(&it.vehicle))
                {
                    route.vehicle = one + other - route.vehicle;
                }
                let after = check(&problem, &plan);
                assert_eq!(before.is_feasible(), after.is_feasible(), "seed {seed}");
                assert_eq!(before.cost.objective, after.cost.objective, "seed {seed}");
            }
            swaps += 1;
        }
    }
    assert!(swaps >= 5, "{swaps}");
}

#[test]
fn only_what_matters_sets_a_vehicle_apart() {
    let mut parts = tiny(Features::NONE, 0).into_parts();
    parts.vehicles = (0..5).map(|index| Vehicle::new(index.to_string(), 0)).collect();
    parts.visits[0].demand = 3.0;
    parts.visits[0].preferences = vec![(1, 2.0)];
    (parts.vehicles[1].capacity, parts.vehicles[1].skills) = (3.0, vec!["unneeded".into()]);
    parts.vehicles[2].capacity = 2.0;
    parts.vehicles[3].count = 0;
    parts.vehicles[4].shift = Window::new(0.0, 9.0);
    let kinds = Problem::new(parts.clone()).unwrap().vehicle_kinds();
    assert_eq!(kinds, [vec![0, 1], vec![2], vec![4]]);
    parts.objective.preference = 1.0;
    assert_eq!(Problem::new(parts).unwrap().vehicle_kinds(), [[0], [1], [2], [4]]);
}
