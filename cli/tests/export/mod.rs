//! `syncroute export`, with HiGHS reading its files back.

use crate::support::Folder;
use serde_json::json;
use syncroute_lp::{LpError, optimum_of_file};

/// Visits at +10, −10 and +10, fixed at times 10, 30 and 50.
fn zigzag() -> serde_json::Value {
    let visit = |id, place, time| json!({"id": id, "location": place, "window": [time, time]});
    json!({
        "version": 1,
        "name": "zig\nENDATA",
        "locations": [
            {"id": "depot", "x": 0, "y": 0},
            {"id": "east", "x": 10, "y": 0},
            {"id": "west", "x": -10, "y": 0},
        ],
        "vehicles": [{"id": "van", "count": 2, "start": "depot"}],
        "visits": [visit("a\nROWS", "east", 10), visit("b", "west", 30), visit("c", "east", 50)],
    })
}

fn optimum(folder: &Folder) -> Result<f64, LpError> {
    optimum_of_file(&folder.0.path().join("model.mps")).map(f64::round)
}

#[test]
fn both_models_have_the_known_optimum() {
    let folder = Folder::with(&[("zigzag.json", &zigzag().to_string())]);
    for model in ["mip", "mip-classic"] {
        let command = format!("export zigzag.json --model {model} --out model.mps");
        folder.run(&command).assert_says(0, &["Wrote model.mps", "columns", "rows"]);
        assert_eq!(optimum(&folder), Ok(40.0));
        let fleet = folder.run(&format!("{command} --objective fleet --cuts off --json")).json(0);
        assert_eq!(fleet["model"], model);
        assert_eq!(optimum(&folder), Ok(fleet["vehicle_cost"].as_f64().unwrap() + 60.0));
    }
    assert!(folder.read("model.mps").contains("\n* visit 0 is \"a\\nROWS\"\n"));
}

#[test]
fn a_problem_with_no_plan_gives_a_program_with_no_solution() {
    let mut problem = zigzag();
    problem["visits"][0]["window"] = json!([0, 5]);
    let folder = Folder::with(&[("late.json", &problem.to_string())]);
    let run = folder.run("export late.json --out model.mps");
    assert!(run.code == 0 && run.stderr.contains("no plan serves every visit"), "{}", run.stderr);
    assert_eq!(optimum(&folder), Err(LpError::Infeasible));
}

#[test]
fn what_cannot_be_exported_is_refused_and_leaves_no_file() {
    let mut large = zigzag();
    large["vehicles"][0]["count"] = json!(200);
    large["visits"] =
        (0..300).map(|id| json!({"id": id.to_string(), "location": "east"})).collect();
    let folder =
        Folder::with(&[("zigzag.json", &zigzag().to_string()), ("large.json", &large.to_string())]);
    for (arguments, parts) in [
        ("zigzag.json --model cp --out model.mps", ["cp", "mip-classic"]),
        ("zigzag.json --out model.lp", ["model.lp", "must end in .mps"]),
        ("zigzag.json --out zigzag.json", ["zigzag.json", "it is the problem file"]),
        ("zigzag.json --out nowhere/model.mps", ["nowhere", "no directory"]),
        ("large.json --model mip-classic --out model.mps", ["300 visits", "GiB of memory"]),
    ] {
        folder.run(&format!("export {arguments}")).assert_says(2, &parts);
    }
    assert!(!folder.0.path().join("model.mps").exists());
}
