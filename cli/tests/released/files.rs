//! The release's files and options.

use serde_json::Value;

use crate::folder_with;

/// Every key of `old` must be in `new`, with a value of the same kind. Lists go by their first entry.
fn assert_has_shape(new: &Value, old: &Value, path: &str) {
    match (new, old) {
        (Value::Object(new), Value::Object(old)) => {
            for (key, old) in old {
                let path = format!("{path}.{key}");
                assert_has_shape(new.get(key).unwrap_or_else(|| panic!("no {path}")), old, &path);
            }
        }
        (Value::Array(new), Value::Array(old)) => {
            new.iter().zip(old).take(1).for_each(|(new, old)| assert_has_shape(new, old, path));
        }
        (Value::Null, _) | (_, Value::Null) => {}
        _ => assert_eq!(std::mem::discriminant(new), std::mem::discriminant(old), "{path}"),
    }
}

#[test]
fn each_kind_of_plan_file_is_read_and_costs_the_same() {
    let plans = ["result.json", "schedule.csv", "routes.sol"];
    let folder = folder_with(&[&plans[..], &["care.json"]].concat());
    let old: Value = serde_json::from_str(&folder.read("result.json")).unwrap();
    for plan in plans {
        let new = folder.run(&format!("check care.json {plan} --json")).json(0);
        for figure in ["vehicles", "distance", "preference", "balance", "objective"] {
            assert_eq!(new[figure], old[figure], "{figure} of {plan}");
        }
    }
}

#[test]
fn a_result_keeps_its_keys_and_a_schedule_its_columns() {
    let folder = folder_with(&["care.json", "result.json", "schedule.csv", "routes.sol"]);
    let old: Value = serde_json::from_str(&folder.read("result.json")).unwrap();
    // From the best plan, so that the routes are the same.
    let new = folder.run("solve care.json --initial result.json --iterations 100 --json").json(0);
    assert_eq!((&new["version"], &new["objective"]), (&old["version"], &old["objective"]));
    assert_has_shape(&new, &old, "result");

    for name in ["schedule.csv", "routes.sol"] {
        folder.run(&format!("check care.json result.json --out new-{name} --json")).json(0);
        let (new, old) = (folder.read(&format!("new-{name}")), folder.read(name));
        assert!(new.lines().count() >= old.lines().count(), "{new}");
        // Columns may be added at the end.
        for (new, old) in new.lines().zip(old.lines()) {
            assert!(new == old || new.starts_with(&format!("{old},")), "{new}\n{old}");
        }
    }
}

#[test]
fn a_table_of_records_still_matches_its_problem() {
    let folder = folder_with(&["care.json", "result.json", "records.csv", "fingerprints.csv"]);
    for table in ["records.csv", "fingerprints.csv"] {
        let checked = folder.run(&format!("check care.json result.json --records {table} --json"));
        let known = &checked.json(0)["best_known"];
        assert!(known["source"] == "our own run" && known["gap"]["reached"] == true, "{known}");
    }
}

#[test]
fn every_command_and_option_is_still_known() {
    let folder = folder_with(&["options.txt"]);
    let is_known = |words: &str| {
        // An option that lacks its value is refused in other words, and no command is run.
        let stderr = folder.run(format!("{words} --help --help").trim()).stderr;
        !stderr.contains("unexpected argument") && !stderr.contains("unrecognized subcommand")
    };
    assert!(!is_known("solve --no-such-option") && !is_known("no-such-command"));
    for line in folder.read("options.txt").lines() {
        let (command, options) = line.split_at(line.find("--").unwrap());
        for option in options.split(' ') {
            assert!(is_known(&format!("{command}{option}")), "{command}{option}");
        }
    }
}
