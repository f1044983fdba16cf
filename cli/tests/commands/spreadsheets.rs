//! The example spreadsheets, from the files to a schedule and back.

use serde_json::{Value, json};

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

#[test]
fn an_export_is_read_through_a_saved_mapping() {
    let week = "Area,x,y,Carer,Day,START_TIME,Visit_Mins\n\
        north,3,4,P,Mon,09:30,60\nnorth,3,4,S,Mon,09:30,60\nsouth,0,0,P,Tue,11:00,30\n";
    let mapping = "place=Area\nwindow=START_TIME\nignore=Carer\n";
    let folder = Folder::with(&[("week.csv", week), ("rota.txt", mapping), ("bad.txt", "Area")]);
    let convert = |more: &str| {
        folder.run(format!("convert week.csv --depot 0,0 --out day.json {more}").trim_end())
    };
    convert("")
        .assert_says(2, &["--column \"ignore=Carer\"", "--column \"window=START_TIME\"", "--day"]);
    convert("--columns bad.txt").assert_says(2, &["bad.txt: line 1"]);
    let read = convert("--columns rota.txt --column earliest=start_time --day Monday");
    read.assert_says(0, &["2 visits"]);
    assert!(read.stderr.contains("week.csv: reading place=Area, x=x, y=y, ignore=Carer, date=Day, earliest=START_TIME, duration=Visit_Mins"));
}

#[test]
fn the_map_has_each_route_and_visit_with_the_longitude_first() {
    let folder = folder();
    folder.write("plan.csv", "vehicle,visit\nnurse,mill-lunch\n");
    assert_eq!(folder.run(&format!("check {DAY} plan.csv --out day.geojson")).code, 1);
    let map: Value = serde_json::from_str(&folder.read("day.geojson")).unwrap();
    let features = map["features"].as_array().unwrap();
    let count = |kind| features.iter().filter(|it| it["properties"]["kind"] == kind).count();
    assert_eq!(["route", "visit", "base", "unserved"].map(count), [1, 1, 2, 11]);
    let line = json!([[0.1205, 52.2371], [0.1032, 52.2115], [0.1298, 52.2041]]);
    assert_eq!(features[0]["geometry"], json!({"type": "LineString", "coordinates": line}));
    assert_eq!(features[1]["properties"]["start"], "12:00");
    folder.write("zones.csv", "id,duration\na,10\n");
    folder.write("trips.csv", "from,to,minutes\na,b,1\nb,a,1\n");
    let solve = "solve zones.csv --depot b --matrix trips.csv --out zones.geojson";
    folder.run(solve).assert_says(2, &["GeoJSON needs coordinates"]);
}
