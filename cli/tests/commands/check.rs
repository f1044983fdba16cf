use serde_json::json;

use crate::support::{Folder, HOME_CARE, SOLOMON};

const HOME_CARE_PLAN: &str = "\
Route #1 (nurse): orchard-insulin orchard-breakfast station-pills-1 quay-dressing station-pills-2
Route #2 (early-hoist): mill-rise weir-shopping chapel-bath-help
Route #3 (early-aide): mill-rise-help quay-wash mill-lunch
Route #4 (late-hoist): chapel-bath
";

#[test]
fn a_right_plan_is_priced_under_the_options_given() {
    let folder = Folder::with(&[("p.txt", SOLOMON), ("one.sol", "Route #1: 1")]);
    let result = folder.run("check p.txt one.sol --customers 1 --rounding dimacs --json").json(0);
    assert_eq!((&result["status"], &result["rounding"]), (&json!("feasible"), &json!("dimacs")));
    assert_eq!((&result["distance"], &result["violations"]), (&json!(2.8), &json!([])));
    let result =
        folder.run("check p.txt one.sol --customers 1 --objective balance=2 --json").json(0);
    assert_eq!(result["objective"], 18.0);
}

#[test]
fn a_wrong_plan_exits_1_with_every_violation() {
    let folder = Folder::with(&[("p.txt", SOLOMON), ("bad.sol", "Route #1: 2 77")]);
    folder
        .run("check p.txt bad.sol --capacity 12")
        .assert_says(1, &["\"77\"", "carries 15", "Unserved"]);
    let result = folder.run("check p.txt bad.sol --capacity 12 --json").json(1);
    let kinds: Vec<_> =
        result["violations"].as_array().unwrap().iter().map(|found| &found["kind"]).collect();
    assert_eq!(kinds, ["unknown", "capacity", "unserved"]);
}

#[test]
fn unreadable_input_exits_2_with_the_file_and_line() {
    let broken = SOLOMON.replace("15", "x");
    let folder =
        Folder::with(&[("p.txt", SOLOMON), ("broken.txt", &broken), ("ok.sol", "Route #1: 1 2")]);
    folder.run("check broken.txt ok.sol --json").assert_says(2, &["broken.txt: line 8: demand"]);
    folder.run("check p.txt p.txt").assert_says(2, &["p.txt: this is not a plan"]);
    folder.run("check ok.sol p.txt").assert_says(2, &["ok.sol: this is a route file"]);
    folder.run("check p.txt gone.sol").assert_says(2, &["cannot read gone.sol"]);
    folder.run("check p.txt ok.sol --vehicles 0").assert_says(2, &["no vehicles"]);
}

#[test]
fn the_schedule_shows_starts_places_and_partners() {
    let folder = Folder::with(&[("p.json", HOME_CARE), ("plan.sol", HOME_CARE_PLAN)]);
    let run = folder.run("check p.json plan.sol");
    run.assert_says(0, &["wednesday: feasible", "nurse: 5 visits, leaves nurse-home"]);
    let row = run.stdout.lines().find(|row| row.contains(" mill-rise ")).unwrap();
    let row = row.split_whitespace().collect::<Vec<_>>().join(" ");
    assert_eq!(row, "450 490 - mill-rise 3 Mill Lane early-aide (mill-rise-help)");
}

#[test]
fn a_saved_plan_checks_the_same_in_both_formats() {
    let folder = Folder::with(&[("p.json", HOME_CARE), ("plan.sol", HOME_CARE_PLAN)]);
    let original = folder.run("check p.json plan.sol --json --out a.json").json(0);
    assert_eq!(folder.run("check p.json a.json --json --out b.sol").json(0), original);
    assert_eq!(folder.run("check p.json b.sol --json").json(0), original);
    for (out, words) in
        [("a.txt", ".json"), ("no/a.json", "no directory"), ("./p.json", "problem file")]
    {
        folder.run(&format!("check p.json plan.sol --out {out}")).assert_says(2, &[words]);
    }
    assert_eq!(folder.read("p.json"), HOME_CARE);
}

#[test]
fn a_result_made_under_another_rounding_gets_a_warning() {
    let folder = Folder::with(&[("p.txt", SOLOMON), ("ok.sol", "Route #1: 1 2")]);
    folder.run("check p.txt ok.sol --rounding nearest --out r.json").assert_says(0, &[]);
    assert!(folder.run("check p.txt r.json").stderr.contains("--rounding nearest"));
}

#[test]
fn names_cannot_control_the_terminal() {
    let problem = HOME_CARE.replace("wednesday", r"\u001b[2J").replace("Mill Lane", r"\u0007\r");
    let folder = Folder::with(&[("p.json", &problem), ("plan.sol", HOME_CARE_PLAN)]);
    let run = folder.run("check p.json plan.sol");
    run.assert_says(0, &[r"\u{1b}[2J"]);
    assert!(!run.stdout.contains(|c: char| c.is_control() && c != '\n'));
}
