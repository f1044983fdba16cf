//! The built-in table against the public files that it is made from.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};

use crate::support::{Folder, Run};

const TITLES: [&str; 14] = [
    "instance",
    "set",
    "class",
    "problem",
    "fleet",
    "rounding",
    "objective",
    "vehicles",
    "best",
    "published",
    "unit",
    "per_unit",
    "proved",
    "source",
];
const HOURS_IN_HORIZON: f64 = 9.0;

pub(super) type Row = HashMap<String, String>;

pub(super) fn data(path: &str) -> PathBuf {
    let beside = || Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared/data");
    let folder = std::env::var_os("SYNCROUTE_DATA").map_or_else(beside, PathBuf::from);
    folder.join(path).canonicalize().unwrap_or_else(|error| panic!("{path}: {error}"))
}

pub(super) fn rows(path: &str) -> Vec<Row> {
    csv::Reader::from_path(data(path)).unwrap().deserialize().map(Result::unwrap).collect()
}

pub(super) fn with(row: &Row, cells: &[(&str, &str)]) -> Row {
    row.clone()
        .into_iter()
        .chain(cells.iter().map(|&(title, cell)| (title.into(), cell.into())))
        .collect()
}

fn problem_file(row: &Row) -> PathBuf {
    let (name, size) = (&row["instance"], &row["customers"]);
    data(&if size == "100" {
        format!("solomon/{name}.txt")
    } else {
        format!("homberger/{size}/{name}.txt")
    })
}

pub(super) fn checked(problem: &Path, routes: &Path, options: &[&str]) -> serde_json::Value {
    let folder = Folder::with(&[]);
    let mut check = folder.command("check --json");
    let run: Run = check.args([problem, routes]).args(options).output().unwrap().into();
    assert!(run.code < 2, "{}", run.stderr);
    run.json(run.code)
}

fn best_known(problem: &Path, routes: &Path, options: &[&str]) -> serde_json::Value {
    checked(problem, routes, options)["best_known"].take()
}

fn is_regenerating() -> bool {
    std::env::var_os("SYNCROUTE_REGENERATE").is_some()
}

/// The distance of the published routes, which must reach their own record and not beat it.
fn recomputed(row: &Row) -> String {
    let name = &row["instance"];
    let result = checked(&problem_file(row), &data(&format!("solutions/{name}.sol")), &[]);
    let (distance, compared) = (result["distance"].as_f64().unwrap(), &result["best_known"]);
    // The data's own figure can be one out in its last place.
    assert!((distance - row["distance"].parse::<f64>().unwrap()).abs() < 1e-4, "{name}");
    if !is_regenerating() {
        assert_eq!(compared["instance"], name.as_str());
        assert_eq!(compared["gap"]["percent"], 0.0, "{compared}");
        assert_eq!(compared["new_record"], false, "{compared}");
    }
    format!("{distance:.4}")
}

fn deliveries(row: &Row) -> [Row; 2] {
    let name = &row["instance"];
    let class = &name[..=name.find(['1', '2']).unwrap()];
    let set = if row["customers"] == "100" { "Solomon" } else { "Homberger" };
    let common = with(
        row,
        &[("set", set), ("class", class), ("problem", problem_file(row).to_str().unwrap())],
    );
    let fleet = [
        ("objective", "fleet"),
        ("rounding", "exact"),
        ("best", &recomputed(row)),
        ("published", &row["published_distance"]),
        ("source", "SINTEF, 2026"),
    ];
    let distance = [
        ("objective", "distance"),
        ("rounding", "dimacs"),
        ("fleet", "own+"),
        ("vehicles", ""),
        ("best", &row["dimacs_distance"]),
        ("proved", &row["dimacs_optimal"]),
        ("source", "CVRPLIB, 2026"),
    ];
    [with(&common, &fleet), with(&common, &distance)]
}

/// No plan for 10S reaches the -675.90 of the thesis's Table 4.3. Its Table 5.2 has the optimum.
fn corrected(row: &Row) -> Row {
    if row["instance"] == "10S" { with(row, &[("preference", "-675.81")]) } else { row.clone() }
}

