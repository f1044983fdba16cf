//! Each kind of violation, and the prices of plans worked out by hand.

use serde_json::json;
use syncroute_model::{Plan, Problem, Route, ViolationKind as Kind, check, check_timed};

use crate::support::{assert_says, kinds, problem, verdict};

fn two_joint_visits(duration: u32) -> Problem {
    let visits = ["p1", "p2", "q1", "q2"]
        .map(|id| json!({"id": id, "location": "10", "duration": duration}));
    problem(json!({
        "vehicles": [{"id": "van", "start": "0", "count": 2}],
        "visits": visits,
        "together": [["p1", "p2"], ["q1", "q2"]],
    }))
}

#[test]
fn prices_distance_preference_and_balance() {
    let problem = problem(json!({
        "vehicles": [{"id": "a", "start": "0", "end": "20"}, {"id": "b", "start": "0"}],
        "visits": [
            {"id": "x", "location": "10", "duration": 30, "preferences": {"a": -2.5, "b": 4}},
            {"id": "y", "location": "-10", "duration": 10},
        ],
        "objective": {"distance": 1, "preference": 2, "balance": 0.5},
    }));
    let cost = verdict(&problem, "Route 1 (a): x\nRoute 2 (b): y").cost;
    assert_eq!(
        (cost.vehicles, cost.distance, cost.preference, cost.balance),
        (2, 40.0, -2.5, 20.0)
    );
    assert_eq!(cost.objective, 45.0);
    let cost = verdict(&problem, "Route 1 (b): x y\nRoute 2 (a):").cost;
    assert_eq!((cost.vehicles, cost.distance, cost.preference, cost.balance), (1, 40.0, 4.0, 40.0));
}

#[test]
fn names_each_broken_rule_of_a_route() {
    let problem = problem(json!({
        "vehicles": [{"id": "van", "start": "0", "capacity": 10, "shift": [0, 39]}],
        "visits": [
            {"id": "heavy", "location": "10", "demand": 11},
            {"id": "shot", "location": "10", "skills": ["nurse"]},
            {"id": "early", "location": "10", "window": [0, 9]},
            {"id": "far", "location": "20"},
            {"id": "a", "location": "10"},
            {"id": "b", "location": "10"},
        ],
    }));
    for (plan, kind, words) in [
        ("Route 1:\nRoute 2: heavy", Kind::Capacity, "route 2 (\"van\") carries 11"),
        ("Route 1: shot", Kind::Skill, "\"nurse\""),
        ("Route 1: early", Kind::Window, "\"early\" starts at 10, after its window closes at 9"),
        ("Route 1: far", Kind::Shift, "back at 40"),
        ("Route 1: a b a", Kind::Duplicate, "\"a\""),
        ("Route 1: a\nRoute 2: b", Kind::Fleet, "2 routes"),
        ("Route 1: a ghost", Kind::Unknown, "\"ghost\""),
        ("Route 1 (bus): a", Kind::Unknown, "\"bus\""),
    ] {
        let verdict = verdict(&problem, plan);
        let broken: Vec<_> =
            verdict.violations.iter().filter(|found| found.kind != Kind::Unserved).collect();
        assert_eq!(broken.iter().map(|found| found.kind).collect::<Vec<_>>(), [kind], "{plan}");
        assert_says(&broken[0].message, &[words]);
        assert!(!verdict.is_feasible());
    }
    let partial = verdict(&problem, "Route 1: a b");
    assert_eq!(kinds(&partial), [Kind::Unserved; 4]);
    assert!(partial.is_feasible() && !partial.is_complete());
}

#[test]
fn indices_out_of_range_are_violations() {
    let problem = problem(json!({}));
    let routes =
        [Route { vehicle: 7, visits: vec![0] }, Route { vehicle: 0, visits: vec![usize::MAX] }];
    assert_eq!(kinds(&check(&problem, &Plan::new(routes))), [Kind::Unknown; 2]);
}

