//! Which record applies to a problem, and the gap to it.

use std::collections::HashSet;

use serde_json::{Value, json};

use super::{TRIANGLE, triangle};
use crate::support::{Folder, HOME_CARE};

const TABLE: &str = "problem,vehicles,best,source\ntriangle.txt,1,10,a survey\n";

fn best_known(folder: &Folder, arguments: &str) -> Value {
    let run = folder.run(&format!("check {arguments} --records table.csv --json"));
    assert!(run.code < 2, "{}", run.stderr);
    run.json(run.code)["best_known"].take()
}

#[test]
fn the_gap_is_in_vehicles_and_then_in_percent() {
    let folder = triangle(TABLE);
    let gap = json!({"value": 12.0, "extra_vehicles": 0, "percent": 20.0, "reached": false});
    assert_eq!(best_known(&folder, "triangle.txt one.sol")["gap"], gap);
    let gap = json!({"value": 16.0, "extra_vehicles": 1, "percent": null, "reached": false});
    assert_eq!(best_known(&folder, "triangle.txt two.sol")["gap"], gap);
    folder
        .run("solve triangle.txt --iterations 200 --records table.csv --out plan.json")
        .assert_says(0, &["1 vehicle, 10.00 (triangle; a survey)", "+20.00%"]);
    let saved: Value = serde_json::from_str(&folder.read("plan.json")).unwrap();
    assert_eq!(saved["best_known"]["gap"]["percent"], 20.0);
    let unlisted = folder.run("solve triangle.txt --iterations 200 --json").json(0);
    assert!(unlisted.get("best_known").is_none());
}

#[test]
fn a_plan_that_leaves_visits_out_has_no_gap() {
    let folder = triangle(TABLE);
    folder.write("short.sol", "Route #1: 1\n");
    let compared = best_known(&folder, "triangle.txt short.sol");
    assert_eq!((&compared["gap"], &compared["new_record"]), (&Value::Null, &json!(false)));
}

#[test]
fn content_decides_and_names_and_formats_do_not() {
    let folder = triangle(TABLE);
    folder.write("renamed.txt", TRIANGLE.replace("triangle", "C101"));
    folder.write("changed.txt", TRIANGLE.replace("0 60 9", "0 61 9"));
    folder.write("longer.txt", format!("{TRIANGLE}3 9 9 5 0 100 9\n"));
    assert_eq!(folder.run("convert triangle.txt --out native.json").code, 0);
    let mut reordered: Value = serde_json::from_str(&folder.read("native.json")).unwrap();
    reordered["locations"].as_array_mut().unwrap().reverse();
    folder.write("reordered.json", reordered);
    for (problem, applies) in [
        ("renamed.txt", true),
        ("native.json", true),
        ("reordered.json", true),
        ("longer.txt --customers 2", true),
        ("triangle.txt --vehicles 7", true),
        ("triangle.txt --capacity 50", true),
        ("changed.txt", false),
        ("longer.txt", false),
        ("triangle.txt --customers 1", false),
        ("triangle.txt --capacity 51", false),
        ("triangle.txt --rounding dimacs", false),
        ("triangle.txt --objective distance", false),
    ] {
        assert_eq!(
            best_known(&folder, &format!("{problem} one.sol")).is_object(),
            applies,
            "{problem}"
        );
    }
}

#[test]
fn every_rule_of_a_problem_is_part_of_its_content() {
    let original: Value = serde_json::from_str(HOME_CARE).unwrap();
    let table = "problem,best\ncare.json,1\n";
    let folder =
        Folder::with(&[("care.json", HOME_CARE), ("table.csv", table), ("none.sol", "Cost 0")]);
    assert!(best_known(&folder, "care.json none.sol").is_object());
    for (place, value) in [
        ("/locations/2/x", json!(5)),
        ("/vehicles/0/end", json!("nurse-home")),
        ("/vehicles/1/shift/1", json!(781)),
        ("/vehicles/0/skills", json!(["insulin"])),
        ("/visits/0/duration", json!(41)),
        ("/visits/2/preferences/early-aide", json!(-11)),
        ("/together/0/1", json!("mill-lunch")),
        ("/gaps/0/max", json!(31)),
    ] {
        let mut changed = original.clone();
        *changed.pointer_mut(place).unwrap() = value;
        folder.write("changed.json", changed);
        assert!(best_known(&folder, "changed.json none.sol").is_null(), "{place}");
    }
}

