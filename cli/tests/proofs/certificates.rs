//! `bound --prove objective`, `--certificate` and `verify`.

use serde_json::{Value, json};

use crate::support::Folder;

/// Three visits lie at one place 10 from the depot, and a van takes two. Any plan drives 40.
fn three_parcels() -> Folder {
    let visit =
        |id| json!({"id": id, "location": "town", "demand": 1, "duration": 5, "window": [0, 90]});
    let problem = json!({
        "version": 1,
        "locations": [{"id": "depot", "x": 0, "y": 0}, {"id": "town", "x": 10, "y": 0}],
        "vehicles": [{"id": "van", "count": 3, "start": "depot", "capacity": 2}],
        "visits": [visit("a"), visit("b"), visit("c")],
    });
    Folder::with(&[("p.json", &problem.to_string())])
}

#[test]
fn a_bound_on_the_objective_is_verified_and_a_damaged_one_is_not() {
    let folder = Folder::with(&[]);
    folder.run("generate --customers 150 --out p.json").assert_says(0, &[]);
    let solve = "solve p.json --objective distance --iterations 2000 --out plan.json --json";
    let plan = folder.run(solve).json(0)["objective"].as_f64().unwrap();
    let options = "--objective distance --initial plan.json --gap 20% --time 5m --threads 2";
    let result = folder.run(&format!("solve p.json {options} --certificate c.json --json")).json(0);
    let bound = result["bounds"]["objective"].as_f64().unwrap();
    assert!(bound <= plan && result["stopped"] == "proved", "{}", result["bounds"]);

    let verify =
        |file: &str| folder.run(&format!("verify p.json {file} --objective distance --json"));
    let verified = verify("c.json").json(0);
    assert!(
        (verified["objective"].as_f64().unwrap() - bound).abs() < 1e-3,
        "{verified} for {bound}"
    );
    let certificate: Value = serde_json::from_str(&folder.read("c.json")).unwrap();
    for (place, value, cause) in [
        ("/distance/at_least", json!(bound + 1.0), "shows only"),
        ("/distance/routes/duals/7", json!(1e4), "distance: "),
        ("/distance/routes/neighbours/0", json!([150]), "names no visit"),
        ("/distance/routes/duals", json!([]), "150 visits"),
        ("/distance/most_vehicles", json!(100), "--objective fleet"),
        ("/fleet/vehicles", json!(149), "claims 149 vehicles"),
        ("/fleet/by", json!("faith"), "damaged"),
        ("/version", json!(2), "version 2"),
    ] {
        let mut damaged = certificate.clone();
        *damaged.pointer_mut(place).unwrap() = value;
        folder.write("damaged.json", damaged);
        verify("damaged.json").assert_says(1, &[cause]);
    }
    folder
        .run("verify p.json c.json --rounding nearest --json")
        .assert_says(1, &["another problem"]);
}

#[test]
fn bound_proves_the_objective_and_says_what_has_no_certificate() {
    let folder = three_parcels();
    let run =
        folder.run("bound p.json --prove objective --rounding nearest --certificate c.json --json");
    let result = run.json(0);
    let figures = ["vehicles", "objective", "plan_objective", "stopped"].map(|key| &result[key]);
    assert_eq!(json!(figures), json!([2, 40.0, 40.0, "proved"]));
    assert!(run.stderr.contains("has no certificate"), "{}", run.stderr);
    folder.run("verify p.json c.json --rounding nearest").assert_says(0, &["at least 2 vehicles"]);
}

#[test]
fn options_that_do_not_go_together_are_refused() {
    let folder = three_parcels();
    folder.run("bound p.json --objective distance").assert_says(2, &["--prove objective"]);
    folder.run("bound p.json --prove objective --upper 2").assert_says(2, &["--upper"]);
    folder.run("solve p.json --certificate p.json").assert_says(2, &["p.json"]);
    folder.run("solve p.json --certificate a.json --out a.json").assert_says(2, &["of its own"]);
}
