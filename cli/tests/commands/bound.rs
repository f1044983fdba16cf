//! `bound`, `submit --bound-only`, and the bounds that `solve` finds.

use serde_json::{Value, json};

use super::cluster::Cluster;
use crate::support::{Folder, HOME_CARE};

/// Five visits in a ring, each starting with the next. No three are in conflict with each other,
/// but two vehicles cannot take turns around an odd ring.
fn ring(fleet: usize) -> String {
    let id = |index: usize| format!("v{}", index % 5);
    let visits: Vec<_> = (0..5).map(|at| json!({"id": id(at), "location": "home"})).collect();
    let together: Vec<_> = (0..5).map(|at| [id(at), id(at + 1)]).collect();
    let problem = json!({
        "version": 1, "locations": [{"id": "home", "x": 0, "y": 0}],
        "vehicles": [{"id": "van", "count": fleet, "start": "home"}],
        "visits": visits, "together": together,
    });
    problem.to_string()
}

/// Nine visits of 34 minutes within 100: there is time on four vehicles, but only two fit in each.
fn busy_morning(fleet: usize) -> String {
    let visit = |at: usize| json!({"id": format!("v{at}"), "location": "home", "duration": 34, "window": [100, 166]});
    let problem = json!({
        "version": 1, "locations": [{"id": "home", "x": 0, "y": 0}],
        "vehicles": [{"id": "van", "count": fleet, "start": "home", "shift": [100, 200]}],
        "visits": (0..9).map(visit).collect::<Vec<_>>(),
    });
    problem.to_string()
}

fn bound(problem: &str, options: &str) -> Value {
    let folder = Folder::with(&[("p.json", problem)]);
    folder.run(format!("bound p.json --json {options}").trim()).json(0)
}

#[test]
fn every_method_reports_under_its_own_name_with_a_witness() {
    for method in ["capacity", "clique", "bp", "er", "erbpp", "erbppc", "shaving", "subsets", "lp"]
    {
        let result = bound(&busy_morning(9), &format!("--method {method} --upper 6"));
        let expected = if matches!(method, "capacity" | "clique") { 1 } else { 5 };
        assert_eq!(
            json!([result["vehicles"], result["methods"][method]]),
            json!([expected, expected]),
            "{method}"
        );
        assert!(result["witnesses"][method]["sentence"].is_string(), "{result}");
        assert_eq!(result["stopped"], "converged", "{method}");
    }
}

#[test]
fn the_witness_names_visits_by_id() {
    let result = bound(&ring(5), "--method clique");
    assert_eq!(result["vehicles"], 2);
    let visits = result["witness"]["visits"].as_array().unwrap();
    assert!(visits.len() == 2 && visits.iter().all(|id| id.as_str().unwrap().starts_with('v')));
}

#[test]
fn a_dear_method_goes_beyond_the_cheap_ones() {
    for threads in [1, 3] {
        let result = bound(&ring(5), &format!("--method erbppc --threads {threads}"));
        assert_eq!(json!([result["methods"]["er"], result["vehicles"]]), json!([2, 3]));
        assert_eq!(result["method"], "erbppc");
    }
}

#[test]
fn upper_ends_the_run_but_does_not_cut_the_bound_down() {
    let result = bound(&busy_morning(9), "--upper 2");
    assert_eq!(json!([result["vehicles"], result["stopped"]]), json!([5, "proved"]));
}

#[test]
fn a_plan_that_meets_the_bound_proves_it_minimal() {
    let folder = Folder::with(&[("p.json", &busy_morning(9)), ("care.json", HOME_CARE)]);
    folder.run("bound p.json --threads 1").assert_says(0, &["5 vehicles, proved minimal"]);
    let plan = folder.run("solve care.json --objective fleet --iterations 5000 --json").json(0);
    assert_eq!(folder.run("bound care.json --json").json(0)["vehicles"], plan["vehicles"]);
}

#[test]
fn a_fleet_below_the_bound_is_infeasible_with_the_reason() {
    let folder = Folder::with(&[("busy.json", &busy_morning(4)), ("ring.json", &ring(2))]);
    let result = folder.run("solve busy.json --iterations 100 --json").json(1);
    assert_eq!(result["status"], "infeasible");
    assert!(result["reason"].as_str().unwrap().contains("at least 5 vehicles"), "{result}");
    folder.run("bound ring.json").assert_says(0, &["at least 3 vehicles", "infeasible"]);
}

#[test]
fn methods_of_the_wrong_kind_are_refused() {
    let folder = Folder::with(&[("p.json", &ring(5))]);
    folder.run("solve p.json --method lp").assert_says(2, &["--bound-only"]);
    folder.run("bound p.json --method sa-ils").assert_says(2, &["subsets"]);
}

#[test]
fn a_cluster_bounds_a_fleet() {
    let cluster = Cluster::new("");
    cluster.folder.write("p.json", ring(5));
    cluster.run("submit p.json --bound-only --method sa-ils").assert_says(2, &["--method"]);
    cluster.run("submit p.json --bound-only --wait --out p.sol").assert_says(2, &[".json"]);
    cluster.run("submit p.json --upper 3").assert_says(2, &["--bound-only"]);
    let submitted = cluster.run("submit p.json --bound-only --upper 3 --json").json(0);
    let job = submitted["jobs"][0].as_str().unwrap();
    let waiting = cluster.run(&format!("status {job} --json")).json(0);
    assert_eq!(json!([waiting["state"], waiting["methods"]]), json!(["queued", {}]));
    let _workers = [cluster.worker(), cluster.worker()];
    let result = cluster.run(&format!("result {job} --wait --json --out bound.json")).json(0);
    assert_eq!(json!([result["vehicles"], result["methods"]["clique"]]), json!([3, 2]));
    assert_eq!(serde_json::from_str::<Value>(&cluster.folder.read("bound.json")).unwrap(), result);
    cluster.run(&format!("status {job}")).assert_says(0, &["done", "at least 3 vehicles"]);
}
