//! Plan files.

use serde_json::json;
use syncroute_model::{
    Diagnosis, Problem, Report, ViolationKind, check, plain, read_plan, write_routes,
    write_schedule,
};

use crate::benchmarks::VRPLIB;
use crate::support::{assert_says, kinds, problem, read, verdict};
use crate::tiny;

fn numbered() -> Problem {
    let visits = ["1", "2", "3"].map(|id| json!({"id": id, "location": "10"}));
    problem(json!({"vehicles": [{"id": "van", "start": "0", "count": 2}], "visits": visits}))
}

#[test]
fn plans_with_awkward_ids_survive_every_format() {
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
            if original.is_feasible() && !plan.routes.is_empty() {
                assert_eq!(
                    verdict(&problem, &write_schedule(&problem, &report)),
                    original,
                    "seed {seed}"
                );
            }
            let reread = verdict(&problem, &serde_json::to_string(&report).unwrap());
            assert_eq!(
                (&reread.plan, &reread.starts, reread.is_feasible()),
                (plan, &original.starts, original.is_feasible())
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
        ("TYPE : TOUR\nTOUR_SECTION\n1\n-1", "an LKH tour needs"),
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

#[test]
fn a_tour_is_parted_at_the_depot_and_its_copies() {
    let problem = read(VRPLIB);
    let tour = |nodes: &str| format!("TYPE : TOUR\nTOUR_SECTION\n{nodes}\n-1\nEOF");
    assert_eq!(verdict(&problem, &tour("1\n3\n4\n2")), verdict(&problem, "Route 1: 2\nRoute 2: 1"));
    assert_eq!(verdict(&problem, &tour("2 4 1 3")), verdict(&problem, "Route 1: 2 1"));
    let moved = read(&VRPLIB.replace("1 0\n2 10", "1 10\n2 0").replace("1\n-1", "2\n-1"));
    assert_eq!(verdict(&moved, &tour("1 2 3")), verdict(&moved, "Route 1: 2 1"));
    for (text, words) in [
        (tour("1 2 3 90"), "line 3: the tour has node 90, but the problem has 3"),
        (tour("2 3"), "never passes the depot"),
        (tour("1 2 3 -1 1 3 2"), "a second tour"),
        (format!("DIMENSION : 4\n{}", tour("1 2 3")), "line 1: DIMENSION is 4"),
    ] {
        assert_says(&read_plan(text.as_bytes(), &problem).unwrap_err().to_string(), &[words]);
    }
}

#[test]
fn a_schedule_keeps_formulas_as_text() {
    let ids = ["=1+1", "+1", "-1", "@SUM(A1)", "\tx", " =x", "'=x", "'tis", " café "];
    let visits = ids.map(|id| json!({"id": id, "location": "10", "duration": 1}));
    let problem = problem(json!({"vehicles": [{"id": "=van", "start": "0"}], "visits": visits}));
    let priced = verdict(&problem, &json!({"routes": [{"visits": ids}]}).to_string());
    let text = write_schedule(&problem, &Report::new(&problem, &priced, &Diagnosis::default()));
    let mut reader = csv::Reader::from_reader(text.as_bytes());
    let rows: Vec<_> = reader.records().map(Result::unwrap).collect();
    let cells: Vec<_> = rows.iter().map(|row| &row[2]).collect();
    assert_eq!(
        cells,
        ["'=1+1", "'+1", "'-1", "'@SUM(A1)", "'\tx", "' =x", "''=x", "'tis", " café "]
    );
    assert!(rows.iter().all(|row| &row[1] == "'=van") && text.starts_with('\u{feff}'));
    assert_eq!(verdict(&problem, &text), priced);
}

#[test]
fn ids_with_control_characters_are_written_safely_and_read_back() {
    let ids = ["a\r\nb", "a\nb", "\"a\\nb\"", "\u{1b}[2J", "\u{9b}2J\u{202e}", "=\t\r", "\"a\""];
    let visits = ids.map(|id| json!({"id": id, "location": "10"}));
    let problem = problem(json!({"vehicles": [{"id": "v\r1", "start": "0"}], "visits": visits}));
    let plan = json!({"routes": [{"visits": ids}]}).to_string();
    let report = Report::new(&problem, &verdict(&problem, &plan), &Default::default());
    for text in [write_schedule(&problem, &report), write_routes(&problem, &report)] {
        assert!(text.split('\n').all(|line| plain(line) == line), "{text:?}");
        assert_eq!(verdict(&problem, &text).plan, verdict(&problem, &plan).plan);
        assert!(verdict(&problem, &text).is_complete());
    }
}
