//! The data folder: its lock, its versions, its limits, and deleting from it.

use std::fs;
use std::path::Path;

use serde_json::{Value, json};

use super::site::{Site, assert_goes_on_from};

/// Each was written by a coordinator of its version, and must open for ever. Never remake one.
const FROZEN: [&[u8]; 1] = [include_bytes!("frozen/version-2.db")];

fn site_with_store(bytes: &[u8]) -> Site {
    let site = Site::empty();
    fs::create_dir(site.folder.0.path().join("data")).unwrap();
    fs::write(site.folder.0.path().join("data/syncroute.db"), bytes).unwrap();
    site
}

#[test]
fn a_frozen_store_opens_and_its_open_jobs_end() {
    for bytes in FROZEN {
        let mut site = site_with_store(bytes);
        site.boot("--data data");
        let listed = site.json("jobs");
        let jobs = listed["jobs"].as_array().unwrap();
        let states: Vec<_> = jobs.iter().map(|job| &job["state"]).collect();
        assert_eq!(states, ["done", "cancelled", "queued", "queued"]);
        assert!(jobs[2]["interruptions"] == 1 && jobs[2]["seconds"].as_f64() > Some(0.0));
        // The client prices the stored plan afresh, on the stored problem.
        let done = site.json(&format!("result {}", jobs[0]["id"].as_str().unwrap()));
        assert!(done["objective"] == 147.0 && done["vehicles"] == 4, "{done}");
        let _worker = site.worker();
        for job in [&jobs[0], &jobs[2], &jobs[3]] {
            let result = site.json(&format!("result {} --wait", job["id"].as_str().unwrap()));
            let before = job["objective"].as_f64().unwrap_or(f64::INFINITY);
            assert!(result["objective"].as_f64().unwrap() <= before);
        }
        site.until("campaign status frozen", |status| status["done"] == 2);
        site.json("campaign report frozen");
    }
}

#[test]
fn a_newer_or_broken_store_is_refused_and_left_as_it_is() {
    let mut newer = FROZEN[0].to_vec();
    // SQLite keeps `user_version` here.
    newer[60..64].copy_from_slice(&999_u32.to_be_bytes());
    for (bytes, cause) in
        [(newer, "version 999, from a newer release"), (vec![7; 5_000], "not a database")]
    {
        let site = site_with_store(&bytes);
        site.folder.run(&site.coordinator_command("--data data")).assert_says(2, &[cause]);
        assert!(fs::read(site.folder.0.path().join("data/syncroute.db")).unwrap() == bytes);
    }
}

#[test]
fn a_second_coordinator_is_kept_out() {
    let site = Site::new();
    let job = site.submit("care.json");
    let second = site.folder.run("coordinator --listen 127.0.0.1:0 --data data");
    second.assert_says(2, &["another coordinator"]);
    assert_eq!(site.json("jobs")["jobs"][0]["id"], job);
}

#[test]
fn a_full_disk_refuses_jobs_and_loses_none_that_was_taken() {
    let mut site = Site::empty();
    site.boot_within("-f 1000", "--data data");
    let mut taken = Vec::new();
    let refusal = (0..500).find_map(|_| {
        let run = site.run("submit care.json --iterations 10 --json");
        taken.extend((run.code == 0).then(|| run.json(0)["jobs"][0].clone()));
        Some(run).filter(|run| run.code != 0)
    });
    let refusal = refusal.unwrap();
    assert!(refusal.code == 3 && refusal.stderr.contains("disk is full"), "{}", refusal.stderr);

    // What cannot be saved is not shown.
    let worker = site.worker();
    site.wait_for_log("cannot save");
    let ids = taken.iter().map(|id| id.as_str().unwrap());
    let wait =
        |id| Some((id, site.run(&format!("result {id} --wait")))).filter(|it| it.1.code != 0);
    let (last, waiting) = ids.rev().find_map(wait).unwrap();
    assert!(waiting.code == 3 && waiting.stderr.contains("disk is full"), "{}", waiting.stderr);
    let status = site.run(&format!("status {last} --json"));
    // A small write may still find room.
    let shown = status.json(0);
    assert!(shown["state"] == "done" || status.stderr.contains("last saved"), "{shown}");

    site.kill();
    drop(worker);
    site.boot("--data data");
    let kept = site.json(&format!("status {last}"));
    if shown["routes"] != json!([]) {
        assert_goes_on_from(&kept, &shown);
    }
    let _worker = site.worker();
    let all_done =
        |list: &Value| list["jobs"].as_array().unwrap().iter().all(|it| it["state"] == "done");
    let listed = site.until("jobs", all_done);
    assert!(listed["jobs"].as_array().unwrap().iter().map(|job| &job["id"]).eq(&taken));
}

#[test]
fn ended_jobs_can_be_deleted_and_files_stay_unless_asked() {
    for options in ["--data data", ""] {
        let mut site = Site::empty();
        let results = site.folder.0.path().join("data/results");
        fs::create_dir_all(&results).unwrap();
        fs::write(results.join("0123456789.json"), "from before there was a store").unwrap();
        site.boot(options);
        let worker = site.worker();
        let [first, second] = [1, 2].map(|_| site.submit("care.json --iterations 10"));
        site.until("jobs", |list| (0..2).all(|job| list["jobs"][job]["state"] == "done"));
        drop(worker);
        let open = site.submit("care.json");

        site.run(&format!("delete {first} {open}")).assert_says(2, &[&open, "has not ended"]);
        assert_eq!(site.json("delete --older-than 1h"), json!({"deleted": []}));
        assert_eq!(site.json(&format!("delete {first}")), json!({"deleted": [first]}));
        site.run(&format!("status {first}")).assert_says(2, &["no job"]);
        assert_eq!(site.json(&format!("status {second}"))["state"], "done");
        assert_eq!(site.json("delete --older-than 0 --files"), json!({"deleted": [second]}));
        assert_eq!(site.json("jobs")["jobs"][0]["id"], open);
        let has_file = |id: &str| Path::exists(&results.join(id).with_extension("json"));
        assert!(
            has_file("0123456789") && has_file(&first) != options.is_empty() && !has_file(&second)
        );
    }
}
