//! `solve`: budgets, seeds, starts, signals and files.

use nix::sys::signal::Signal;
use serde_json::{Value, json};

use crate::support::{DELIVERIES, Folder, HOME_CARE};

fn folder() -> Folder {
    Folder::with(&[("deliveries.json", DELIVERIES), ("care.json", HOME_CARE)])
}

/// `visits` on a spiral, served by `kinds` kinds of vehicle with no limits.
fn spiral(visits: usize, kinds: usize) -> Value {
    let location = |n: usize| json!({"id": n.to_string(), "x": n as f64 * (n as f64).cos(), "y": n as f64 * (n as f64).sin()});
    json!({
        "version": 1,
        "locations": (0..=visits).map(location).collect::<Vec<_>>(),
        "vehicles": (0..kinds).map(|n| json!({"id": n.to_string(), "start": "0"})).collect::<Vec<_>>(),
        "visits": (1..=visits).map(|n| json!({"id": n.to_string(), "location": n.to_string()})).collect::<Vec<_>>(),
    })
}

#[test]
fn the_saved_plan_passes_check_at_the_same_price() {
    let folder = folder();
    for (file, out) in [("deliveries.json", "plan.sol"), ("care.json", "plan.json")] {
        let result =
            folder.run(&format!("solve {file} --iterations 5000 --json --out {out}")).json(0);
        let checked = folder.run(&format!("check {file} {out} --json")).json(0);
        assert_eq!(
            (&checked["objective"], &checked["vehicles"]),
            (&result["objective"], &result["vehicles"])
        );
        let history = result["history"].as_array().unwrap();
        let objective = |step: &Value| step["objective"].as_f64().unwrap();
        assert!(history.len() > 1);
        assert!((objective(history.last().unwrap()) - objective(&result)).abs() < 1e-6);
    }
}

#[test]
fn the_same_seed_and_iterations_give_the_same_plan() {
    let folder = folder();
    for job in
        ["deliveries.json --iterations 12000", "deliveries.json --iterations 6 --method sa-ils"]
    {
        let run =
            |seed| folder.run(&format!("solve {job} --threads 3 --json --seed {seed}")).json(0);
        let (first, again, other) = (run(7), run(7), run(8));
        assert_eq!(first["stopped"], "iterations");
        assert_eq!(first["routes"], again["routes"], "{job}");
        assert_ne!(first["routes"], other["routes"], "{job}");
    }
}

#[test]
fn the_result_is_never_worse_than_the_initial_plan() {
    let folder = folder();
    let good =
        folder.run("solve deliveries.json --iterations 40000 --json --out good.json").json(0);
    let same = folder.run("solve deliveries.json --initial good.json --time 0 --json").json(0);
    assert_eq!((&same["distance"], &same["method"]), (&good["distance"], &json!("initial")));
    for method in ["auto", "sa-ils"] {
        let next = folder
            .run(&format!(
                "solve deliveries.json --initial good.json --iterations 4 --json --method {method}"
            ))
            .json(0);
        let figures = |result: &Value| (result["vehicles"].as_u64(), result["distance"].as_f64());
        assert!(figures(&next) <= figures(&good));
    }
}

#[test]
fn a_partial_initial_plan_is_completed_and_a_wrong_one_refused() {
    let folder = folder();
    folder.write("part.sol", "Route #1: 1\n");
    assert_eq!(
        folder.run("solve deliveries.json --initial part.sol --iterations 1 --json").json(0)["unserved"],
        json!([])
    );
    folder.write("twice.sol", "Route #1: 1\nRoute #2: 1\n");
    folder
        .run("solve deliveries.json --initial twice.sol")
        .assert_says(2, &["twice.sol", "served twice"]);
}

