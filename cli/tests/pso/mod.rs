//! Particle swarms and set covering, through the binary.

mod refusals;
mod solving;

use std::fs;
use std::process::{Command, Output};

use serde_json::{Value, json};
use tempfile::TempDir;

/// A scratch directory that holds `problem.json`.
struct Case(TempDir);

impl Case {
    fn new(problem: &Value) -> Self {
        let folder = TempDir::new().unwrap();
        fs::write(folder.path().join("problem.json"), problem.to_string()).unwrap();
        Self(folder)
    }

    fn generated(customers: usize) -> Self {
        let case = Self(TempDir::new().unwrap());
        assert!(
            case.run(&format!("generate --customers {customers} --out problem.json"))
                .status
                .success()
        );
        case
    }

    fn run(&self, arguments: &str) -> Output {
        let mut command = Command::new(env!("CARGO_BIN_EXE_syncroute"));
        command.args(arguments.split_whitespace()).current_dir(self.0.path()).output().unwrap()
    }

    /// The result, which `check` has seen too. No plan may have been dropped on the way.
    #[track_caller]
    fn solve(&self, options: &str, code: i32) -> Value {
        let solved =
            self.run(&format!("solve problem.json --json --threads 2 --out plan.json {options}"));
        let log = String::from_utf8_lossy(&solved.stderr);
        assert_eq!(solved.status.code(), Some(code), "{log}");
        assert!(!log.contains("dropped") && !log.contains("failed"), "{log}");
        assert_eq!(self.run("check problem.json plan.json").status.code(), Some(code));
        serde_json::from_slice(&solved.stdout).unwrap()
    }

    #[track_caller]
    fn assert_refused(&self, options: &str, parts: &[&str]) {
        let output = self.run(&format!("solve problem.json --iterations 100 {options}"));
        let error = String::from_utf8_lossy(&output.stderr);
        assert_eq!((output.status.code(), output.stdout.len()), (Some(2), 0), "{error}");
        assert!(parts.iter().all(|part| error.contains(part)), "{parts:?} are not all in {error}");
    }
}

/// Visits at +10, -10 and +10, fixed at the times 10, 30 and 50.
fn zigzag() -> Value {
    json!({
        "version": 1,
        "locations": [
            {"id": "depot", "x": 0, "y": 0},
            {"id": "east", "x": 10, "y": 0},
            {"id": "west", "x": -10, "y": 0},
        ],
        "vehicles": [{"id": "ann", "start": "depot"}, {"id": "bob", "start": "depot"}],
        "visits": [
            {"id": "a", "location": "east", "window": [10, 10]},
            {"id": "b", "location": "west", "window": [30, 30]},
            {"id": "c", "location": "east", "window": [50, 50]},
        ],
    })
}
