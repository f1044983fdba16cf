//! Campaigns on the public benchmark files, in the folder that SYNCROUTE_DATA names.

use std::path::{Path, PathBuf};

use super::fixtures::{LOCAL, assert_row, rows, table};
use super::killed::{assert_exactly, kill_half_way};
use crate::support::{Folder, Run};

fn workspace() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

/// A folder with the link `public` to the files.
fn beside_data(night: &str) -> Folder {
    let data = std::env::var_os("SYNCROUTE_DATA")
        .map_or_else(|| workspace().join("../shared/data"), PathBuf::from);
    let folder = Folder::with(&[("night.toml", night)]);
    std::os::unix::fs::symlink(data.canonicalize().unwrap(), folder.0.path().join("public"))
        .unwrap();
    folder
}

#[test]
#[ignore = "needs the benchmark files"]
fn solomons_instances_with_two_seeds_end_as_112_runs_though_killed_half_way() {
    let folder = beside_data(
        "instances = ['public/solomon/*.txt']\nseeds = [1, 2]\n\
         [[config]]\nname = 'tiny'\niterations = 10000\nmethod = 'ruin-recreate'\n",
    );
    let command = format!("campaign run night.toml --threads 1 {LOCAL}");
    let before = kill_half_way(&folder, folder.start(&command), 112);
    let run = folder.run(&command);
    run.assert_says(0, &["112 of 112 runs done"]);
    assert_exactly(&before, &rows(&folder, LOCAL), 56);
    // The literature's figures: 405 vehicles in all, and the means of class C1.
    assert!(table(&run.stdout, "Totals")[3].contains(" 405 57186.87"), "{}", run.stdout);
    assert!(
        table(&run.stdout, "By class and size")[3].contains(" 10.00 828.38 "),
        "{}",
        run.stdout
    );
    for class in ["C1 9", "C2 8", "R1 12", "R2 11", "RC1 8", "RC2 8", "Total 56"] {
        assert_row(&run.stdout, "By class and size", &format!("100 {class}"));
    }
}

#[test]
#[ignore = "needs the benchmark files"]
fn home_care_is_shown_in_the_hours_of_its_published_tables() {
    let folder = beside_data(
        "instances = ['public/bredstrom/1S.json']\n\
         [[config]]\nname = 'travel'\nobjective = 'distance'\niterations = 20000\n",
    );
    let run = folder.run(&format!("campaign run night.toml {LOCAL}"));
    assert_row(&run.stdout, "By instance", "1S 20 1 4 3.55 3.55 0.00");
    run.assert_says(0, &["shown in hours"]);
}

#[test]
#[ignore = "needs the benchmark files"]
fn the_projects_own_campaigns_can_run() {
    let folder = beside_data("");
    let bench = glob::Pattern::escape(&workspace().join("bench").to_string_lossy());
    let mut runs = std::collections::HashMap::new();
    for file in glob::glob(&format!("{bench}/**/*.toml")).unwrap().map(Result::unwrap) {
        if !file.ends_with("ruff.toml") {
            let mut command =
                folder.command(&format!("campaign run --dry-run --json --root public {LOCAL}"));
            let answer = Run::from(command.arg(file).output().unwrap()).json(0);
            runs.insert(answer["name"].as_str().unwrap().to_owned(), answer["runs"].clone());
        }
    }
    let names = ["panel", "solomon", "homberger-1000", "home-care", "synced", "bounds"];
    assert_eq!(names.map(|name| runs[name].as_u64().unwrap()), [12, 56, 60, 90, 3, 468]);
}
