//! Plans that beat a record.

use serde_json::{Value, json};

use super::triangle;
use crate::support::{Folder, HOME_CARE};

const SOLVE: &str = "solve triangle.txt --iterations 200 --threads 1 --records table.csv";
const NAME: &str = "record-triangle-1-12.0000.txt";

#[test]
fn a_new_record_is_flagged_and_saved_in_sintefs_layout() {
    let folder = triangle("problem,vehicles,best\ntriangle.txt,1,12.5\n");
    folder.run(SOLVE).assert_says(0, &["NEW RECORD", "-4.00%", NAME]);
    let saved = folder.read(NAME);
    let keys: Vec<_> = saved.lines().map(|line| line.split(':').next().unwrap().trim()).collect();
    assert_eq!(keys, ["Instance name", "Authors", "Date", "Reference", "Solution", "Route 1"]);
    assert_eq!(folder.run(&format!("check triangle.txt {NAME} --json")).json(0)["distance"], 12.0);
}

#[test]
fn saving_never_overwrites_and_never_repeats() {
    let folder = triangle("problem,vehicles,best\ntriangle.txt,2,5\n");
    folder.write(NAME, "notes");
    for _ in 0..2 {
        let result = folder.run(&format!("{SOLVE} --json")).json(0);
        assert_eq!(result["best_known"]["saved"], "record-triangle-1-12.0000-2.txt");
    }
    assert_eq!(folder.read(NAME), "notes");
}

#[test]
fn a_record_goes_beside_the_result_whatever_its_name() {
    let folder = Folder::with(&[
        ("care.json", HOME_CARE),
        ("table.csv", "instance,problem,best\n../a b,care.json,9999\n"),
    ]);
    std::fs::create_dir(folder.0.path().join("out")).unwrap();
    let solve = "solve care.json --iterations 2000 --records table.csv --out out/plan.json --json";
    let result = folder.run(solve).json(0);
    let saved = result["best_known"]["saved"].as_str().unwrap();
    assert!(saved.starts_with("out/record-___a_b-"), "{saved}");
    let checked = folder.run(&format!("check care.json {saved} --json")).json(0);
    assert_eq!(checked["objective"], result["objective"]);
}

#[test]
fn a_record_must_beat_both_figures_at_their_precision() {
    for (figures, is_record) in
        [("12.5,11.9", false), ("12.5,12.00", false), ("12.0000,12.5", false), ("12.5,12.01", true)]
    {
        let folder =
            triangle(&format!("problem,vehicles,best,published\ntriangle.txt,1,{figures}\n"));
        let result = folder.run(&format!("{SOLVE} --json")).json(0);
        assert_eq!(result["best_known"]["new_record"], is_record, "{figures}");
        assert_eq!(result["best_known"]["gap"]["reached"], true);
        assert_eq!(folder.0.path().join(NAME).exists(), is_record);
    }
}

/// `a` then `b` on one vehicle, and `c` on another with `b`. Both start at 0.1 + 0.2.
fn compared(change: impl Fn(&mut Value)) -> Value {
    let mut problem = json!({
        "version": 1,
        "locations": [{"id": "base"}, {"id": "near"}, {"id": "far"}],
        "travel": {"time": [[0, 0.1, 0.1], [0.1, 0, 0.2], [0.1, 0.2, 0]]},
        "vehicles": [{"id": "van", "count": 2, "start": "base"}],
        "visits": [{"id": "a", "location": "near"}, {"id": "b", "location": "far", "demand": 1}, {"id": "c", "location": "far"}],
        "together": [["b", "c"]],
    });
    change(&mut problem);
    let folder = Folder::with(&[
        ("table.csv", "problem,best\nproblem.json,9\n"),
        ("plan.sol", "Route #1: a b\nRoute #2: c\n"),
    ]);
    folder.write("problem.json", problem);
    folder.run("check problem.json plan.sol --records table.csv --json").json(0)["best_known"]
        .take()
}

#[test]
fn a_plan_that_needs_the_checkers_tolerance_is_no_record() {
    assert_eq!(compared(|_| ())["new_record"], true);
    for (part, key, value, cause) in [
        ("/visits/1", "window", json!([0, 0.29999999]), "visit \"b\" starts"),
        ("/visits/2", "window", json!([0, 0.29999999]), "visit \"c\" starts"),
        ("/vehicles/0", "shift", json!([0, 0.39999999]), "after its shift"),
        ("/vehicles/0", "capacity", json!(0.99999999), "over its capacity"),
        ("/vehicles/0", "max_distance", json!(0.39999999), "longer than its limit"),
        ("/vehicles/0", "max_duration", json!(0.39999999), "limits on duration"),
        ("/vehicles/0", "breaks", json!([{"duration": 1, "window": [8, 9]}]), "with breaks"),
        (
            "",
            "gaps",
            json!([{"first": "a", "then": "b", "max": 0.19999999}]),
            "cannot all be timed",
        ),
    ] {
        let compared = compared(|problem| problem.pointer_mut(part).unwrap()[key] = value.clone());
        assert_eq!(compared["new_record"], false, "{key}");
        assert!(compared["rejected"].as_str().unwrap().contains(cause), "{compared}");
    }
}

#[test]
fn a_record_may_use_the_freedoms_of_its_problem() {
    let compared = compared(|problem| {
        problem["visits"][1]["window"] = json!([0, 0.1]);
        problem["visits"][1]["max_late"] = json!(1);
        problem["vehicles"][0]["shift"] = json!([0, 0.25]);
        problem["vehicles"][0]["max_overtime"] = json!(0.1);
        problem["vehicles"][0]["open_end"] = json!(true);
    });
    assert_eq!(compared["new_record"], true, "{compared}");
}

#[test]
fn rounded_arcs_are_added_exactly() {
    for rounding in ["dimacs", "thousandths"] {
        let compared = compared(|problem| {
            problem["rounding"] = json!(rounding);
            problem["visits"][1]["window"] = json!([0, 0.3]);
            problem["vehicles"][0]["max_duration"] = json!(0.4);
        });
        assert_eq!(compared["new_record"], true, "{compared}");
    }
}
