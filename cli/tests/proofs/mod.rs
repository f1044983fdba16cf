//! Exact methods and objective bounds, through the binary.

mod certificates;

use std::time::Duration;

use nix::sys::signal::Signal;
use serde_json::{Value, json};

use crate::support::{DELIVERIES, Folder, HOME_CARE};

const MODELS: [&str; 4] = ["mip", "mip-classic", "cp", "partition"];

/// On a line, visits at +10, -10 and +10 are fixed at times 10, 30 and 50.
fn zigzag() -> Folder {
    let visit = |id, place, time| json!({"id": id, "location": place, "window": [time, time]});
    let place = |id, x| json!({"id": id, "x": x, "y": 0});
    let problem = json!({
        "version": 1,
        "locations": [place("depot", 0), place("east", 10), place("west", -10)],
        "vehicles": [{"id": "van", "count": 3, "start": "depot"}],
        "visits": [visit("a", "east", 10), visit("b", "west", 30), visit("c", "east", 50)],
    });
    Folder::with(&[("line.json", &problem.to_string())])
}

#[test]
fn every_model_proves_the_known_optimum() {
    let folder = zigzag();
    for method in MODELS.into_iter().chain(["auto"]) {
        for (objective, vehicles, distance) in [("distance", 2, 40.0), ("fleet", 1, 60.0)] {
            let options = format!("--method {method} --objective {objective} --time 5m --json");
            let result = folder.run(&format!("solve line.json {options}")).json(0);
            assert_eq!(
                json!([
                    result["status"],
                    result["stopped"],
                    result["vehicles"],
                    result["distance"]
                ]),
                json!(["optimal", "proved", vehicles, distance]),
                "{options}"
            );
            assert_eq!(result["bounds"]["gap"], 0.0, "{options}");
        }
    }
}

/// The quick bound is all but exact here, and above what a model proves less its margin.
#[test]
fn a_proof_is_not_lost_beside_a_tight_quick_bound() {
    let place = |x: i32| json!({"id": x.to_string(), "x": x, "y": x.min(1)});
    let visit = |x: i32| json!({"id": x.to_string(), "location": x.to_string(), "demand": 1});
    let problem = json!({
        "version": 1,
        "locations": (0..=6).map(place).collect::<Vec<_>>(),
        "vehicles": [{"id": "van", "count": 6, "start": "0", "capacity": 1}],
        "visits": (1..=6).map(visit).collect::<Vec<_>>(),
    });
    let folder = Folder::with(&[("star.json", &problem.to_string())]);
    for method in MODELS.into_iter().chain(["auto"]) {
        let result = folder.run(&format!("solve star.json --method {method} --json")).json(0);
        assert_eq!(
            json!([result["status"], result["stopped"]]),
            json!(["optimal", "proved"]),
            "{method}"
        );
    }
}

#[test]
fn a_job_stops_at_the_gap_that_it_is_given() {
    let folder = Folder::with(&[("vans.json", DELIVERIES)]);
    let result =
        folder.run("solve vans.json --objective distance --gap 99% --time 5m --json").json(0);
    assert_eq!(json!([result["status"], result["stopped"]]), json!(["feasible", "proved"]));
    let number = |value: &Value| value.as_f64().unwrap();
    let (objective, bounds) = (number(&result["objective"]), &result["bounds"]);
    assert_eq!(number(&bounds["gap"]), (objective - number(&bounds["objective"])) / objective);
    assert!(number(&bounds["gap"]) <= 0.99);
    for gap in ["1", "-1%", "101%", "NaN", "wide"] {
        folder
            .run(&format!("solve vans.json --gap {gap}"))
            .assert_says(2, &["--gap", "percentage"]);
    }
}

#[test]
fn a_budget_of_work_gives_the_same_plan_each_time() {
    let folder = Folder::with(&[("care.json", HOME_CARE)]);
    for method in MODELS {
        let options = "--objective distance --iterations 50 --threads 2 --json";
        let command = format!("solve care.json --method {method} {options}");
        assert_eq!(folder.run(&command).json(0)["routes"], folder.run(&command).json(0)["routes"]);
    }
}

#[test]
fn a_mip_workers_first_incumbent_is_another_workers_plan() {
    let folder = Folder::with(&[("vans.json", DELIVERIES)]);
    let mut coordinator = folder.start("coordinator --listen 127.0.0.1:0");
    let cluster = format!("--coordinator http://{}", coordinator.wait_for("listening on "));
    let run = |arguments: &str| folder.run(&format!("{arguments} {cluster}"));
    let searcher = folder.start(&format!("worker --threads 1 {cluster}"));
    let job = run("submit vans.json --customers 100 --objective distance --method mip --time 5m");
    let job = job.stdout.split_whitespace().next().unwrap().to_owned();
    while !run(&format!("status {job}")).stdout.contains("closing the gap") {
        assert_ne!(run(&format!("status {job} --json")).json(0)["state"], "done");
        std::thread::sleep(Duration::from_millis(20));
    }
    searcher.signal(Signal::SIGKILL);

    let status = run(&format!("status {job} --json")).json(0);
    let mut history = status["history"].as_array().unwrap().iter();
    let searched = history.rfind(|step| step["method"] != "mip").unwrap();
    assert!(searched["method"] != "insertion", "{searched}");
    let mut prover = folder.start(&format!("worker --threads 1 {cluster}"));
    let incumbent: f64 = prover.wait_for("first incumbent: ").trim().parse().unwrap();
    assert!((incumbent - searched["objective"].as_f64().unwrap()).abs() < 1e-4, "{incumbent}");
}