fn home_care(row: &Row) -> Vec<Row> {
    let row = &corrected(row);
    let name = &row["instance"];
    let file = data(&format!("bredstrom/{name}.json"));
    let common = with(
        row,
        &[
            ("set", "Bredström-Rönnqvist"),
            ("class", &name[name.len() - 1..]),
            ("problem", file.to_str().unwrap()),
            ("source", "Afifi, 2014"),
        ],
    );
    let per_hour = (row["horizon"].parse::<f64>().unwrap() / HOURS_IN_HORIZON).to_string();
    let hours = with(&common, &[("unit", "hours"), ("per_unit", &per_hour)]);
    let figure = |column: &str| row[column].parse::<f64>().ok();
    let thesis = |common: &Row, objective: &str, column: &str, proven: &str| {
        let proved = if row[proven] == "1" { "yes" } else { "no" };
        Some(with(
            common,
            &[
                ("objective", objective),
                ("best", &format!("{:.2}", figure(column)?)),
                ("proved", proved),
            ],
        ))
    };
    // These were worked back from gaps and may be 0.01 out, so a record must clear that too.
    let later =
        figure("travel_hours_2020").filter(|&it| figure("travel_hours").is_none_or(|old| it < old));
    let later = later.map(|value| {
        let (best, published) = (format!("{value:.2}"), format!("{:.2}", value - 0.01));
        with(
            &hours,
            &[
                ("objective", "distance"),
                ("best", &best),
                ("published", &published),
                ("proved", "no"),
                ("source", "Hà et al., 2020"),
            ],
        )
    });
    let travel = later.or_else(|| thesis(&hours, "distance", "travel_hours", "travel_proven"));
    let preference = thesis(&common, "preference", "preference", "preference_proven");
    let balance = thesis(&hours, "balance", "balance_hours", "balance_proven");
    [travel, preference, balance].into_iter().flatten().collect()
}

/// With `SYNCROUTE_REGENERATE` set, this writes the table instead.
#[test]
#[ignore = "needs the benchmark data"]
fn the_built_in_table_is_what_the_data_gives() {
    let folder = Folder::with(&[]);
    let mut table = csv::Writer::from_path(folder.0.path().join("table.csv")).unwrap();
    table.write_record(TITLES).unwrap();
    let (first, second) = (rows("best-known.csv"), rows("bredstrom/best-known.csv"));
    let classic = first.iter().flat_map(deliveries).chain(second.iter().flat_map(home_care));
    for row in classic.chain(super::rich::table_rows()) {
        table.write_record(TITLES.map(|title| row.get(title).map_or("", String::as_str))).unwrap();
    }
    table.flush().unwrap();
    let made = folder.run("records --records table.csv");
    assert_eq!(made.code, 0, "{}", made.stderr);
    if is_regenerating() {
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../report/src/records/built-in.csv");
        return fs::write(path, made.stdout).unwrap();
    }
    assert!(made.stdout == folder.run("records").stdout, "docs/reports.md says how to renew it");
}

#[test]
#[ignore = "needs the benchmark data"]
fn copies_in_other_formats_match_unless_their_content_differs() {
    let routes = data("solutions/C101.sol");
    let capacity = &["--capacity", "200"][..];
    for (file, options, instance) in [
        ("solomon-crlf-C101.txt", &[][..], Some("C101")),
        (
            "solomon-crlf-C101.txt",
            &["--rounding", "dimacs", "--objective", "distance"],
            Some("C101"),
        ),
        ("vrplib-lkh-exact2d-R101.100.19.vrptw", &[], Some("R101")),
        ("cordeau-r101.txt", &[], Some("R101")),
        ("csv-header-1based-C101.csv", capacity, Some("C101")),
        ("solomon-float-1based-r101.txt", capacity, None),
        ("solomon-25-trailing-blanks-C101.txt", &[], None),
    ] {
        let compared = best_known(&data(&format!("formats/{file}")), &routes, options);
        assert_eq!(compared["instance"].as_str(), instance, "{file}");
    }
}

#[test]
#[ignore = "needs the benchmark data"]
fn home_care_plans_are_compared_in_hours() {
    for (name, objective, hours, is_record) in
        [("10L", "distance", 7.36, false), ("7S", "balance", 0.01, true)]
    {
        let routes = Path::new(env!("CARGO_MANIFEST_DIR"))
            .join(format!("../bench/plans/{name}-{objective}.sol"));
        let compared = best_known(
            &data(&format!("bredstrom/{name}.json")),
            &routes,
            &["--objective", objective],
        );
        assert!((compared["gap"]["value"].as_f64().unwrap() - hours).abs() <= 0.005, "{compared}");
        assert_eq!(compared["new_record"], is_record, "{compared}");
    }
}
