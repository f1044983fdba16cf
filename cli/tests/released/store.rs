//! The store of a released coordinator that was killed while a job ran.

use std::time::{Duration, Instant};

use serde_json::Value;

use crate::folder_with;

#[test]
fn a_job_in_mid_run_goes_on_and_the_rest_is_kept() {
    let folder = folder_with(&[
        "store/syncroute.db",
        "store/syncroute.db-wal",
        "last-seen.json",
        "deliveries.json",
        "care.json",
        "night.toml",
    ]);
    let seen: Value = serde_json::from_str(&folder.read("last-seen.json")).unwrap();
    let job = seen["job"].as_str().unwrap();
    let mut coordinator = folder.start("coordinator --listen 127.0.0.1:0 --data store");
    let address = coordinator.wait_for("listening on ");
    let at = |command: &str| format!("{command} --coordinator {address}");
    let ask = |command: &str| folder.run(&at(&format!("{command} --json"))).json(0);
    let history = |result: &Value| result["history"].as_array().unwrap().clone();

    let jobs = ask("jobs")["jobs"].as_array().unwrap().clone();
    assert!(jobs.iter().map(|job| &job["state"]).eq(["done", "queued"].iter()), "{jobs:?}");
    assert_eq!(ask(&format!("result {}", jobs[0]["id"].as_str().unwrap()))["objective"], 147.0);
    let kept = ask(&format!("status {job}"));
    assert!(history(&kept).starts_with(&history(&seen)), "{kept}");
    // The same request and the same campaign file are known again, and add nothing.
    assert_eq!(ask("submit deliveries.json --time 3s --request-id once")["jobs"][0], job);
    ask("campaign run night.toml");
    assert_eq!(ask("campaign status night")["queued"], 2);

    let _worker = folder.start(&at("worker --threads 2"));
    let ended = ask(&format!("result {job} --wait --out plan.json"));
    assert!(history(&ended).starts_with(&history(&kept)), "{ended}");
    assert!(ended["iterations"].as_u64() > kept["iterations"].as_u64(), "{ended}");
    assert!(ended["bounds"]["vehicles"].as_u64() >= seen["bounds"]["vehicles"].as_u64());
    let checked = folder.run("check deliveries.json plan.json --json").json(0);
    let rank = |it: &Value| (it["vehicles"].as_u64(), it["objective"].as_f64());
    assert!(rank(&checked) <= (rank(&seen).0, rank(&seen).1.map(|it| it + 1e-6)), "{checked}");

    let began = Instant::now();
    while ask("campaign status night")["done"] != 2 {
        assert!(began.elapsed() < Duration::from_secs(120), "the campaign never ended");
        std::thread::sleep(Duration::from_millis(100));
    }
}
