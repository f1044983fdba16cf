//! The diagnosis names what each rule forbids, and stays a proof under each freedom.

use serde_json::{Value, json};
use syncroute_model::generate::{optimum, some_features, tiny};
use syncroute_model::{Report, check, diagnose};

use crate::support::{assert_says, problem};
use crate::tiny::plans;

/// A van at "0", and "a" and "b" at 10 and 0. The keys go to "a", to the van and to the file.
fn reason(visit: Value, vehicle: Value, mut keys: Value) -> Option<String> {
    keys["visits"] = json!([{"id": "a", "location": "10"}, {"id": "b", "location": "0"}]);
    keys["vehicles"] = json!([{"id": "van", "start": "0"}]);
    for (list, more) in [("visits", visit), ("vehicles", vehicle)] {
        keys[list][0].as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
    }
    let day = problem(keys);
    let (diagnosis, best) = (diagnose(&day), optimum(&day));
    assert_eq!(diagnosis.is_infeasible(), !best.is_complete(), "{diagnosis:?}");
    Report::new(&day, &best, &diagnosis).reason
}

#[test]
fn each_new_cause_is_named() {
    let none = || json!({});
    let ship = |load: Value| json!({"shipments": [{"pickup": "a", "delivery": "b", "load": load}]});
    let room = || json!({"capacity": {"kg": 9, "crates": 2}});
    for (visit, vehicle, keys, words) in [
        (json!({"barred": ["van"]}), none(), none(), "every vehicle is barred"),
        (json!({"demand": {"crates": 3}}), room(), none(), "demand 3 of \"crates\" is above"),
        (json!({"collect": {"kg": 10}}), room(), none(), "collection 10 of \"kg\" is above"),
        (none(), json!({"max_distance": 19}), none(), "at least 20, and its max_distance is 19"),
        (
            json!({"duration": 5}),
            json!({"max_duration": 24}),
            none(),
            "at least 25, and its max_duration is 24",
        ),
        (none(), json!({"max_visits": 0}), none(), "max_visits of 0"),
        (json!({"window": [0, 5], "max_late": 4}), none(), none(), "closes at 9 with max_late"),
        (none(), json!({"shift": [0, 15], "max_overtime": 4}), none(), "ends at 19 with overtime"),
        (json!({"window": [40, 50]}), json!({"shifts": [[0, 30], [60, 99]]}), none(), "time off"),
        (
            json!({"windows": [[0, 5], [50, 60]]}),
            json!({"shift": [0, 40]}),
            none(),
            "between its windows",
        ),
        (
            none(),
            room(),
            ship(json!({"kg": 10})),
            "shipment from \"a\" to \"b\": its load 10 of \"kg\"",
        ),
        (none(), json!({"max_visits": 1}), ship(json!(0)), "max_visits keep each"),
        (
            none(),
            json!({"max_visits": 1}),
            json!({"same_vehicle": [["a", "b"]]}),
            "must share a vehicle",
        ),
        (none(), none(), json!({"different_vehicles": [["a", "b"]]}), "the fleet has only 1"),
        (json!({"prize": 1, "skills": ["x"]}), none(), ship(json!(0)), "the skill \"x\""),
    ] {
        assert_says(&reason(visit, vehicle, keys).expect(words), &[words]);
    }
}

#[test]
fn no_freedom_is_overlooked() {
    let (none, early) = (|| json!({}), || json!({"window": [0, 5]}));
    let quick = json!({"profiles": {"quick": {"time": vec![[1; 4]; 4]}}});
    let gap = json!({"gaps": [{"first": "a", "then": "b", "min": 1}, {"first": "b", "then": "a"}]});
    for (visit, vehicle, keys) in [
        (json!({"window": [0, 5], "max_late": 5}), none(), none()),
        (json!({"window": [0, 5], "prize": 1}), none(), none()),
        (early(), json!({"open_start": true}), none()),
        (early(), json!({"profile": "quick"}), quick),
        (none(), json!({"shift": [0, 15], "max_overtime": 5}), none()),
        (none(), json!({"shift": [0, 10], "max_distance": 10, "open_end": true}), none()),
        (json!({"window": [90, 95]}), json!({"max_duration": 20}), none()),
        (json!({"window": [30, 50]}), json!({"shifts": [[0, 30], [60, 99]]}), none()),
        (json!({"prize": 1}), none(), gap),
        (json!({"prize": 1}), none(), json!({"different_vehicles": [["a", "b"]]})),
    ] {
        assert_eq!(reason(visit, vehicle, keys), None);
    }
}

#[test]
fn brute_force_refutes_no_diagnosis() {
    let (mut proved, mut spared) = (0, 0);
    for seed in 0..2_000 {
        let day = tiny(some_features(seed), seed);
        let diagnosis = diagnose(&day);
        if day.visits.len() > 4 || diagnosis == Default::default() {
            continue;
        }
        let hopeless =
            || diagnosis.impossible().iter().filter(|(_, cause)| !cause.contains("gaps"));
        let serves_one = |plan: &&_| {
            hopeless().any(|it| syncroute_model::Plan::served(plan).any(|visit| visit == it.0))
        };
        if day.visits.len() == 3 {
            let is_refuted =
                plans(&day).iter().filter(serves_one).any(|it| check(&day, it).is_feasible());
            assert!(!is_refuted, "seed {seed}: {diagnosis:?}");
        }
        let best = optimum(&day);
        assert!(hopeless().all(|it| best.starts[it.0].is_none()), "seed {seed}: {diagnosis:?}");
        assert!(!(diagnosis.is_infeasible() && best.is_complete()), "seed {seed}: {diagnosis:?}");
        *if diagnosis.is_infeasible() { &mut proved } else { &mut spared } += 1;
    }
    assert!(proved > 100 && spared > 5, "{proved} and {spared}");
}
