//! A data folder that is damaged, backed up, or cannot be written.

use std::fs;
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::{Value, json};

use super::site::{Site, assert_goes_on_from, contents, irrational, is_searching, matrix_problem};
use crate::support::Run;

const PAGE: usize = 4_096;

fn path(site: &Site, name: &str) -> PathBuf {
    site.folder.0.path().join(name)
}

/// A site whose coordinator has stopped, and the result of each of its jobs. The last has a matrix.
fn stopped_site() -> (Site, Vec<(String, Value)>) {
    let mut site = Site::new();
    site.folder.write("m.json", matrix_problem(260, 1, irrational));
    let _worker = site.worker();
    let results = ["care.json", "deliveries.json", "m.json"].map(|file| {
        let job = site.submit(&format!("{file} --iterations 50 --method ruin-recreate"));
        let result = site.json(&format!("result {job} --wait"));
        (job, result)
    });
    assert_eq!(site.stop().code, 0);
    (site, results.into())
}

fn root_page(site: &Site, table: &str) -> usize {
    let db = rusqlite::Connection::open(path(site, "data/syncroute.db")).unwrap();
    let query = "SELECT rootpage FROM sqlite_schema WHERE name = ?";
    db.query_row(query, [table], |row| row.get::<_, u32>(0)).unwrap() as usize - 1
}

#[test]
fn a_damaged_store_is_refused_left_alone_and_salvaged() {
    let (mut site, results) = stopped_site();
    let file = path(&site, "data/syncroute.db");
    let ([jobs, plans], sound) =
        (["jobs", "results"].map(|it| root_page(&site, it)), fs::read(&file).unwrap());
    let blank =
        |page: usize| [&sound[..page * PAGE], &[0; PAGE], &sound[(page + 1) * PAGE..]].concat();
    let cut = |bytes: usize| sound[..sound.len() - bytes].to_vec();
    let mut flipped = sound.clone();
    flipped[sound.len() - 40 * PAGE - 100] ^= 1;
    // Each with the jobs that must survive it, and how many plans must come from files.
    let cases = [
        (Some(cut(3_000)), 2..=3, None),
        (Some(cut(1)), 2..=3, None),
        (Some(cut(3 * PAGE)), 2..=2, None),
        (Some(flipped), 2..=2, Some(0)),
        (Some(blank(plans)), 3..=3, Some(3)),
        (Some(blank(jobs)), 0..=0, Some(0)),
        (Some(blank(0)), 0..=0, Some(0)),
        (Some(Vec::new()), 0..=0, Some(0)),
        (None, 0..=0, Some(0)),
    ];
    for (case, (bytes, kept, from_files)) in cases.into_iter().enumerate() {
        bytes.map_or_else(|| fs::remove_file(&file), |bytes| fs::write(&file, bytes)).unwrap();
        let before = contents(&path(&site, "data"));
        for command in [&site.coordinator_command("--data data"), "campaign list --data data"] {
            site.folder.run(command).assert_says(2, &["is damaged", "syncroute salvage"]);
        }
        let salvage = site.folder.run(&format!("salvage --data data --out {case} --json")).json(0);
        assert!(contents(&path(&site, "data")) == before, "case {case}");
        let count = |key: &str| salvage[key].as_array().unwrap().len();
        let jobs = salvage["jobs"].as_u64().unwrap() as usize;
        assert!(kept.contains(&jobs) && jobs + count("lost") == 3, "case {case}: {salvage}");
        assert!(from_files.is_none_or(|it| it == count("from_files")), "case {case}: {salvage}");

        site.boot(&format!("--data {case}"));
        for (job, result) in &results {
            let saved: Value =
                site.folder.read(&format!("{case}/results/{job}.json")).parse().unwrap();
            assert_eq!(saved["routes"], result["routes"]);
            if !salvage["lost"].as_array().unwrap().contains(&json!(job)) {
                assert_eq!(site.json(&format!("result {job}"))["routes"], result["routes"]);
            }
        }
        site.kill();
    }
    site.folder.run("salvage --data data --out 0").assert_says(2, &["not empty"]);
}

