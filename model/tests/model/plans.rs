//! Plan files.

use serde_json::json;
use syncroute_model::{Diagnosis, Problem, Report, ViolationKind, check, read_plan, write_routes};

use crate::support::{assert_says, kinds, problem, verdict};
use crate::tiny;

fn numbered() -> Problem {
    let visits = ["1", "2", "3"].map(|id| json!({"id": id, "location": "10"}));
    problem(json!({"vehicles": [{"id": "van", "start": "0", "count": 2}], "visits": visits}))
}

#[test]
fn plans_with_awkward_ids_survive_both_formats() {
    for seed in 0..200 {
        let problem = tiny::problem(seed, 4);
        for plan in tiny::plans(&problem).iter().step_by(23) {
            let original = check(&problem, plan);
            let report = Report::new(&problem, &original, &Diagnosis::default());
            assert_eq!(
                verdict(&problem, &write_routes(&problem, &report)),
                original,
                "seed {seed}"
            );
            let reread = verdict(&problem, &serde_json::to_string(&report).unwrap());
            assert_eq!(
                (&reread.plan, &reread.starts, reread.is_sound()),
                (plan, &original.starts, original.is_sound())
            );
        }
    }
}

#[test]
fn the_usual_layouts_give_one_plan() {
    let problem = numbered();
    let expected = verdict(&problem, "Route #1: 3 1\nRoute #2: 2\nCost 40\n");
    assert!(expected.is_complete());
    for text in [
        &b"Instance name : x\r\nAuthors : B\xb3ocho\r\nDate : 1.2.2003 11:15\r\nSolution\r\nRoute  1 : 3 1 \r\nRoute 2:\t2"[..],
        b"Routes: 2\nroute 1: 0 003 01 0\nROUTE 2: 0 2 0",
        br#"{"routes": [{"visits": [3, "1"]}, {"vehicle": "van", "visits": [{"id": "2"}]}]}"#,
    ] {
        assert_eq!(read_plan(text, &problem).unwrap().check(&problem), expected);
    }
}

#[test]
fn stated_starts_are_checked_and_stated_figures_are_not_believed() {
    let plan = json!({"distance": 1, "routes": [{"visits": [{"id": "1", "start": 9}, "2", "3"]}]});
    let verdict = verdict(&numbered(), &plan.to_string());
    assert_eq!((kinds(&verdict), verdict.cost.distance), (vec![ViolationKind::Travel], 20.0));
}

#[test]
fn what_is_not_a_plan_is_refused() {
    for (text, words) in [
        ("", "empty"),
        ("hello", "not a plan"),
        (r#"{"version": 1, "visits": []}"#, "no \"routes\""),
        (r#"{"routes": [{"visits": [{"id": "1", "start": 1e300}]}]}"#, "too large"),
        ("TYPE : TOUR\nTOUR_SECTION\n1\n-1", "line 2: LKH"),
        ("Route 1: 1\n2 3", "line 2: these numbers"),
        ("Route 1 2 3", "line 1: expected"),
        ("Route 1: \"open", "line 1: expected"),
    ] {
        assert_says(&read_plan(text.as_bytes(), &numbered()).unwrap_err().to_string(), &[words]);
    }
    let mixed =
        problem(json!({"vehicles": [{"id": "a", "start": "0"}, {"id": "b", "start": "0"}]}));
    assert_says(&read_plan(b"Route 1: x", &mixed).unwrap_err().to_string(), &["names no vehicle"]);
}
