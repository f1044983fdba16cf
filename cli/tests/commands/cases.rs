//! Small inputs on which routing tools have gone wrong, with the right answers.

use serde_json::{Value, json};

use crate::support::{Folder, Run};

const METHODS: [&str; 3] = ["auto", "ruin-recreate", "sa-ils"];

/// A problem on a line: location "N" is at x = N. `keys` replace one van at "0" and no visits.
fn on_a_line(keys: Value) -> Value {
    let locations = [0, 10, -10].map(|x| json!({"id": x.to_string(), "x": x, "y": 0}));
    let mut file = json!({"version": 1, "locations": locations, "vehicles": [{"id": "van", "start": "0"}], "visits": []});
    file.as_object_mut().unwrap().extend(keys.as_object().unwrap().clone());
    file
}

fn run(keys: Value, options: &str) -> Run {
    let folder = Folder::with(&[("p.json", &on_a_line(keys).to_string())]);
    folder.run(format!("solve p.json --json --threads 2 --iterations 3000 {options}").trim())
}

/// The result of each method.
fn solve(keys: Value, options: &str, code: i32) -> [Value; 3] {
    METHODS.map(|method| run(keys.clone(), &format!("--method {method} {options}")).json(code))
}

/// The vehicle and the start of a visit.
fn visit<'a>(result: &'a Value, id: &str) -> (&'a str, f64) {
    let mut routes = result["routes"].as_array().unwrap().iter();
    let found = routes.find_map(|route| {
        let visit = route["visits"].as_array().unwrap().iter().find(|visit| visit["id"] == id)?;
        Some((route["vehicle"].as_str()?, visit["start"].as_f64()?))
    });
    found.unwrap_or_else(|| panic!("{id} is not served in {result}"))
}

fn two_person_visit(closes: f64) -> Value {
    json!({
        "vehicles": [{"id": "early", "start": "0", "shift": [0, 500]}, {"id": "late", "start": "0", "shift": [30, 500]}],
        "visits": [{"id": "a", "location": "10", "window": [0, closes]}, {"id": "b", "location": "10", "window": [0, closes]}],
        "together": [["a", "b"]],
    })
}

#[test]
fn a_two_person_visit_waits_for_the_later_shift() {
    for result in solve(two_person_visit(400.0), "", 0) {
        assert_eq!((visit(&result, "a").1, visit(&result, "b").1), (40.0, 40.0));
        assert_eq!(result["vehicles"], 2);
    }
}

#[test]
fn a_two_person_visit_is_never_half_served() {
    for result in solve(two_person_visit(20.0), "", 1) {
        assert_eq!(result["routes"], json!([]));
        let unserved = result["unserved"].as_array().unwrap();
        assert_eq!(unserved.len(), 2);
        assert!(unserved.iter().all(|visit| visit["reason"].as_str().unwrap().len() > 10));
    }
}

#[test]
fn an_exact_gap_delays_the_first_visit() {
    let keys = json!({
        "visits": [{"id": "A", "location": "10", "window": [10, 50]}, {"id": "B", "location": "10", "window": [140, 200]}],
        "gaps": [{"first": "A", "then": "B", "min": 100, "max": 100}],
    });
    for result in solve(keys, "", 0) {
        assert_eq!((visit(&result, "A").1, visit(&result, "B").1), (40.0, 140.0));
    }
}

#[test]
fn a_gap_that_cannot_hold_is_bad_input() {
    let keys = json!({
        "visits": [{"id": "A", "location": "10"}, {"id": "B", "location": "10"}],
        "gaps": [{"first": "A", "then": "B", "min": 9, "max": 8}],
    });
    run(keys, "").assert_says(2, &["p.json", "gaps[0]", "min 9 is above max 8"]);
}

