//! A dispatcher's day: times that wait least, breaks, advice, and planning again.

use serde_json::{Value, json};

use crate::support::Folder;

/// Places "0", "10" and "20" on a line.
fn day(vehicles: &Value, visits: &Value) -> Folder {
    let locations = [0, 10, 20].map(|x| json!({"id": x.to_string(), "x": x, "y": 0}));
    let file =
        json!({"version": 1, "locations": locations, "vehicles": vehicles, "visits": visits});
    Folder::with(&[("day.json", &file.to_string())])
}

fn visit(id: &str, place: &str, window: [&str; 2]) -> Value {
    json!({"id": id, "location": place, "duration": 30, "window": window})
}

#[test]
fn a_carer_leaves_late_rather_than_wait_in_the_street() {
    let visits = json!([visit("a", "10", ["6:00", "12:00"]), visit("b", "20", ["13:00", "14:00"])]);
    let folder = day(&json!([{"id": "ann", "start": "0", "shift": ["6:00", "18:00"]}]), &visits);
    folder.write("routes.sol", "Route 1: a b");
    folder.write("early.csv", "route,visit,start\n1,a,6:10\n1,b,13:00\n");
    let times = |command: &str| {
        let result = folder.run(&format!("{command} --json")).json(0);
        [&result["routes"][0]["departure"], &result["waiting"]].map(|it| it.as_f64().unwrap())
    };
    assert_eq!(times("solve day.json --iterations 100 --out plan.csv"), [710.0, 20.0]);
    assert_eq!(times("check day.json plan.csv"), [710.0, 20.0]);
    assert_eq!(times("report day.json routes.sol --out plan.html"), [710.0, 20.0]);
    assert_eq!(times("check day.json early.csv"), [360.0, 370.0]);
}

#[test]
fn the_terminal_and_the_page_show_breaks_lateness_and_advice() {
    let lunch = json!({"duration": 30, "window": ["12:00", "12:00"]});
    let mut visits = json!([
        visit("a", "10", ["11:30", "11:30"]),
        visit("b", "20", ["12:00", "12:25"]),
        visit("c", "20", ["12:50", "12:55"]),
        visit("d", "20", ["6:00", "7:00"]),
    ]);
    (visits[1]["max_late"], visits[3]["prize"]) = (json!(15), json!(4));
    let folder = day(&json!([{"id": "ann", "start": "0", "breaks": [lunch]}]), &visits);
    folder.write("routes.sol", "Route 1: a b");
    let shown = ["15 min in all", "prize 4", "it fits with a start 15 minutes later"];
    let text = folder.run("check day.json routes.sol");
    text.assert_says(1, &shown);
    text.assert_says(1, &["12:00  12:30     -        (break)", "12:40  13:10     -    15  b"]);
    assert_eq!(folder.run("report day.json routes.sol --out plan.html").code, 1);
    let page = folder.read("plan.html");
    for part in shown.iter().chain(&["break at 10: 12:00 – 12:30", "<path class=\"late\""]) {
        assert!(page.contains(part), "{part}");
    }
}

#[test]
fn a_day_is_planned_again_when_a_carer_falls_ill() {
    let carers = json!([{"id": "ann", "start": "0"}, {"id": "bo", "start": "0"}]);
    let visits = json!([visit("a", "10", ["9:00", "9:00"]), visit("b", "20", ["11:00", "11:00"])]);
    let folder = day(&carers, &visits);
    folder.write("old.sol", "Route 1 (ann): a b x");
    let command = "solve day.json --iterations 100 --replan old.sol --now 10:00";
    let said = ["Replanned at 10:00 without ann", "reassigned to bo at 11:00, was ann at 11:00"];
    let run = folder.run(&format!("{command} --absent ann --out new.json"));
    run.assert_says(0, &said);
    run.assert_says(0, &["ann  loses b, x", "bo   gains b"]);
    let saved: Value = serde_json::from_str(&folder.read("new.json")).unwrap();
    assert_eq!(
        folder.run("check day.json new.json --json").json(0)["objective"],
        saved["objective"]
    );
    assert_eq!((&saved["changes"], &saved["replan"]["begun"]), (&json!(1), &json!(1)));
    assert_eq!(folder.run("report day.json new.json --out new.html").code, 0);
    assert!(folder.read("new.html").contains(said[1]));
    folder.run(&format!("{command} --absent cy")).assert_says(2, &["old.sol", "\"cy\""]);
    folder.run("solve day.json --replan old.sol").assert_says(2, &["--now"]);
}
