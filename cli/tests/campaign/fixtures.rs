//! Problems, clusters and reports for the tests of campaigns.

use std::collections::HashMap;
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use crate::support::{Folder, Process};

pub(crate) const LOCAL: &str = "--local --data data";

pub(crate) type Row = HashMap<String, String>;

/// Writes p1.json, p2.json and so on.
pub(crate) fn generate(folder: &Folder, count: usize, customers: usize) {
    for seed in 1..=count {
        let run = folder
            .run(&format!("generate --customers {customers} --seed {seed} --out p{seed}.json"));
        assert_eq!(run.code, 0, "{}", run.stderr);
    }
}

/// Each visit is `reach` from the depot and fills a vehicle, so the only plan has a vehicle for
/// each visit, and a distance of 2 × `reach` for each.
pub(crate) fn star(visits: usize, reach: f64) -> Value {
    let visit = |number| json!({ "id": format!("v{number}"), "location": "far", "demand": 1 });
    json!({
        "version": 1,
        "locations": [{ "id": "depot", "x": 0, "y": 0 }, { "id": "far", "x": reach, "y": 0 }],
        "vehicles": [{ "id": "van", "count": 9, "start": "depot", "capacity": 1 }],
        "visits": (0..visits).map(visit).collect::<Vec<_>>(),
        "objective": { "fleet_first": true, "distance": 1 },
    })
}

/// A coordinator on the folder `data`, and the option that reaches it.
pub(crate) fn coordinator(folder: &Folder) -> (Process, String) {
    let mut process = folder.start("coordinator --listen 127.0.0.1:0 --data data");
    let address = process.wait_for("listening on ");
    (process, format!("--coordinator http://{}", address.split_whitespace().next().unwrap()))
}

/// Asks for the status of the campaign `night` until it is as wanted.
#[track_caller]
pub(crate) fn until(folder: &Folder, place: &str, is_wanted: impl Fn(&Value) -> bool) -> Value {
    let deadline = Instant::now() + Duration::from_secs(300);
    loop {
        let run = folder.run(&format!("campaign status night --json {place}"));
        // The campaign may not be there yet.
        if run.code == 0 && is_wanted(&run.json(0)) {
            return run.json(0);
        }
        assert!(Instant::now() < deadline, "the status stays {}{}", run.stdout, run.stderr);
        std::thread::sleep(Duration::from_millis(20));
    }
}

/// The CSV of the campaign `night`.
#[track_caller]
pub(crate) fn rows(folder: &Folder, options: &str) -> Vec<Row> {
    let run = folder.run(&format!("campaign report night --format csv {options}"));
    assert_eq!(run.code, 0, "{}", run.stderr);
    csv::Reader::from_reader(run.stdout.as_bytes()).deserialize().map(Result::unwrap).collect()
}

/// The lines of the table with this title, with single spaces.
#[track_caller]
pub(crate) fn table(report: &str, title: &str) -> Vec<String> {
    let lines =
        report.lines().skip_while(|line| *line != title).take_while(|line| !line.is_empty());
    let lines: Vec<_> =
        lines.map(|it| it.split_whitespace().collect::<Vec<_>>().join(" ")).collect();
    assert!(!lines.is_empty(), "{title:?} is not in:\n{report}");
    lines
}

#[track_caller]
pub(crate) fn assert_row(report: &str, title: &str, start: &str) {
    let is_there = table(report, title)
        .iter()
        .any(|line| format!("{line} ").starts_with(&format!("{start} ")));
    assert!(is_there, "no row of {title:?} starts with {start:?}:\n{report}");
}