#[test]
fn the_only_nurse_is_kept_for_the_nursing_visit() {
    let keys = json!({
        "vehicles": [{"id": "nurse", "start": "10", "capacity": 1, "skills": ["nursing"]}, {"id": "aide", "start": "-10", "capacity": 1}],
        "visits": [{"id": "plain", "location": "10", "demand": 1}, {"id": "care", "location": "-10", "demand": 1, "skills": ["nursing"]}],
    });
    for result in solve(keys, "", 0) {
        assert_eq!((visit(&result, "care").0, visit(&result, "plain").0), ("nurse", "aide"));
    }
}

#[test]
fn a_shift_bounds_leaving_and_coming_back() {
    let keys = |closes: u32| {
        json!({
            "vehicles": [{"id": "van", "start": "0", "shift": [100, closes]}],
            "visits": [{"id": "a", "location": "10", "duration": 10}],
        })
    };
    solve(keys(130), "", 0).iter().for_each(|result| assert_eq!(visit(result, "a").1, 110.0));
    solve(keys(129), "", 1).iter().for_each(|result| assert_eq!(result["status"], "infeasible"));
}

#[test]
fn fleet_and_distance_choose_different_plans() {
    let fixed =
        |id, location, time| json!({"id": id, "location": location, "window": [time, time]});
    let keys = json!({
        "vehicles": [{"id": "van", "start": "0", "count": 3}],
        "visits": [fixed("a", "10", 10), fixed("b", "-10", 30), fixed("c", "10", 50)],
    });
    for (objective, expected) in [("distance", json!([2, 40.0])), ("fleet", json!([1, 60.0]))] {
        for result in solve(keys.clone(), &format!("--objective {objective}"), 0) {
            assert_eq!(json!([result["vehicles"], result["distance"]]), expected);
        }
    }
}

#[test]
fn impossible_visits_are_named_with_their_causes_and_the_rest_is_served() {
    let keys = json!({
        "vehicles": [{"id": "van", "start": "0", "capacity": 10, "count": 9}],
        "visits": [
            {"id": "heavy", "location": "10", "demand": 11},
            {"id": "early", "location": "10", "window": [0, 5]},
            {"id": "special", "location": "10", "skills": ["welding"]},
            {"id": "fine", "location": "-10"},
        ],
    });
    for result in solve(keys, "", 1) {
        assert_eq!((&result["status"], visit(&result, "fine").1), (&json!("infeasible"), 10.0));
        for (entry, (id, cause)) in
            [("heavy", "11"), ("early", "5"), ("special", "welding")].into_iter().enumerate()
        {
            let unserved = &result["unserved"][entry];
            assert!(
                unserved["id"] == id && unserved["reason"].as_str().unwrap().contains(cause),
                "{unserved}"
            );
        }
    }
}

#[test]
fn each_rounding_prices_a_round_trip() {
    let keys = json!({
        "locations": [{"id": "0", "x": 0, "y": 0}, {"id": "corner", "x": 1, "y": 1}],
        "visits": [{"id": "a", "location": "corner"}],
    });
    for (rounding, distance) in [("exact", 8_f64.sqrt()), ("dimacs", 2.8), ("nearest", 2.0)] {
        assert_eq!(
            run(keys.clone(), &format!("--rounding {rounding}")).json(0)["distance"],
            distance
        );
    }
}

fn with_matrix(time: Value, closes: f64) -> Value {
    json!({
        "locations": [{"id": "0"}, {"id": "B"}, {"id": "C"}],
        "travel": {"time": time},
        "visits": [{"id": "C", "location": "C", "window": [0, closes]}, {"id": "B", "location": "B"}],
    })
}

#[test]
fn a_visit_may_be_reachable_only_by_way_of_another() {
    for result in solve(with_matrix(json!([[0, 1, 100], [1, 0, 1], [1, 1, 0]]), 5.0), "", 0) {
        assert_eq!((visit(&result, "B").1, visit(&result, "C").1), (1.0, 2.0));
    }
}

