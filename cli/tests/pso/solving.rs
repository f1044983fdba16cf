use serde_json::{Value, json};

use super::{Case, zigzag};

const PSO: &str = "--method pso --iterations 20000";

fn figures(result: &Value) -> (u64, f64) {
    (result["vehicles"].as_u64().unwrap(), result["distance"].as_f64().unwrap())
}

#[test]
fn the_objective_decides_between_vehicles_and_distance() {
    let case = Case::new(&zigzag());
    assert_eq!(figures(&case.solve(&format!("{PSO} --objective distance"), 0)), (2, 40.0));
    assert_eq!(figures(&case.solve(&format!("{PSO} --objective fleet"), 0)), (1, 60.0));
}

#[test]
fn an_iteration_budget_gives_the_same_plan_each_time() {
    let case = Case::generated(80);
    for options in [PSO, "--iterations 20000 --pso-share 0.5 --set-covering on"] {
        let [first, second] = [(); 2].map(|()| case.solve(options, 0));
        assert_eq!(first["routes"], second["routes"]);
        assert_eq!(first["stopped"], "iterations");
    }
}

#[test]
fn swarms_alone_improve_on_the_first_plan() {
    let bare = "--pso-elimination off --pso-migrants 0 --set-covering off --pso-built 0";
    let result = Case::generated(60).solve(&format!("{PSO} {bare}"), 0);
    let history = result["history"].as_array().unwrap();
    assert!(
        history.len() > 1 && history[1..].iter().all(|step| step["method"] == "pso"),
        "{history:?}"
    );
}

#[test]
fn the_methods_as_printed_take_other_paths_and_refuse_additions() {
    let case = Case::generated(40);
    for (method, iterations) in [("pso", 3_000), ("sa-ils", 10)] {
        let options = format!("--method {method} --iterations {iterations}");
        let [usual, faithful] =
            ["", "--faithful"].map(|flag| case.solve(&format!("{options} {flag}"), 0));
        let steps = |result: &Value| {
            let history = result["history"].as_array().unwrap().iter();
            history
                .map(|step| (step["method"].clone(), step["distance"].clone()))
                .collect::<Vec<_>>()
        };
        assert!(steps(&faithful).iter().any(|step| step.0 == method));
        assert!(steps(&faithful).iter().all(|step| step.0 != "route-elimination"));
        assert_ne!(steps(&usual), steps(&faithful));
    }
    case.assert_refused("--faithful", &["faithful", "pso and sa-ils"]);
    case.assert_refused("--faithful --method pso --pso-migrants 1", &["faithful", "migrants"]);
}

#[test]
fn a_visit_that_cannot_be_served_is_left_out() {
    let mut problem = zigzag();
    problem["visits"][1]["window"] = json!([0, 5]);
    let result = Case::new(&problem).solve(PSO, 1);
    assert_eq!(
        (&result["status"], &result["unserved"][0]["id"]),
        (&json!("infeasible"), &json!("b"))
    );
    assert_eq!(figures(&result), (1, 20.0));
}

#[test]
fn no_visits_give_an_empty_plan() {
    let mut problem = zigzag();
    problem["visits"] = json!([]);
    assert_eq!(figures(&Case::new(&problem).solve(PSO, 0)), (0, 0.0));
}

#[test]
fn two_thousand_visits_on_one_vehicle_get_a_plan() {
    let place = |at: usize| json!({"id": at.to_string(), "x": at * 37 % 1009, "y": at * at % 997});
    let visit = |at: usize| json!({"id": at.to_string(), "location": at.to_string()});
    let problem = json!({
        "version": 1,
        "locations": (0..=2_000).map(place).collect::<Value>(),
        "vehicles": [{"id": "van", "start": "0"}],
        "visits": (1..=2_000).map(visit).collect::<Value>(),
    });
    let result = Case::new(&problem).solve("--method pso --iterations 8000", 0);
    assert_eq!(result["routes"][0]["visits"].as_array().unwrap().len(), 2_000);
    assert_eq!(result["history"].as_array().unwrap().last().unwrap()["method"], "pso");
}
