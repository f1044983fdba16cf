//! A campaign that is killed half-way ends with exactly its runs.

use std::collections::BTreeSet;

use nix::sys::signal::Signal;

use super::fixtures::{LOCAL, Row, coordinator, generate, rows, until};
use crate::support::{Folder, Process};

const NIGHT: &str = "name = 'night'\ninstances = ['p*.json']\nseeds = [1, 2]\n\
    [[config]]\nname = 'short'\ntime = 0.5\nmethod = 'ruin-recreate'\n";

/// Kills `victim` when half the runs are done, and returns all runs then.
pub(crate) fn kill_half_way(folder: &Folder, victim: Process, runs: u64) -> Vec<Row> {
    until(folder, LOCAL, |status| status["done"].as_u64() >= Some(runs / 2));
    victim.signal(Signal::SIGKILL);
    drop(victim);
    let before = rows(folder, LOCAL);
    assert!(before.iter().any(|row| row["state"] != "done"), "the kill came after the end");
    before
}

/// Each run is there once and has a plan, and none that was done before has been repeated.
pub(crate) fn assert_exactly(before: &[Row], after: &[Row], instances: usize) {
    let identities: BTreeSet<_> =
        after.iter().map(|row| (&row["instance"], &row["seed"])).collect();
    assert_eq!(
        (before.len(), after.len(), identities.len()),
        (2 * instances, 2 * instances, 2 * instances)
    );
    assert!(before.iter().filter(|row| row["state"] == "done").count() >= instances);
    for (old, new) in before.iter().zip(after) {
        assert_eq!((&*new["state"], &*new["unserved"]), ("done", "0"), "{new:?}");
        match &*old["state"] {
            "done" => assert_eq!(old, new),
            "running" => assert_ne!(new["interrupted"], "0", "{new:?}"),
            _ => assert_eq!(old["job"], new["job"]),
        }
    }
    assert!(after.iter().filter(|row| row["interrupted"] != "0").count() <= 1, "there is one slot");
}

fn night() -> Folder {
    let folder = Folder::with(&[("night.toml", NIGHT)]);
    generate(&folder, 8, 60);
    folder
}

#[test]
fn a_local_campaign_goes_on_where_it_was_killed() {
    let folder = night();
    let command = format!("campaign run night.toml --threads 1 --json {LOCAL}");
    let before = kill_half_way(&folder, folder.start(&command), 16);
    let answer = folder.run(&command).json(0);
    assert_eq!((&answer["kept"], &answer["status"]["done"]), (&16.into(), &16.into()));
    assert_exactly(&before, &rows(&folder, LOCAL), 8);
}

#[test]
fn a_cluster_finishes_a_campaign_without_its_client_after_the_coordinator_is_killed() {
    let folder = night();
    let (first, place) = coordinator(&folder);
    assert_eq!(folder.run(&format!("campaign run night.toml --json {place}")).json(0)["added"], 16);
    let worker = folder.start(&format!("worker --threads 1 {place}"));
    let before = kill_half_way(&folder, first, 16);
    drop(worker);
    let (_second, place) = coordinator(&folder);
    let _worker = folder.start(&format!("worker --threads 1 {place}"));
    until(&folder, &place, |status| status["state"] == "done");
    assert_exactly(&before, &rows(&folder, &place), 8);
}

#[test]
fn ctrl_c_or_a_kill_stops_a_local_campaign_and_its_run_is_marked() {
    let folder = Folder::with(&[("night.toml", &NIGHT.replace("0.5", "'1h'"))]);
    generate(&folder, 1, 200);
    let command = format!("campaign run night.toml --threads 1 {LOCAL}");
    let mut first = folder.start(&command);
    first.wait_for("core-hours");
    let status = until(&folder, LOCAL, |status| status["running"] == 1);
    assert!((7_000.0..=7_200.0).contains(&status["seconds_left"].as_f64().unwrap()), "{status}");
    folder.run(&command).assert_says(2, &["data"]);
    first.signal(Signal::SIGINT);
    first.finish().assert_says(1, &["0 of 2 runs done"]);

    let second = folder.start(&command);
    until(&folder, LOCAL, |status| status["running"] == 1 && status["interrupted"] == 1);
    let report = folder.run(&format!("campaign report night {LOCAL}"));
    report.assert_says(0, &["interrupted 1 time", "count only the runs that are done"]);

    second.signal(Signal::SIGKILL);
    drop(second);
    let _third = folder.start(&command);
    let is_marked = |row: &Row| row["interrupted"] == "2";
    until(&folder, LOCAL, |_| rows(&folder, LOCAL).iter().any(is_marked));
}
