use std::process::Stdio;

use crate::support::Folder;

#[test]
fn the_example_is_what_its_command_makes() {
    let run = Folder::with(&[]).run("generate --customers 200 --seed 1");
    assert!(run.stdout == include_str!("../../../examples/deliveries-200.json"));
}

#[test]
fn options_shape_a_problem_that_reads_back() {
    let folder = Folder::with(&[]);
    folder
        .run("generate home-care --visits 20 --together 0.5 --gaps 0 --out p.json")
        .assert_says(0, &["20 visits"]);
    let problem = folder.run("convert p.json").json(0);
    assert_eq!((problem["together"].as_array().unwrap().len(), problem.get("gaps")), (5, None));
    let problem =
        folder.run("generate --layout random --routes long --windows 0 --customers 9").json(0);
    assert_eq!(problem["vehicles"][0]["capacity"], 1000);
    assert!(
        problem["visits"].as_array().unwrap().iter().all(|visit| visit.get("window").is_none())
    );
}

#[test]
fn senseless_options_exit_2() {
    let folder = Folder::with(&[]);
    folder.run("generate --customers 20001").assert_says(2, &["20000"]);
    folder.run("generate --windows NaN").assert_says(2, &["from 0 to 1"]);
    folder.run("generate care-day --visits 100 --carers 2").assert_says(2, &["from 8 to 100"]);
    folder.run("generate delivery-day --carers 2").assert_says(2, &["care-day"]);
    folder.run("generate --together 0.5").assert_says(2, &["home-care"]);
    folder.run("generate home-care --together 0.7 --gaps 0.7").assert_says(2, &["from 0 to 1"]);
}

#[test]
fn a_closed_pipe_is_not_an_error() {
    let folder = Folder::with(&[]);
    let mut command = folder.command("generate --customers 5000");
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), vec![]));
}