#[test]
fn partners_wait_for_the_later_shift() {
    let problem = problem(json!({
        "vehicles": [{"id": "early", "start": "0"}, {"id": "late", "start": "0", "shift": [30, null]}],
        "visits": [{"id": "a", "location": "10"}, {"id": "b", "location": "10"}],
        "together": [["a", "b"]],
    }));
    let joint = verdict(&problem, "Route 1 (early): a\nRoute 2 (late): b");
    assert!(joint.is_complete());
    assert_eq!(joint.starts, [Some(40.0); 2]);
    assert_eq!(kinds(&verdict(&problem, "Route 1 (early): a b")), [Kind::Together]);
    assert_eq!(kinds(&verdict(&problem, "Route 1 (early): a")), [Kind::Together, Kind::Unserved]);
    assert_eq!(
        kinds(&check_timed(&problem, &joint.plan, &[Some(40.0), Some(41.0)])),
        [Kind::Together]
    );
    assert_eq!(
        kinds(&check_timed(&problem, &joint.plan, &[Some(39.0), Some(39.0)])),
        [Kind::Travel]
    );
}

#[test]
fn crossed_joint_visits_deadlock_unless_they_take_no_time() {
    let crossed = "Route 1: p1 q1\nRoute 2: q2 p2";
    let stuck = verdict(&two_joint_visits(5), crossed);
    assert_eq!(kinds(&stuck), [Kind::Deadlock]);
    assert_says(&stuck.violations[0].message, &["deadlock", "p1", "p2", "q1", "q2"]);
    assert!(verdict(&two_joint_visits(0), crossed).is_complete());
}

#[test]
fn an_exact_gap_delays_its_first_visit() {
    let problem = problem(json!({
        "visits": [{"id": "a", "location": "10", "window": [10, 50]}, {"id": "b", "location": "10", "window": [140, 200]}],
        "gaps": [{"first": "a", "then": "b", "min": 100, "max": 100}],
    }));
    let right = verdict(&problem, "Route 1: a b");
    assert!(right.is_complete());
    assert_eq!(right.starts, [Some(40.0), Some(140.0)]);
    assert_eq!(kinds(&check_timed(&problem, &right.plan, &[Some(10.0), Some(140.0)])), [Kind::Gap]);
}

#[test]
fn a_gap_too_short_for_the_journey_is_named() {
    let problem = problem(json!({
        "visits": [{"id": "a", "location": "10"}, {"id": "b", "location": "-10"}],
        "gaps": [{"first": "a", "then": "b", "max": 19}],
    }));
    let verdict = verdict(&problem, "Route 1: a b");
    assert_eq!(kinds(&verdict), [Kind::Deadlock, Kind::Gap]);
    assert_says(&verdict.violations[1].message, &["0 to 19"]);
}

#[test]
fn a_shift_bounds_leaving_and_coming_back() {
    let closing_at = |close: f64| {
        let problem = problem(json!({
            "vehicles": [{"id": "van", "start": "0", "shift": [100, close]}],
            "visits": [{"id": "a", "location": "10", "duration": 10}],
        }));
        verdict(&problem, "Route 1: a")
    };
    assert_eq!(closing_at(130.0).starts, [Some(110.0)]);
    assert!(closing_at(130.0).is_complete());
    assert!(closing_at(130.0 - 1e-8).is_complete());
    assert_eq!(kinds(&closing_at(130.0 - 1e-6)), [Kind::Shift]);
    assert_eq!(kinds(&closing_at(129.0)), [Kind::Shift]);
}

#[test]
fn a_start_that_is_not_a_number_hides_no_violation() {
    let problem = problem(json!({"visits": [{"id": "a", "location": "10", "window": [0, 5]}]}));
    let plan = Plan::new([Route { vehicle: 0, visits: vec![0] }]);
    assert_eq!(kinds(&check_timed(&problem, &plan, &[Some(f64::NAN)])), [Kind::Window]);
}

#[test]
fn each_rounding_prices_a_diagonal() {
    for (rounding, distance) in [("exact", 8_f64.sqrt()), ("dimacs", 2.8), ("nearest", 2.0)] {
        let problem = problem(json!({
            "locations": [{"id": "0", "x": 0, "y": 0}, {"id": "corner", "x": 1, "y": 1}],
            "visits": [{"id": "a", "location": "corner"}],
            "rounding": rounding,
        }));
        assert_eq!(verdict(&problem, "Route 1: a").cost.distance, distance);
    }
}

#[test]
fn large_matrix_entries_add_up_exactly() {
    let problem = problem(json!({
        "locations": [{"id": "0"}, {"id": "far"}],
        "travel": {"time": [[0, i32::MAX], [i32::MAX, 0]]},
        "visits": [{"id": "a", "location": "far"}],
    }));
    assert_eq!(verdict(&problem, "Route 1: a").cost.distance, 4_294_967_294.0);
}
