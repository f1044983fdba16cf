//! What must hold for any input, beyond not panicking.

use syncroute_model::{
    Diagnosis, Plan, Problem, ReadError, ReadOptions, Report, Route, check, read_plan,
    read_problem, write_problem, write_routes, write_schedule,
};

/// Parts the files of one input, where a problem takes several.
pub const FILE_SEPARATOR: u8 = 0x1c;

/// The options that let a benchmark be read whatever it leaves out.
pub fn lenient() -> ReadOptions {
    let mut options = ReadOptions::default();
    options.capacity = Some(100.0);
    options.encoding = "windows-1252".parse().ok();
    options
}

/// A refusal gives a cause, and a problem reads back the same from the native format.
pub fn problem(bytes: &[u8], options: &ReadOptions) {
    match read_problem(bytes, options) {
        Ok(problem) => {
            let written = write_problem(&problem);
            assert_eq!(
                read_problem(written.as_bytes(), &ReadOptions::default()).as_ref(),
                Ok(&problem)
            );
            let route = Route { vehicle: 0, visits: (0..problem.visits.len()).collect() };
            assert!(check(&problem, &Plan::new([route])).cost.distance.is_finite());
        }
        Err(error) => has_causes(&error),
    }
}

/// A refusal gives a cause, and a plan can be checked and written in every format.
pub fn plan(bytes: &[u8], problem: &Problem) {
    match read_plan(bytes, problem) {
        Ok(file) => {
            let verdict = file.check(problem);
            let report = Report::new(problem, &verdict, &Diagnosis::default());
            let routes = read_plan(write_routes(problem, &report).as_bytes(), problem);
            assert_eq!(routes.map(|file| file.plan), Ok(verdict.plan));
            assert!(write_schedule(problem, &report).lines().count() > problem.visits.len());
        }
        Err(error) => has_causes(&error),
    }
}

fn has_causes(error: &ReadError) {
    assert!(!error.faults.is_empty() && error.faults.iter().all(|fault| !fault.cause.is_empty()));
}
