//! Wrong and contradictory rules are refused with their place and cause.

use serde_json::{Value, json};
use syncroute_model::{Objective, read_problem};

use crate::support::{assert_says, file, options, problem, refusal};

/// Visits "a", "b" and "c", and a van. The keys go to "a", to the van and to the file.
fn day(visit: Value, vehicle: Value, keys: Value) -> Value {
    let mut day = file(keys);
    day["visits"] = ["a", "b", "c"].map(|id| json!({"id": id, "location": "10"})).into();
    for (list, keys) in [("visits", visit), ("vehicles", vehicle)] {
        day[list][0].as_object_mut().unwrap().extend(keys.as_object().unwrap().clone());
    }
    day
}

#[track_caller]
fn assert_refused(day: Value, words: &[&str]) {
    let refusal = refusal(&day.to_string());
    assert_says(&refusal, words);
    assert_eq!(refusal.lines().count(), 1, "{refusal}");
}

#[test]
fn a_visits_faults_are_named() {
    for (keys, words) in [
        (json!({"windows": [[0, 10], [5, 20]]}), ["visits[0].windows", "overlap"]),
        (json!({"windows": [[0, null], [5, 20]]}), ["visits[0].windows", "\"a\""]),
        (json!({"windows": [[0, 5], [30, 20]]}), ["visits[0].windows", "opens at 30"]),
        (json!({"windows": []}), ["visits[0].windows", "empty"]),
        (json!({"window": [0, 1], "windows": [[2, 3]]}), ["visits[0].window", "not both"]),
        (json!({"max_late": null}), ["visits[0].max_late", "weight on lateness"]),
        (json!({"max_late": -1}), ["visits[0].max_late", "negative"]),
        (json!({"priority": 0}), ["visits[0].priority", "is 1"]),
        (json!({"priority": 1.5}), ["visits[0].priority", "whole"]),
        (json!({"priority": 5e9}), ["visits[0].priority", "too large"]),
        (json!({"prize": 1e13}), ["visits[0].prize", "too large"]),
        (json!({"barred": ["vna"]}), ["visits[0].barred[0]", "no vehicle"]),
        (json!({"barred": ["van", "van"]}), ["visits[0].barred", "twice"]),
        (json!({"planned_vehicle": "x"}), ["visits[0].planned_vehicle", "no vehicle"]),
        (json!({"collect": {"kg": -1}}), ["visits[0].collect", "\"kg\": -1 is negative"]),
        (json!({"demand": "heavy"}), ["visits[0].demand", "expected a number"]),
    ] {
        assert_refused(day(keys, json!({}), json!({})), &words);
    }
}

#[test]
fn a_vehicles_faults_are_named() {
    let pause = |duration: u32, open: u32, close: u32| json!({"duration": duration, "window": [open, close]});
    for (keys, words) in [
        (json!({"shifts": [[0, 10], [5, 20]]}), ["vehicles[0].shifts", "overlap"]),
        (json!({"shifts": [[0, 10], [30, 20], [40, 50]]}), ["vehicles[0].shifts", "ends before"]),
        (json!({"breaks": [{"duration": 5}]}), ["vehicles[0].breaks[0].window", "required"]),
        (
            json!({"shift": [0, 100], "breaks": [pause(5, 0, 9), pause(30, 80, 90)]}),
            ["breaks[1]", "back by 100"],
        ),
        (
            json!({"max_duration": 20, "breaks": [pause(30, 5, 9)]}),
            ["breaks[0]", "max_duration is 20"],
        ),
        (
            json!({"breaks": [pause(30, 20, 25), pause(30, 10, 20)]}),
            ["breaks", "cannot all be taken"],
        ),
        (
            json!({"shifts": [[0, 10], [50, 90]], "breaks": [pause(5, 20, 30)]}),
            ["breaks", "ends at 50"],
        ),
        (json!({"breaks": vec![pause(0, 0, 9); 17]}), ["breaks", "the limit is 16"]),
        (json!({"max_visits": 2.5}), ["vehicles[0].max_visits", "whole"]),
        (json!({"distance_cost": -1}), ["vehicles[0].distance_cost", "negative"]),
        (json!({"profile": "foot"}), ["vehicles[0].profile", "no profile"]),
    ] {
        assert_refused(day(json!({}), keys, json!({})), &words);
    }
    // Lunch may be stated for everyone, though some have gone home by then.
    let early = json!({"shift": [0, 100], "breaks": [pause(30, 90, 150), pause(30, 200, 260)]});
    assert_eq!(problem(day(json!({}), early, json!({}))).vehicles[0].breaks.len(), 2);
}

