//! Proofs of infeasibility: sound against brute force, and clear about their cause.

use serde_json::{Value, json};
use syncroute_model::{check, diagnose};

use crate::support::{assert_says, problem};
use crate::tiny;

fn causes(keys: Value) -> Vec<(String, String)> {
    let problem = problem(keys);
    let named =
        |(visit, cause): &(usize, String)| (problem.visits[*visit].id.clone(), cause.clone());
    diagnose(&problem).impossible().iter().map(named).collect()
}

#[test]
fn no_plan_contradicts_a_diagnosis() {
    let (mut proved, mut feasible) = (0, 0);
    for seed in 0..3000 {
        let problem = tiny::problem(seed, 4);
        let diagnosis = diagnose(&problem);
        let mut verdicts = tiny::plans(&problem).into_iter().map(|plan| check(&problem, &plan));
        if !diagnosis.is_infeasible() {
            feasible += usize::from(verdicts.any(|verdict| verdict.is_complete()));
            continue;
        }
        proved += 1;
        let is_impossible =
            |visit: &usize| diagnosis.impossible().iter().any(|(other, _)| other == visit);
        for group in &problem.together {
            assert_eq!(
                group.iter().any(is_impossible),
                group.iter().all(is_impossible),
                "seed {seed}"
            );
        }
        for verdict in verdicts.filter(|verdict| verdict.is_feasible()) {
            assert!(!verdict.is_complete(), "seed {seed}: {diagnosis:?}");
            for (visit, cause) in
                diagnosis.impossible().iter().filter(|(_, cause)| !cause.contains("gaps"))
            {
                assert!(verdict.starts[*visit].is_none(), "seed {seed}: {cause}");
            }
        }
    }
    assert!(proved > 500 && feasible > 500, "{proved} proved, {feasible} feasible");
}

#[test]
fn each_impossible_visit_gets_its_own_cause() {
    let found = causes(json!({
        "vehicles": [
            {"id": "van", "start": "0", "capacity": 10, "shift": [0, 100], "skills": ["lift"]},
            {"id": "bike", "start": "0", "capacity": 2, "shift": [0, 30], "skills": ["nurse"]},
            {"id": "sold", "start": "0", "count": 0, "skills": ["piano"]},
        ],
        "visits": [
            {"id": "fine", "location": "10"},
            {"id": "heavy", "location": "10", "demand": 11},
            {"id": "early", "location": "10", "window": [0, 5]},
            {"id": "tuning", "location": "10", "skills": ["piano"]},
            {"id": "both", "location": "10", "skills": ["lift", "nurse"]},
            {"id": "heavy-shot", "location": "10", "demand": 3, "skills": ["nurse"]},
            {"id": "far-shot", "location": "20", "skills": ["nurse"]},
            {"id": "long", "location": "10", "duration": 81},
        ],
    }));
    let expected = [
        ("heavy", "demand 11 is above the capacity"),
        ("early", "closes at 5, and no vehicle can arrive before 10"),
        ("tuning", "\"piano\", which no vehicle has"),
        ("both", "no one vehicle has them all"),
        ("heavy-shot", "with the skill \"nurse\"; the largest is 2"),
        ("far-shot", "shift ends at 30"),
        ("long", "shift ends at 100"),
    ];
    assert_eq!(found.len(), expected.len(), "{found:?}");
    for ((id, cause), (expected_id, words)) in found.iter().zip(expected) {
        assert_eq!(id, expected_id);
        assert_says(cause, &[words]);
    }
}

#[test]
fn a_visit_reached_only_by_a_detour_is_not_ruled_out() {
    let with_stop_of = |duration: u32| {
        causes(json!({
            "locations": [{"id": "0"}, {"id": "b"}, {"id": "c"}],
            "travel": {"time": [[0, 1, 100], [1, 0, 1], [1, 1, 0]]},
            "visits": [{"id": "b", "location": "b", "duration": duration}, {"id": "c", "location": "c", "window": [0, 5]}],
        }))
    };
    assert_eq!(with_stop_of(3), []);
    assert_says(&with_stop_of(4)[0].1, &["before 6"]);
}

#[test]
fn a_window_missed_by_less_than_the_tolerance_is_not_ruled_out() {
    assert_eq!(
        causes(json!({"visits": [{"id": "a", "location": "10", "window": [0, 10.0 - 9e-8]}]})),
        []
    );
}

#[test]
fn both_halves_of_an_impossible_pair_are_named() {
    let pair = |vehicles: Value, a: Value, b: Value| {
        let visits = json!([{"id": "a", "location": "10", "window": a}, {"id": "b", "location": "10", "window": b}]);
        causes(json!({"vehicles": vehicles, "visits": visits, "together": [["a", "b"]]}))
    };
    let shifts =
        json!([{"id": "early", "start": "0"}, {"id": "late", "start": "0", "shift": [30, null]}]);
    assert_eq!(pair(shifts.clone(), json!([0, 40]), json!([0, 40])), []);
    for (found, words) in [
        (pair(shifts.clone(), json!([0, 20]), json!([0, 20])), "at most 1"),
        (pair(shifts.clone(), json!([0, 50]), json!([51, 60])), "must start by 50"),
        (pair(shifts, json!([0, 5]), json!([0, 60])), "closes at 5"),
        (
            pair(json!([{"id": "van", "start": "0"}]), json!(null), json!(null)),
            "the fleet has only 1",
        ),
    ] {
        assert_eq!(found.len(), 2);
        found.iter().for_each(|(_, cause)| assert_says(cause, &[words]));
    }
}

#[test]
fn contradictory_gaps_give_up_one_visit() {
    let visits =
        json!([{"id": "a", "location": "10"}, {"id": "b", "location": "10", "window": [0, 50]}]);
    let circle = json!([{"first": "a", "then": "b", "min": 5}, {"first": "b", "then": "a"}]);
    let too_long = json!([{"first": "a", "then": "b", "min": 41}]);
    for (gaps, words) in
        [(circle, "contradict"), (too_long, "at 51 or later, but it must start by 50")]
    {
        let found = causes(json!({"visits": visits, "gaps": gaps}));
        assert_eq!(found.len(), 1);
        assert_says(&found[0].1, &["\"a\"", "\"b\"", words]);
    }
    assert_eq!(
        causes(json!({"visits": visits, "gaps": [{"first": "a", "then": "b", "min": 40}]})),
        []
    );
}