#[test]
fn a_cut_is_found_after_a_kill_too_and_a_job_with_no_plan_left_runs_again() {
    let (mut site, results) = stopped_site();
    let (file, plans) = (path(&site, "data/syncroute.db"), root_page(&site, "results"));
    site.boot("--data data");
    let late = site.submit("care.json --iterations 10");
    site.kill();
    let mut bytes = fs::read(&file).unwrap();
    fs::write(&file, &bytes[..bytes.len() - 3_000]).unwrap();
    site.folder.run(&site.coordinator_command("--data data")).assert_says(2, &["cut short"]);

    bytes[plans * PAGE..][..PAGE].fill(0);
    fs::write(&file, bytes).unwrap();
    let (job, result) = &results[0];
    site.folder.write(&format!("data/results/{job}.json"), "{\"routes\": [");
    let before = contents(&path(&site, "data"));
    let salvage = site.folder.run("salvage --data data --out new --json").json(0);
    assert!(contents(&path(&site, "data")) == before);
    assert!(salvage["without_plan"] == json!([job]) && salvage["damaged_files"] == json!([job]));
    site.boot("--data new");
    let _worker = site.worker();
    assert_eq!(site.json(&format!("result {job} --wait"))["unserved"], result["unserved"]);
    // Only the log had this one.
    site.json(&format!("result {late} --wait"));
}

#[test]
fn a_backup_of_a_running_coordinator_restores_its_results_and_open_jobs() {
    let (mut site, results) = stopped_site();
    site.boot("--data data");
    let _worker = site.worker();
    let open = site.submit("deliveries.json --time 1h");
    let shown = site.until(&format!("status {open}"), is_searching);
    site.run("backup --out data/syncroute.db").assert_says(2, &["own store"]);
    for (folder, source) in [("remote", ""), ("local", " --data data")] {
        fs::create_dir(path(&site, folder)).unwrap();
        let copied = site.json(&format!("backup --out {folder}/syncroute.db{source}"));
        assert_eq!(
            copied["bytes"],
            path(&site, folder).join("syncroute.db").metadata().unwrap().len()
        );
    }
    site.kill();
    site.folder
        .run("coordinator --listen 127.0.0.1:0 --data local/syncroute.db")
        .assert_says(2, &["it is a file, and a folder is needed"]);
    fs::remove_dir_all(path(&site, "data")).unwrap();
    for folder in ["remote", "local"] {
        site.boot(&format!("--data {folder}"));
        for (job, result) in &results {
            assert_eq!(&site.json(&format!("result {job}")), result);
            assert!(path(&site, &format!("{folder}/results/{job}.json")).exists());
        }
        let goes_on = |status: &Value| status["seconds"].as_f64() > shown["seconds"].as_f64();
        assert_goes_on_from(&site.until(&format!("status {open}"), goes_on), &shown);
        site.kill();
    }
    site.boot("");
    site.run("backup --out none.db").assert_says(2, &["without --data"]);
    assert!(!path(&site, "none.db").exists());
}

/// As a user who may read `folder` and not write it.
fn run_as_reader(site: &Site, folder: &Path, arguments: &str) -> Run {
    let allow =
        |path: &Path, mode| fs::set_permissions(path, fs::Permissions::from_mode(mode)).unwrap();
    let binary = path(site, "syncroute");
    if !binary.exists() {
        let built = env!("CARGO_BIN_EXE_syncroute");
        // Not copied here, where another test's fork could keep it open for writing.
        assert!(Command::new("cp").arg(built).arg(&binary).status().unwrap().success());
    }
    let mut command = Command::new(binary);
    command.args(arguments.split(' ')).current_dir(site.folder.0.path()).env_clear();
    if folder.metadata().unwrap().uid() == 0 {
        command.uid(65_534).gid(65_534);
    }
    allow(site.folder.0.path(), 0o755);
    contents(folder).keys().for_each(|file| allow(file, 0o444));
    allow(folder, 0o555);
    let run = command.output().unwrap().into();
    allow(folder, 0o755);
    contents(folder).keys().for_each(|file| allow(file, 0o644));
    run
}

#[test]
fn a_campaign_in_a_read_only_folder_is_reported() {
    let mut site = Site::empty();
    let data = path(&site, "data");
    fs::create_dir(&data).unwrap();
    fs::write(data.join("syncroute.db"), include_bytes!("frozen/version-2.db")).unwrap();
    let report = |site: &Site| {
        let before = contents(&data);
        run_as_reader(site, &data, "campaign report frozen --data data --json").json(0);
        let status = run_as_reader(site, &data, "campaign status frozen --data data --json");
        assert!(contents(&data) == before);
        status.json(0)["done"].as_u64().unwrap()
    };
    assert!(report(&site) < 2);

    site.boot("--data data");
    let _worker = site.worker();
    site.until("campaign status frozen", |status| status["done"] == 2);
    // After a kill the results are in the log, with or without its index.
    site.kill();
    assert_eq!(report(&site), 2);
    fs::remove_file(data.join("syncroute.db-shm")).unwrap();
    assert_eq!(report(&site), 2);
    site.boot("--data data");
    site.stop();
    assert_eq!(report(&site), 2);
}