#[test]
fn ties_that_contradict_each_other_are_named() {
    let (ab, shipment) = (json!([["a", "b"]]), json!([{"pickup": "a", "delivery": "b"}]));
    let twice = json!([{"pickup": "a", "delivery": "b"}, {"pickup": "c", "delivery": "a"}]);
    for (keys, words) in [
        (json!({"same_vehicle": ab, "together": ab}), ["together[0]", "same_vehicle[0]"]),
        (
            json!({"same_vehicle": ab, "different_vehicles": ab}),
            ["different_vehicles[0]", "same_vehicle[0]"],
        ),
        (json!({"shipments": shipment, "together": ab}), ["together[0]", "shipments[0]"]),
        (
            json!({"shipments": shipment, "different_vehicles": ab}),
            ["different_vehicles[0]", "shipments[0]"],
        ),
        (
            json!({"shipments": shipment, "same_vehicle": [["b", "c"]], "together": [["a", "c"]]}),
            ["together[0]", "overlap"],
        ),
        (json!({"shipments": twice}), ["shipments[1]", "also in shipments[0]"]),
        (json!({"shipments": [{"pickup": "a", "delivery": "a"}]}), ["shipments[0]", "twice"]),
        (json!({"same_vehicle": [["a"]]}), ["same_vehicle[0]", "two or more"]),
        (json!({"profiles": {"foot": {"speed": 5}}}), ["profiles.foot", "lat and lon"]),
        (json!({"profiles": {"foot": {"time": [[0]]}}}), ["profiles.foot.time", "1 rows for 4"]),
    ] {
        assert_refused(day(json!({}), json!({}), keys), &words);
    }
}

#[test]
fn loads_have_names_that_vehicles_have() {
    let kg = || json!({"capacity": {"kg": 9}});
    let words = ["visits[0].demand", "no vehicle has a capacity for \"kgs\"", "carry \"kg\""];
    assert_refused(day(json!({"demand": {"kgs": 1}}), kg(), json!({})), &words);
    let shipped = json!({"shipments": [{"pickup": "a", "delivery": "b", "load": {"crates": 1}}]});
    assert_refused(day(json!({}), kg(), shipped), &["shipments[0].load", "\"crates\""]);
    assert_refused(day(json!({"demand": 3}), kg(), json!({})), &["visits[0].demand", "have names"]);
    let named = json!({"demand": {"kg": 3}});
    assert_refused(
        day(named, json!({"capacity": 9}), json!({})),
        &["vehicles[0].capacity", "have names"],
    );
    let many: serde_json::Map<_, _> = (0..17).map(|it| (it.to_string(), json!(1))).collect();
    assert_refused(
        day(json!({"demand": many}), json!({}), json!({})),
        &["kinds of load; the limit is 16"],
    );
}

#[test]
fn options_cannot_make_a_rule_senseless() {
    let keys = json!({"objective": {"lateness": 1}});
    let text =
        day(json!({"max_late": null}), json!({"capacity": {"kg": 1, "l": 1}}), keys).to_string();
    let refusal = |options| read_problem(text.as_bytes(), &options).unwrap_err().to_string();
    let words = ["visits[0].max_late", "weight on lateness"];
    assert_says(&refusal(options(|it| it.objective = Some(Objective::FLEET))), &words);
    assert_says(&refusal(options(|it| it.capacity = Some(5.0))), &["--capacity needs one kind"]);
}

#[test]
fn there_may_be_a_hundred_priorities() {
    let day = |count: u32| {
        let visit = |it: u32| json!({"id": it.to_string(), "location": "0", "priority": (it > 0).then_some(it)});
        json!({"visits": (0..=count).map(visit).collect::<Vec<_>>()})
    };
    assert_eq!(problem(day(100)).priority_ranks()[..2], [100, 0]);
    assert_refused(file(day(101)), &["too many different priorities"]);
}
