//! The example spreadsheets, from the files to a schedule and back.

use super::cluster::Cluster;
use crate::support::Folder;

const VISITS: &str = include_str!("../../../examples/visits.csv");
const STAFF: &str = include_str!("../../../examples/staff.csv");
const DAY: &str = "visits.csv --staff staff.csv --speed 25";

fn folder() -> Folder {
    Folder::with(&[("visits.csv", VISITS), ("staff.csv", STAFF)])
}

#[test]
fn the_schedule_comes_back_in_clock_times_and_checks() {
    let folder = folder();
    let solve = format!("solve {DAY} --iterations 2000 --threads 1 --out schedule.csv");
    folder.run(&solve).assert_says(0, &["12 visits served", "14:00  14:20", " km"]);
    assert!(
        folder.read("schedule.csv").contains("\"weir-tea\",\"9 Weir View\",\"14:00\",\"14:20\"")
    );
    let checked = folder.run(&format!("check {DAY} schedule.csv --json")).json(0);
    folder.run(&format!("convert {DAY} --out day.json")).assert_says(0, &["12 visits, 4 vehicles"]);
    assert_eq!(folder.run("check day.json schedule.csv --json").json(0), checked);
    folder.write("late.csv", folder.read("schedule.csv").replace("14:00", "2:45 PM"));
    folder.run("check day.json late.csv").assert_says(1, &["starts at 14:45", "closes at 14:30"]);
}

#[test]
fn clock_times_and_coordinates_survive_a_cluster() {
    let cluster = Cluster::new("");
    let _worker = cluster.worker();
    let folder = &cluster.folder;
    folder.write("visits.csv", VISITS);
    folder.write("staff.csv", STAFF);
    let jobs = cluster.run(&format!("submit {DAY} --iterations 2000 --json")).json(0);
    let job = jobs["jobs"][0].as_str().unwrap();
    let result = cluster.run(&format!("result {job} --wait --out schedule.csv --json")).json(0);
    assert!(folder.read("schedule.csv").contains("\"14:00\",\"14:20\""));
    let checked = folder.run(&format!("check {DAY} schedule.csv --json")).json(0);
    assert_eq!(checked["routes"], result["routes"]);
}

#[test]
fn each_fault_and_note_names_its_own_file() {
    let folder = folder();
    folder.write("visits.csv", VISITS.replace("7:30-8:15", "7:30-8:75"));
    folder.write("staff.csv", STAFF.replace("10:00-15:30", "late"));
    let places = ["visits.csv: line 2: window:", "staff.csv: line 5: shift:"];
    folder.run(&format!("convert {DAY}")).assert_says(2, &places);
    folder.write("visits.csv", VISITS);
    folder.write("staff.csv", STAFF.replace("skills", "phone"));
    let warning = "warning: staff.csv: line 1: ignoring the column \"phone\"";
    assert!(folder.run(&format!("convert {DAY}")).stderr.contains(warning));
}

#[test]
fn no_sheet_is_overwritten_by_a_schedule() {
    let folder = folder();
    for sheet in ["visits.csv", "staff.csv"] {
        folder
            .run(&format!("solve {DAY} --time 0 --out {sheet}"))
            .assert_says(2, &["another name"]);
    }
    assert_eq!(
        (folder.read("visits.csv"), folder.read("staff.csv")),
        (VISITS.into(), STAFF.into())
    );
}