#[test]
fn a_signal_prints_and_saves_the_best_plan() {
    for (signal, method) in [(Signal::SIGINT, "auto"), (Signal::SIGTERM, "sa-ils")] {
        let folder = folder();
        let mut solve = folder.start(&format!(
            "solve deliveries.json --time 1h --json --progress --out best.json --method {method}"
        ));
        solve.wait_for("unserved=0");
        solve.signal(signal);
        let result = solve.finish().json(0);
        assert_eq!(result["stopped"], "interrupted");
        assert_eq!(serde_json::from_str::<Value>(&folder.read("best.json")).unwrap(), result);
    }
}

#[test]
fn every_method_ends_by_the_clock_on_one_long_route() {
    let folder = Folder::with(&[("p.json", &spiral(2_000, 1).to_string())]);
    for method in ["auto", "ruin-recreate", "sa-ils"] {
        let run = folder.run(&format!("solve p.json --time 1s --json --method {method}"));
        // On a busy machine the first plan may be unfinished, which is exit 1.
        assert_eq!(run.json(run.code.min(1))["stopped"], "time");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn kinds_of_vehicle_cost_next_to_no_memory() {
    let peak_kilobytes = |kinds| {
        let folder = Folder::with(&[("p.json", &spiral(500, kinds).to_string())]);
        // Under `auto`, the bound on distance may or may not have taken its memory by then.
        let mut solve =
            folder.start("solve p.json --time 1h --threads 2 --progress --method ruin-recreate");
        solve.wait_for("method=ruin-recreate");
        solve.peak_kilobytes()
    };
    let (one, fifty) = (peak_kilobytes(1), peak_kilobytes(50));
    assert!(fifty < one + 10_000, "{one} kB, then {fifty} kB");
}

#[test]
fn a_small_problem_does_not_use_up_a_long_budget() {
    let folder = Folder::with(&[("p.json", &spiral(3, 2).to_string())]);
    for method in ["auto", "sa-ils"] {
        let result =
            folder.run(&format!("solve p.json --time 8h --json --method {method}")).json(0);
        assert!(result["stopped"] == "converged" || result["stopped"] == "proved");
    }
}

#[test]
fn too_small_a_fleet_gives_the_best_partial_plan_with_reasons() {
    let result =
        folder().run("solve deliveries.json --vehicles 3 --iterations 3000 --json").json(1);
    assert_eq!((&result["status"], &result["vehicles"]), (&json!("infeasible"), &json!(3)));
    let unserved = result["unserved"].as_array().unwrap();
    assert!((100..180).contains(&unserved.len()));
    assert!(
        unserved.iter().all(|visit| visit["reason"].as_str().unwrap().contains("the fleet has 3"))
    );
}

#[test]
fn bad_options_are_refused_before_the_search() {
    let folder = folder();
    for (options, cause) in [
        ("--time -1", "0 or more"),
        ("--time soon", "60s"),
        ("--time NaN", "0 or more"),
        ("--time 1e18", "ten years"),
        ("--threads 0", "--threads"),
        ("--objective speed", "unknown objective"),
        ("--method magic", "ruin-recreate"),
        ("--time 1h --out nowhere/plan.json", "nowhere"),
        ("--time 1h --out care.json", "problem file"),
    ] {
        folder.run(&format!("solve care.json {options}")).assert_says(2, &[cause]);
    }
}

#[test]
fn a_proof_ends_an_iteration_budget_too() {
    let mut problem = spiral(4, 2);
    problem["visits"]
        .as_array_mut()
        .unwrap()
        .iter_mut()
        .for_each(|visit| visit["duration"] = json!(5));
    let folder =
        Folder::with(&[("p.json", &problem.to_string()), ("p.sol", "Route #1 (0): 1 2 3 4")]);
    for method in ["auto", "sa-ils"] {
        let options = "--objective balance --initial p.sol --iterations 1000000000000 --threads 2";
        let result =
            folder.run(&format!("solve p.json {options} --json --method {method}")).json(0);
        assert_eq!(json!([result["stopped"], result["balance"]]), json!(["proved", 0.0]));
    }
}