#[test]
fn each_further_rule_gives_a_fingerprint_of_its_own() {
    let original: Value = serde_json::from_str(HOME_CARE).unwrap();
    let pair = [&original["visits"][2]["id"], &original["visits"][3]["id"]];
    let rules = [
        ("", "name", json!("no rule")),
        ("", "same_vehicle", json!([pair])),
        ("", "different_vehicles", json!([pair])),
        ("", "shipments", json!([{"pickup": pair[0], "delivery": pair[1], "load": 1}])),
        ("/visits/2", "max_late", json!(9)),
        ("/visits/2", "prize", json!(9)),
        ("/visits/2", "collect", json!(9)),
        ("/visits/2", "barred", json!([original["vehicles"][0]["id"]])),
        ("/vehicles/0", "breaks", json!([{"duration": 9, "window": [600, 660]}])),
        ("/vehicles/0", "open_start", json!(true)),
        ("/vehicles/0", "open_end", json!(true)),
    ];
    let amounts = [
        "max_duration",
        "max_overtime",
        "max_distance",
        "max_visits",
        "fixed_cost",
        "distance_cost",
    ];
    let rules = rules.into_iter().chain(amounts.map(|key| ("/vehicles/0", key, json!(900))));
    let (folder, mut table) = (Folder::with(&[]), String::from("problem,best\n"));
    for (part, key, value) in rules {
        let mut changed = original.clone();
        changed.pointer_mut(part).unwrap()[key] = value;
        folder.write(key, changed);
        table += &format!("{key},1\n");
    }
    folder.write("table.csv", table);
    let printed = folder.run("records --records table.csv --json").json(0);
    let rows = printed["records"].as_array().unwrap();
    let distinct: HashSet<_> = rows.iter().map(|row| row["problem"].as_str()).collect();
    assert_eq!(distinct.len(), 17);
}

#[test]
fn the_size_of_the_fleet_counts_where_it_can_change_the_best_plan() {
    for (fleet, expected) in
        [("", [false, true, false]), ("own+", [false, true, true]), ("1", [true, false, false])]
    {
        let folder =
            triangle(&format!("problem,objective,fleet,best\ntriangle.txt,distance,{fleet},12\n"));
        let applies = [1, 2, 3].map(|size| {
            best_known(
                &folder,
                &format!("triangle.txt one.sol --objective distance --vehicles {size}"),
            )
            .is_object()
        });
        assert_eq!(applies, expected, "{fleet}");
    }
}

#[test]
fn a_figure_in_another_unit_is_compared_as_it_was_rounded() {
    // 12 units are 1.714 hours.
    for (best, percent) in [("1.71", 0.0), ("1.70", 100.0 / 170.0), ("1.72", -100.0 / 172.0)] {
        let folder = triangle(&format!(
            "problem,vehicles,best,unit,per_unit\ntriangle.txt,1,{best},hours,7\n"
        ));
        let compared = best_known(&folder, "triangle.txt one.sol");
        assert!((compared["gap"]["percent"].as_f64().unwrap() - percent).abs() < 1e-9, "{best}");
        assert_eq!(compared["new_record"], percent < 0.0);
    }
}

#[test]
fn a_printed_table_needs_no_files_and_reads_back_the_same() {
    let folder = triangle("instance,problem,vehicles,best\n=1+1,triangle.txt,1,10\n");
    let printed = folder.run("records --records table.csv").stdout;
    // Users' tables hold fingerprints, so this one must never change.
    assert!(
        printed.contains("\n'=1+1,,,2,sha256:2af4f73ba7483d11b75bc929,,exact,fleet,1,10,"),
        "{printed}"
    );
    folder.write("table.csv", &printed);
    assert_eq!(folder.run("records --records table.csv").stdout, printed);
    assert_eq!(best_known(&folder, "triangle.txt one.sol")["instance"], "=1+1");
}

#[test]
fn the_built_in_table_covers_its_sets_with_credit() {
    let table = Folder::with(&[]).run("records --json").json(0);
    let rows = table["records"].as_array().unwrap();
    let count = |set: &str| rows.iter().filter(|row| row["set"] == set).count();
    assert_eq!(["Solomon", "Homberger", "Bredström-Rönnqvist"].map(count), [2 * 56, 2 * 300, 108]);
    let further = ["HHCRSP", "Li-Lim", "MDVRPTW", "SDVRPTW", "PCVRPTW", "HFVRP", "X", "Belgium"];
    assert_eq!(further.map(count), [118, 15, 7, 7, 6, 6, 6, 4]);
    assert!(rows.iter().all(|row| row["source"] != "" && row["class"] != ""));
}

#[test]
fn a_bad_table_is_refused_by_line_before_the_search() {
    for (table, parts) in [
        ("", &["line 1", "\"problem\" and \"best\""][..]),
        ("problem,best,vehicels\n", &["line 1", "vehicels"]),
        (
            "problem,best\nmissing.txt,1\ntriangle.txt,1\n",
            &["line 2", "missing.txt", "line 3", "vehicles is empty"],
        ),
        ("problem,vehicles,best\ntriangle.txt,1,NaN\n", &["line 2", "best is \"NaN\""]),
        ("problem,vehicles,best\ntriangle.txt,1,828,94\n", &["line 2", "4 cells"]),
        ("problem,vehicles,best,per_unit\ntriangle.txt,1,2,0\n", &["line 2", "per_unit"]),
    ] {
        triangle(table)
            .run("solve triangle.txt --time 1h --records table.csv")
            .assert_says(2, parts);
    }
}
