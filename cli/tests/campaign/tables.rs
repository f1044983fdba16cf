//! The report's figures, on problems whose answers are known.

use serde_json::json;

use super::fixtures::{LOCAL, Row, assert_row, generate, rows, star};
use crate::support::Folder;

/// Plans: a 2/20, b 2/40, c 2/60 and d 3/30, as vehicles and distance.
fn stars(configs: &str) -> Folder {
    let folder = Folder::with(&[
        ("night.toml", &format!("instances = ['*.json']\nseeds = [1, 2]\n{configs}")),
        (
            "known.csv",
            "problem,class,vehicles,best,source\n\
             a.json,C1,2,20,a survey\nb.json,C1,2,32,a survey\nc.json,R1,1,50,\nd.json,R1,3,25,\n",
        ),
    ]);
    for (name, visits, reach) in [("a", 2, 5.0), ("b", 2, 10.0), ("c", 2, 15.0), ("d", 3, 5.0)] {
        folder.write(&format!("{name}.json"), star(visits, reach));
    }
    let run = folder.run(&format!("campaign run night.toml {LOCAL}"));
    assert_eq!(run.code, 0, "{}", run.stderr);
    folder
}

#[test]
fn classes_have_means_and_sizes_have_sums_beside_the_records() {
    let folder = stars("[[config]]\nname = 'one'\niterations = 20");
    let report = folder.run(&format!("campaign report night --records known.csv {LOCAL}")).stdout;
    for row in [
        "2 C1 2 2.00 30.00 2.00 30.00 2.00 26.00 12.50 12.50 2",
        "2 R1 1 2.00 60.00 2.00 60.00 1.00 50.00 - - 1",
        "2 Total 3 6 120.00 6.00 120.00 5 102.00 12.50 12.50 3",
        "3 R1 1 3.00 30.00 3.00 30.00 3.00 25.00 20.00 20.00 1",
        "All Total 4 9 150.00 9.00 150.00 8 127.00 15.00 15.00 4",
    ] {
        assert_row(&report, "By class and size", row);
    }
    assert_row(&report, "Totals", "one 8 4 9 150.00 9.00 150.00 8 127.00");
    assert_row(&report, "Quality and time", "one 1/4 1 15.00 15.00 4");
    assert_row(&report, "By instance", "b 2 2 2 40.00 2.00 40.00 2 32.00 25.00 25.00 2");
    let version = format!("syncroute {}", env!("CARGO_PKG_VERSION"));
    for fact in ["iterations = 20, threads = 1; seeds 1, 2", &version, "Hardware", "a survey"] {
        assert!(report.contains(fact), "{fact:?} is not in:\n{report}");
    }
    // One vehicle cannot serve c, whatever the table says.
    assert!(report.contains("CONTRADICTION: c (one) needs 2 vehicles"), "{report}");
    let row = &rows(&folder, &format!("--records known.csv {LOCAL}"))[2];
    let columns =
        ["instance", "vehicles", "distance", "best_vehicles", "best_distance", "gap_percent"];
    assert_eq!(columns.map(|column| &row[column]), ["b", "2", "40.0", "2", "32.0", "25.0"]);
}

#[test]
fn a_bound_only_config_has_tables_of_its_own() {
    let folder = stars("[[config]]\nname = 'proof'\nbound_only = true\nmethod = 'capacity'");
    let fleets = "problem,vehicles,best\na.json,2,20\nb.json,2,40\nc.json,2,60\nd.json,3,30\n";
    folder.write("fleets.csv", fleets);
    let report = folder.run(&format!("campaign report night --records fleets.csv {LOCAL}")).stdout;
    assert_row(&report, "Fleet bounds by class and size", "All Total 4 9 9 4");
    assert_row(&report, "Fleet bounds by instance", "d 3 *3 3 capacity fleet");
    assert!(!report.contains("Totals"), "{report}");
}

#[test]
fn a_plan_that_beats_a_record_is_flagged_and_saved_once() {
    let folder = stars("[[config]]\nname = 'one'\niterations = 20");
    folder.write("weak.csv", "problem,vehicles,best\na.json,2,20\nb.json,2,41\n");
    let command = format!("campaign report night --records weak.csv {LOCAL}");
    folder.run(&command).assert_says(0, &["NEW RECORD: b (one, seed 1) at 2 / 40.00"]);
    let report = folder.run(&format!("{command} --json")).json(0);
    let [record] = &report["new_records"].as_array().unwrap()[..] else { panic!("{report}") };
    let file = record["file"].as_str().unwrap();
    assert!(folder.read(file).starts_with("Instance name : b\n"));
    assert_eq!(folder.run(&format!("check b.json {file} --json")).json(0)["distance"], 40.0);
    let names = std::fs::read_dir(folder.0.path()).unwrap().map(|it| it.unwrap().file_name());
    assert_eq!(names.filter(|name| name.to_string_lossy().starts_with("record-")).count(), 1);
}

#[test]
fn best_mean_and_comparison_agree_with_the_checked_plans() {
    let night = "instances = ['p*.json']\nseeds = [1, 2, 3]\n\
        [[config]]\nname = 'brief'\niterations = 10\nobjective = 'distance'\nmethod = 'ruin-recreate'\n\
        [[config]]\nname = 'long'\niterations = 500\nobjective = 'distance'\nmethod = 'ruin-recreate'\n";
    let folder = Folder::with(&[("night.toml", night)]);
    generate(&folder, 2, 50);
    assert_eq!(folder.run(&format!("campaign run night.toml {LOCAL}")).code, 0);
    let report = folder.run(&format!("campaign report night --json --plans plans {LOCAL}")).json(0);
    let checked = |row: &Row| {
        let (instance, config, seed) = (&row["instance"], &row["config"], &row["seed"]);
        let command = format!("check {instance}.json plans/{config}/{instance}-{seed}.json --json");
        folder.run(&command).json(0)["distance"].as_f64().unwrap()
    };
    let rows = rows(&folder, LOCAL);
    let of = |config| -> Vec<_> {
        rows.iter().filter(|row| row["config"] == config).map(checked).collect()
    };
    let (brief, long) = (of("brief"), of("long"));
    let assert_near = |stated: &serde_json::Value, wanted: f64| {
        assert!((stated.as_f64().unwrap() - wanted).abs() < 1e-6, "{stated} is not {wanted}");
    };
    for (config, distances) in [&brief, &long].into_iter().enumerate() {
        let least = |seeds: &[f64]| seeds.iter().copied().fold(f64::INFINITY, f64::min);
        let figures = &report["configs"][config];
        assert_near(&figures["best"]["objective"], distances.chunks(3).map(least).sum());
        assert_near(&figures["mean"]["objective"], distances.iter().sum::<f64>() / 3.0);
    }
    let changes: Vec<_> =
        long.iter().zip(&brief).map(|(own, other)| 100.0 * (own / other - 1.0)).collect();
    let better = changes.iter().filter(|change| **change < 0.0).count();
    let versus = &report["comparisons"][0];
    assert_eq!(
        json!([versus["config"], versus["pairs"], versus["better"]]),
        json!(["long", 6, better])
    );
    assert_near(&versus["change"], changes.iter().sum::<f64>() / 6.0);

    let text = folder.run(&format!("campaign report night {LOCAL}")).stdout;
    let total = &super::fixtures::table(&text, "Side by side")[4];
    let [brief, long] = [brief, long].map(|distances| distances.iter().sum::<f64>() / 3.0);
    assert!(
        total.contains(&format!(" {brief:.2} ")) && total.ends_with(&format!("*{long:.2}")),
        "{total}"
    );
}
