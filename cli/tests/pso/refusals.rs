use serde_json::{Value, json};

use super::{Case, zigzag};

fn changed(change: impl FnOnce(&mut Value)) -> Case {
    let mut problem = zigzag();
    change(&mut problem);
    Case::new(&problem)
}

#[test]
fn what_a_giant_tour_cannot_represent_is_sent_to_a_method_that_can() {
    let cases = [
        ("gaps", changed(|problem| problem["gaps"] = json!([{"first": "a", "then": "c"}]))),
        (
            "together",
            changed(|problem| {
                problem["visits"][2]["window"] = json!([10, 10]);
                problem["together"] = json!([["a", "c"]]);
            }),
        ),
        (
            "\"bob\"",
            changed(|problem| {
                problem["vehicles"][1]["capacity"] = json!(5);
                problem["visits"][0]["demand"] = json!(6);
            }),
        ),
        (
            "\"bob\"",
            changed(|problem| {
                problem["vehicles"][1]["skills"] = json!(["lifting"]);
                problem["visits"][0]["skills"] = json!(["lifting"]);
            }),
        ),
        ("balance", changed(|problem| problem["objective"] = json!({"balance": 1}))),
        (
            "preference",
            changed(|problem| {
                problem["visits"][0]["preferences"] = json!({"bob": -1});
                problem["objective"] = json!({"preference": 1});
            }),
        ),
    ];
    for (cause, case) in cases {
        case.assert_refused("--method pso", &[cause, "--method ruin-recreate"]);
        case.assert_refused("--pso-share 0.5", &[cause]);
        case.solve("--method ruin-recreate --iterations 1000", 0);
    }
}

#[test]
fn set_covering_needs_routes_that_stand_alone() {
    let linked = changed(|problem| problem["gaps"] = json!([{"first": "a", "then": "c"}]));
    linked.assert_refused("--set-covering on", &["set covering", "gaps"]);
    Case::new(&zigzag()).assert_refused("--set-covering on --objective balance", &["balance"]);
}

#[test]
fn bad_parameters_are_named() {
    let case = Case::new(&zigzag());
    case.assert_refused("--method pso --pso-particles 0", &["particles", "between 1"]);
    case.assert_refused("--method pso --pso-patience 0", &["patience"]);
    case.assert_refused("--method pso --pso-inertia NaN", &["inertia", "between 0 and 1"]);
    case.assert_refused("--method sa-ils --pso-share 0.5", &["share"]);
    case.assert_refused("--method ruin-recreate --pso-particles 10", &["--method pso"]);
}
