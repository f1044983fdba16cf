//! The result file.

use serde_json::json;
use syncroute_model::{FleetBound, Problem, Report, Status, Witness, diagnose};

use crate::support::{assert_says, problem, verdict};

fn report(problem: &Problem, plan: &str) -> Report {
    Report::new(problem, &verdict(problem, plan), &diagnose(problem))
}

#[test]
fn a_timetable_has_waits_and_partners() {
    let problem = problem(json!({
        "vehicles": [{"id": "early", "start": "0"}, {"id": "late", "start": "0", "shift": [30, null]}],
        "visits": [{"id": "a", "location": "10"}, {"id": "b", "location": "10"}, {"id": "c", "location": "10", "duration": 5}],
        "together": [["a", "b"]],
    }));
    let report = report(&problem, "Route 1 (early): c a\nRoute 2 (late): b");
    let json = serde_json::to_value(&report).unwrap();
    assert_eq!(
        (&json["status"], &json["vehicles"], &json["distance"]),
        (&json!("feasible"), &json!(2), &json!(40.0))
    );
    assert_eq!(json["bounds"], json!({"vehicles": null, "objective": null}));
    assert_eq!(
        json["routes"][0]["visits"][1],
        json!({
            "id": "a", "location": "10", "arrival": 15.0, "wait": 25.0, "start": 40.0, "end": 40.0,
            "partners": [{"id": "b", "vehicle": "late", "route": 1}],
        })
    );
    assert_eq!(serde_json::from_value::<Report>(json).unwrap(), report);
}

#[test]
fn a_visit_left_out_gets_the_reason_that_holds_in_this_plan() {
    let problem = problem(json!({
        "vehicles": [{"id": "nurse", "start": "0", "capacity": 5, "skills": ["shot"]}],
        "visits": [
            {"id": "served", "location": "10", "demand": 3, "duration": 50, "window": [10, 10]},
            {"id": "heavy", "location": "10", "demand": 3},
            {"id": "clash", "location": "-10", "window": [20, 30], "skills": ["shot"]},
            {"id": "tied", "location": "10"},
            {"id": "forgotten", "location": "10"},
        ],
        "gaps": [{"first": "served", "then": "tied", "min": 1, "max": 10}],
    }));
    let report = report(&problem, "Route 1: served");
    assert_eq!((report.status, report.unserved.len()), (Status::Unknown, 4));
    for (visit, words) in report.unserved.iter().zip([
        "too full",
        "\"shot\" is busy",
        "gap to \"served\"",
        "has time",
    ]) {
        assert_says(&visit.reason, &[words]);
    }
}

#[test]
fn only_a_bound_above_the_fleet_makes_a_problem_infeasible() {
    let problem = problem(json!({
        "vehicles": [{"id": "van", "start": "0", "capacity": 5}],
        "visits": [{"id": "a", "location": "10", "demand": 3}, {"id": "b", "location": "10", "demand": 3}],
    }));
    let mut witness = Witness::new("No two of these share a vehicle.");
    witness.visits = vec![0, 1];
    let mut bound = FleetBound { vehicles: 1, method: "clique".into(), witness };
    let mut report = report(&problem, "Route 1: a");
    report.set_fleet_bound(&problem, &bound);
    assert_eq!((report.status, report.bounds.vehicles), (Status::Unknown, Some(1)));
    bound.vehicles = 2;
    report.set_fleet_bound(&problem, &bound);
    assert_eq!(report.status, Status::Infeasible);
    assert_says(&report.reason.unwrap(), &["No two of these"]);
    assert_says(&report.unserved[0].reason, &["too full", "No two of these"]);
    assert_eq!(report.bounds.vehicles_witness.unwrap().visits, ["a", "b"]);
}
