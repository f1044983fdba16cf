//! Short ways to write problems and plans.

use serde_json::{Value, json};
use syncroute_model::{Problem, ReadOptions, Verdict, ViolationKind, read_plan, read_problem};

/// A native file on a line: location "N" is at x = N. `keys` are added to one vehicle at "0".
pub(crate) fn file(keys: Value) -> Value {
    let locations = [0, 10, -10, 20].map(|x| json!({"id": x.to_string(), "x": x, "y": 0}));
    let mut file = json!({"version": 1, "locations": locations, "vehicles": [{"id": "van", "start": "0"}], "visits": []});
    for (key, value) in keys.as_object().unwrap() {
        file[key] = value.clone();
    }
    file
}

pub(crate) fn problem(keys: Value) -> Problem {
    read(&file(keys).to_string())
}

pub(crate) fn read(text: &str) -> Problem {
    read_problem(text.as_bytes(), &ReadOptions::default()).unwrap()
}

pub(crate) fn refusal(text: &str) -> String {
    read_problem(text.as_bytes(), &ReadOptions::default()).unwrap_err().to_string()
}

/// The line of each fault, or 0 for one that has none.
pub(crate) fn faulty_lines(text: &str) -> Vec<usize> {
    let error = read_problem(text.as_bytes(), &ReadOptions::default()).unwrap_err();
    error.faults.iter().map(|fault| fault.line.unwrap_or(0)).collect()
}

pub(crate) fn options(set: impl FnOnce(&mut ReadOptions)) -> ReadOptions {
    let mut options = ReadOptions::default();
    set(&mut options);
    options
}

pub(crate) fn verdict(problem: &Problem, plan: &str) -> Verdict {
    read_plan(plan.as_bytes(), problem).unwrap().check(problem)
}

pub(crate) fn kinds(verdict: &Verdict) -> Vec<ViolationKind> {
    verdict.violations.iter().map(|violation| violation.kind).collect()
}

#[track_caller]
pub(crate) fn assert_says(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "{part:?} is not in {text:?}");
    }
}