#[test]
fn huge_matrix_entries_are_priced_exactly_or_refused() {
    let all =
        |entry: Value| with_matrix(json!([[0, entry, entry], [entry, 0, 1], [entry, 1, 0]]), 1e11);
    for result in solve(all(json!(i32::MAX)), "", 0) {
        assert_eq!(result["distance"], 2.0 * f64::from(i32::MAX) + 1.0);
    }
    run(all(json!(i64::MAX)), "").assert_says(2, &["travel.time[0][1]", "too large"]);
    run(all(json!(-1)), "").assert_says(2, &["travel.time[0][1]", "negative"]);
}

#[test]
fn no_visits_is_an_empty_optimal_plan_and_no_vehicles_is_an_error() {
    for objective in ["fleet", "distance", "preference", "balance"] {
        for result in solve(json!({}), &format!("--objective {objective}"), 0) {
            assert_eq!(
                json!([result["status"], result["stopped"], result["routes"]]),
                json!(["optimal", "proved", []])
            );
        }
    }
    run(json!({"vehicles": []}), "").assert_says(2, &["the problem has no vehicles"]);
}

#[test]
fn a_large_crew_finds_one_instant_on_different_vehicles() {
    let ids: Vec<_> = (0..7).map(|number| format!("lift-{number}")).collect();
    let vehicle =
        |number: u32| json!({"id": number.to_string(), "start": "0", "shift": [number * 5, 500]});
    let keys = json!({
        "vehicles": (0..7).map(vehicle).collect::<Vec<_>>(),
        "visits": ids.iter().map(|id| json!({"id": id, "location": "10"})).collect::<Vec<_>>(),
        "together": [ids],
    });
    for result in solve(keys, "", 0) {
        assert_eq!(result["vehicles"], 7);
        ids.iter().for_each(|id| assert_eq!(visit(&result, id).1, 40.0));
    }
}

#[test]
fn preferences_that_cancel_do_not_look_like_a_false_bound() {
    let at = |id, time, value| json!({"id": id, "location": "10", "window": [time, time], "preferences": {"van": value}});
    let keys = json!({"visits": [at("a", 20, 0.1), at("b", 30, 0.2), at("c", 10, -0.3)]});
    for result in solve(keys, "--objective preference", 0) {
        assert_eq!(result["status"], "optimal");
    }
}

#[test]
fn an_initial_plan_at_the_edge_of_the_tolerance_is_kept() {
    let keys = json!({
        "vehicles": [{"id": "van", "start": "0", "capacity": 10}],
        "visits": [{"id": "1", "location": "10", "demand": 10.000_000_08}],
    });
    let folder =
        Folder::with(&[("p.json", &on_a_line(keys).to_string()), ("p.sol", "Route #1: 1")]);
    for method in METHODS {
        let run = folder
            .run(&format!("solve p.json --initial p.sol --iterations 50 --json --method {method}"));
        assert_eq!(run.json(0)["distance"], 20.0);
    }
}

#[test]
fn a_far_off_end_of_shift_does_not_inflate_the_bound() {
    let visit = |id| json!({"id": id, "location": "0", "duration": 5.2, "window": [0, 5.2]});
    let keys = json!({"vehicles": [{"id": "van", "start": "0", "shift": [0, 1e12]}], "visits": [visit("a"), visit("b")]});
    for result in solve(keys, "--objective fleet", 0) {
        assert_eq!(result["bounds"]["vehicles"], 1);
    }
}

#[test]
fn a_kind_of_which_there_are_no_vehicles_changes_nothing() {
    let keys = json!({
        "vehicles": [{"id": "truck", "start": "10", "count": 0, "capacity": 20}, {"id": "van", "start": "0", "count": 2, "capacity": 10}],
        "visits": [{"id": "a", "location": "10", "demand": 8}, {"id": "b", "location": "10", "demand": 8}],
    });
    for method in ["auto", "sa-ils", "pso"] {
        let result = run(keys.clone(), &format!("--method {method}")).json(0);
        assert_eq!(json!([result["vehicles"], result["distance"]]), json!([2, 40.0]));
    }
}
