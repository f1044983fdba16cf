//! Reading campaign files.

use super::fixtures::{LOCAL, rows, star};
use crate::support::{Folder, HOME_CARE, SOLOMON};

#[test]
fn every_fault_is_reported_before_anything_starts() {
    let night = "instances = ['*.txt', 'care.json', 'gone/*.vrp', 'a[']\nseeds = [1, 1]\ntime = 5\n\
        [[config]]\nname = 'a'\ntreads = 2\ntime = 'soon'\nmethod = 'pso'\n\
        [[config]]\nname = 'a'\ncustomers = 3\n\
        [[config]]\nseeds = [-1]\nbound_only = true\niterations = 5\n";
    let folder = Folder::with(&[
        ("night.toml", night),
        ("good.txt", SOLOMON),
        ("empty.txt", ""),
        ("cut.txt", &SOLOMON[..SOLOMON.len() - 8]),
        ("care.json", HOME_CARE),
    ]);
    let run = folder.run(&format!("campaign run night.toml {LOCAL}"));
    let faults = [
        "night.toml: seeds has 1 twice",
        "night.toml: unknown key \"time\"",
        "config \"a\": unknown key \"treads\"; did you mean threads?",
        "config \"a\": time is \"soon\"",
        "config \"a\": the name is taken",
        "config number 3: it needs a name",
        "config number 3: seeds must be whole numbers",
        "cannot be used with",
        "instances \"gone/*.vrp\": no file matches",
        "instances \"a[\"",
        "empty.txt: ",
        "cut.txt: ",
        "good.txt: --customers is 3",
        "care.json: config \"a\": ",
        "nothing was started",
    ];
    run.assert_says(2, &faults);
    assert_eq!(run.stderr.matches("empty.txt").count(), 1, "{}", run.stderr);
    assert!(!folder.0.path().join("data").exists());
}

#[test]
fn a_file_that_is_no_campaign_is_refused_with_the_cause() {
    let folder = Folder::with(&[("good.txt", SOLOMON)]);
    for (text, cause) in [
        ("name = 'night'\n\nseeds = [1,\n2 3]", "night.toml: line 4: "),
        ("", "there is no [[config]]"),
        ("instances = ['good.txt']\n[config]\nname = 'a'", "each under [[config]]"),
        ("[[config]]\nname = 'a'", "it has no instances"),
        ("instances = []\n[[config]]\nname = 'a'", "instances must be a list"),
        ("instances = ['.']\n[[config]]\nname = 'a'", "that is a folder"),
        ("name = ' '\ninstances = ['good.txt']\n[[config]]\nname = 'a'", "name must be a text"),
    ] {
        folder.write("night.toml", text);
        folder.run(&format!("campaign run night.toml {LOCAL}")).assert_says(2, &[cause]);
    }
}

#[test]
fn globs_start_at_the_file_and_each_instance_counts_once() {
    let folder = Folder::with(&[]);
    for path in ["set [1]/week1", "set [1]/week2"] {
        std::fs::create_dir_all(folder.0.path().join(path)).unwrap();
        folder.write(&format!("{path}/mon.json"), star(2, 1.0));
    }
    folder.write("set [1]/week2/tue.json", star(3, 1.0));
    folder.write("set [1]/week2/.hidden.json", "");
    // As Notepad saves it.
    let night = "\u{feff}instances = ['**/*', './week2/../week2/tue.json']\r\n\
        [[config]]\r\nname = 'a'\r\niterations = 10\r\n";
    folder.write("set [1]/night.toml", night);
    let mut command = folder.command(&format!("campaign run {LOCAL}"));
    assert!(command.arg("set [1]/night.toml").output().unwrap().status.success());
    let names: Vec<_> = rows(&folder, LOCAL).iter().map(|row| row["instance"].clone()).collect();
    assert_eq!(names, ["week1/mon.json", "week2/mon.json", "tue"]);
}

#[test]
fn a_config_takes_problem_options_and_its_own_instances_and_seeds() {
    let night = "instances = ['a.json']\nseeds = [1, 2]\n\
        [[config]]\nname = 'cut'\ncustomers = 2\nrounding = 'nearest'\niterations = 10\nseed = 9\n\
        [[config]]\nname = 'roomy'\ncapacity = 3\niterations = 50\ninstances = ['b.json']\n";
    let folder = Folder::with(&[("night.toml", night)]);
    folder.write("a.json", star(4, 1.4));
    folder.write("b.json", star(3, 5.0));
    assert_eq!(folder.run(&format!("campaign run night.toml {LOCAL}")).code, 0);
    let rows = rows(&folder, LOCAL);
    let columns = ["instance", "config", "seed", "size", "vehicles", "distance", "threads"];
    let cells: Vec<_> = rows.iter().map(|row| columns.map(|it| &*row[it]).join(" ")).collect();
    assert_eq!(cells, ["a cut 9 2 2 4.0 1", "b roomy 1 3 1 10.0 1", "b roomy 2 3 1 10.0 1"]);
}
