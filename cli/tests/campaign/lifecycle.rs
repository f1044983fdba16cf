//! Estimating, extending, changing, cancelling and deleting a campaign.

use serde_json::{Value, json};

use super::fixtures::{LOCAL, coordinator, generate, rows, star, until};
use crate::support::Folder;

fn campaign(seeds: &str, options: &str) -> String {
    format!(
        "name = 'night'\ninstances = ['p*.json']\nseeds = {seeds}\n[[config]]\nname = 'a'\n{options}\n"
    )
}

fn changes(answer: &Value) -> Value {
    json!([answer["added"], answer["kept"], answer["repeated"], answer["replaced"]])
}

#[test]
fn a_dry_run_estimates_core_hours_and_leaves_no_trace() {
    let options = "time = '10m'\nthreads = 2\n[[config]]\nname = 'default'\n\
        [[config]]\nname = 'work'\niterations = 10\nseeds = [7]";
    let folder = Folder::with(&[("night.toml", &campaign("[1, 2, 3]", options))]);
    generate(&folder, 2, 10);
    let answer = folder.run(&format!("campaign run night.toml --dry-run --json {LOCAL}")).json(0);
    assert_eq!((&answer["runs"], &answer["untimed"]), (&json!(14), &json!(2)));
    assert_eq!(answer["core_hours"], 6.0 * (2.0 * 600.0 + 60.0) / 3600.0);
    assert!(!folder.0.path().join("data").exists());

    let (_coordinator, place) = coordinator(&folder);
    let run = folder.run(&format!("campaign run night.toml --dry-run {place}"));
    run.assert_says(0, &["14 would be queued", "2.10 core-hours", "2 runs with no time limit"]);
    folder.run(&format!("campaign status night {place}")).assert_says(2, &["night"]);
}

#[test]
fn running_again_does_only_what_was_added_and_never_mixes_settings() {
    let folder = Folder::with(&[("night.toml", &campaign("[1]", "iterations = 300"))]);
    generate(&folder, 2, 20);
    let run = |more: &str| folder.run(&format!("campaign run night.toml --json {LOCAL}{more}"));
    assert_eq!(changes(&run("").json(0)), json!([2, 0, 0, 0]));
    let first = rows(&folder, LOCAL);

    folder.write("night.toml", campaign("[1, 2]", "iterations = 300"));
    assert_eq!(changes(&run(" --dry-run").json(0)), json!([2, 2, 0, 0]));
    assert_eq!(changes(&run("").json(0)), json!([2, 2, 0, 0]));
    let second = rows(&folder, LOCAL);
    assert_eq!([&second[0], &second[2]], [&first[0], &first[1]]);
    let alone = folder.run("solve p2.json --iterations 300 --threads 1 --seed 2 --json").json(0);
    assert_eq!(second[3]["distance"].parse::<f64>().unwrap(), alone["distance"]);

    folder.write("night.toml", campaign("[1, 2]", "iterations = 400"));
    run("").assert_says(2, &["4 runs", "config \"a\"", "--replace"]);
    assert_eq!(rows(&folder, LOCAL), second);
    assert_eq!(changes(&run(" --replace").json(0)), json!([0, 0, 0, 4]));

    folder.write("p1.json", star(2, 1.0));
    run("").assert_says(2, &["2 runs", "on \"p1\"\n"]);
}

#[test]
fn cancelled_runs_are_queued_again_and_an_ended_campaign_can_be_deleted() {
    let folder = Folder::with(&[("night.toml", &campaign("[1, 2]", "iterations = 100"))]);
    generate(&folder, 1, 10);
    let (_coordinator, place) = coordinator(&folder);
    let run = |command: &str| folder.run(&format!("campaign {command} {place}"));
    run("run night.toml").assert_says(0, &["2 queued", "no worker"]);
    run("report night").assert_says(0, &["0 of 2 runs done, 2 queued"]);
    run("delete night").assert_says(2, &["night"]);
    run("cancel night").assert_says(0, &["cancelled", "2 cancelled"]);

    let _worker = folder.start(&format!("worker --threads 1 {place}"));
    let answer = run("run night.toml --wait --json").json(0);
    assert_eq!((changes(&answer), &answer["status"]["done"]), (json!([0, 0, 2, 0]), &json!(2)));
    run("list").assert_says(0, &["night: done; 2 of 2 runs done"]);
    assert_eq!(run("delete night --json").json(0)["deleted"], 2);
    assert_eq!(run("list --json").json(0), json!({ "campaigns": [] }));
}

#[test]
fn a_run_never_starts_with_fewer_slots_than_it_states() {
    let options = "iterations = 100\nthreads = 3\n[[config]]\nname = 'narrow'\niterations = 100";
    let folder = Folder::with(&[("night.toml", &campaign("[1]", options))]);
    generate(&folder, 1, 10);
    let local = folder.run(&format!("campaign run night.toml --threads 2 {LOCAL}"));
    local.assert_says(2, &["--threads is 2", "threads = 3"]);

    let (_coordinator, place) = coordinator(&folder);
    let _worker = folder.start(&format!("worker --threads 2 {place}"));
    folder.run(&format!("campaign run night.toml {place}")).assert_says(0, &["2 queued"]);
    assert_eq!(until(&folder, &place, |status| status["done"] == 1)["queued"], 1);
    let status = folder.run(&format!("campaign status night {place}"));
    status.assert_says(0, &["1 run cannot start on only 2 slots"]);
}

#[test]
fn a_run_without_a_plan_does_not_stop_the_rest() {
    let folder = Folder::with(&[("night.toml", &campaign("[1]", "iterations = 100"))]);
    folder.write("p1.json", star(10, 1.0));
    folder.write("p2.json", star(2, 1.0));
    let run = folder.run(&format!("campaign run night.toml {LOCAL}"));
    run.assert_says(1, &["2 of 2 runs done", "proved infeasible"]);
    let rows = rows(&folder, LOCAL);
    let cells = |row: usize| ["instance", "vehicles", "distance"].map(|column| &rows[row][column]);
    assert_eq!([cells(0), cells(1)], [["p2", "2", "4.0"], ["p1", "", ""]]);
    assert_eq!(rows[1]["status"], "infeasible");
}

#[test]
fn a_folder_that_holds_no_campaigns_is_refused_and_not_made() {
    let folder = Folder::with(&[]);
    for command in ["status night", "report night", "cancel night", "delete night", "list"] {
        folder.run(&format!("campaign {command} --data typo")).assert_says(2, &["typo"]);
        assert!(!folder.0.path().join("typo").exists(), "{command}");
    }
}
