//! The home-care benchmark's JSON, and its solutions.

use syncroute_model::{Gap, ViolationKind, read_plan};

use crate::support::{assert_says, kinds, read, refusal, verdict};

pub(crate) const HHCRSP: &str = r#"{"patients": [
 {"id": "p1", "location": [3, 4], "time_window": [9.999999999999998, 12],
  "required_caregivers": [{"service": "wash"}, {"service": "lift", "duration": 4}],
  "synchronization": {"type": "simultaneous"}},
 {"id": "p2", "time_window": [0, 20],
  "required_caregivers": [{"service": "lift", "duration": 2}, {"service": "wash", "duration": 3}],
  "synchronization": {"type": "sequential", "distance": [5, 9]}}],
"services": [{"id": "wash", "default_duration": 10}, {"id": "lift", "default_duration": 1}],
"caregivers": [{"id": "c1", "abilities": ["wash", "lift"]}, {"id": "c2", "abilities": ["lift"]},
 {"id": "c3", "abilities": []}],
"central_offices": [{"id": "d", "location": [0, 0]}],
"distances": [[0, 5, 8], [6, 0, 7], [9, 4, 0]]}"#;

pub(crate) const SOLUTION: &str = r#"{"global_ordering": ["p1", "p2"], "routes": [
 {"caregiver_id": "c1", "locations": [
  {"patient": "p1", "service": "wash", "arrival_time": 10, "departure_time": 20},
  {"patient": "p2", "service": "wash", "arrival_time": 27}]},
 {"caregiver_id": "c2", "locations": [
  {"patient_id": "p1", "service_id": "lift", "arrival_time": 10.0},
  {"patient": "p2", "service": "lift", "arrival_time": 21}]},
 {"caregiver_id": "c3"}]}"#;

#[test]
fn each_service_is_a_visit() {
    let problem = read(HHCRSP);
    let visits: Vec<_> =
        problem.visits.iter().map(|it| (it.id.as_str(), it.duration, it.window.open)).collect();
    assert_eq!(
        visits,
        [
            ("p1/wash", 10.0, 10.0),
            ("p1/lift", 4.0, 10.0),
            ("p2/lift", 2.0, 0.0),
            ("p2/wash", 3.0, 0.0)
        ]
    );
    assert_eq!(problem.together, [[0, 1]]);
    assert_eq!(problem.gaps, [Gap::new(2, 3, 5.0, 9.0)]);
}

#[test]
fn a_solution_costs_a_third_of_its_distance_lateness_and_worst_lateness() {
    let problem = read(HHCRSP);
    for plan in [SOLUTION, "Route #1 (c1): p1/wash p2/wash\nRoute #2 (c2): p1/lift p2/lift"] {
        let verdict = verdict(&problem, plan);
        assert_eq!(verdict.violations, []);
        assert!((verdict.cost.objective - f64::from(2 * 21 + (7 + 1) + 7) / 3.0).abs() < 1e-9);
    }
}

#[test]
fn a_patients_two_services_need_two_carers() {
    let plan = "Route #1 (c1): p1/wash p2/lift p2/wash\nRoute #2 (c2): p1/lift";
    let verdict = verdict(&read(HHCRSP), plan);
    assert_eq!(verdict.violations.len(), 1);
    assert_says(&verdict.violations[0].message, &["p2/lift", "p2/wash"]);
}

#[test]
fn a_start_may_be_a_thousandth_out_and_no_more() {
    let problem = read(HHCRSP);
    assert!(verdict(&problem, &SOLUTION.replace("27", "26.999")).is_complete());
    assert!(verdict(&problem, &SOLUTION.replace("10.0", "10.0004")).is_complete());
    assert_eq!(
        kinds(&verdict(&problem, &SOLUTION.replace("27", "26.998"))),
        [ViolationKind::Travel]
    );
}

#[test]
fn one_service_may_be_needed_twice() {
    let problem = read(&HHCRSP.replace(r#""wash", "duration": 3"#, r#""lift", "duration": 3"#));
    let plan = SOLUTION.replace(r#""wash", "arrival_time": 27"#, r#""lift", "arrival_time": 27"#);
    let verdict = verdict(&problem, &plan);
    assert_eq!((problem.visits[3].id.as_str(), verdict.starts[3]), ("p2/lift/2", Some(27.0)));
    assert!(verdict.is_complete());
}

#[test]
fn damage_is_refused_with_its_line() {
    for (from, to, words) in [
        (r#""p2""#, r#""p1""#, "line 5: patients[1].id: the id \"p1\" is used twice"),
        ("[0, 20]", "[30, 20]", "line 5: patients[1].time_window: it opens at 30"),
        (r#" "time_window": [0, 20],"#, "", "line 5: patients[1].time_window: this key is"),
        (r#", "default_duration": 10"#, "", "line 3: patients[0].required_caregivers[0].duration"),
        (r#""duration": 2"#, r#""duration": -2"#, "line 6: patients[1].required_caregivers[0]"),
        (r#"{"service": "wash"}, "#, "", "line 4: patients[0].synchronization: this needs two"),
        ("simultaneous", "independent", "line 4: patients[0].synchronization.type: unknown"),
        (r#", "distance": [5, 9]"#, "", "line 7: patients[1].synchronization.distance"),
        (r#""c3","#, r#""c3", "working_shift": [0, 9],"#, "line 10: caregivers[2]: unknown key"),
        ("[0, 0]}", r#"[0, 0]}, {"id": "e"}"#, "line 11: central_offices: there must be exactly"),
        ("[6, 0, 7]", "[6, 0]", "line 12: distances[1]: it has 2 values for 3 locations"),
    ] {
        assert!(HHCRSP.contains(from), "{from}");
        assert_says(&refusal(&HHCRSP.replace(from, to)), &[words]);
    }
    for (from, to, words) in [
        ("27", "\"late\"", "line 4: routes[0].locations[1].arrival_time: expected a number"),
        (
            "service_id",
            "task",
            "line 6: routes[1].locations[0]: expected an object with \"service\"",
        ),
        (r#""caregiver_id": "c3""#, "", "line 8: routes[2]: expected an object"),
    ] {
        let error = read_plan(SOLUTION.replace(from, to).as_bytes(), &read(HHCRSP)).unwrap_err();
        assert_says(&error.to_string(), &[words]);
    }
}
