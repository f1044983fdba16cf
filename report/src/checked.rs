//! The result of a plan that comes from a file.

use syncroute_model::{Diagnosis, Problem, Report, Verdict, ViolationKind, diagnose};

/// The plan as the checker priced it, with its violations.
pub fn checked(problem: &Problem, verdict: Verdict) -> Report {
    let diagnosis = if verdict.is_complete() { Diagnosis::default() } else { diagnose(problem) };
    let mut report = Report::new(problem, &verdict, &diagnosis);
    report.violations = Some(verdict.violations);
    report
}

/// Gives a [`checked`] plan what only its search knew, such as bounds and history. Returns false,
/// and changes nothing, if the plan is infeasible or `stored` is about another.
pub fn adopt_search(report: &mut Report, stored: Report) -> bool {
    let is_feasible =
        report.violations.iter().flatten().all(|it| it.kind == ViolationKind::Unserved);
    if !is_feasible || !agree(&stored, report) {
        return false;
    }
    report.violations = None;
    (report.status, report.reason, report.stopped) = (stored.status, stored.reason, stored.stopped);
    (report.bounds, report.history) = (stored.bounds, stored.history);
    (report.seed, report.method, report.unserved) = (stored.seed, stored.method, stored.unserved);
    (report.seconds, report.iterations) = (stored.seconds, stored.iterations);
    (report.solver_version, report.methods) = (stored.solver_version, stored.methods);
    true
}

/// Whether the stored result is about the plan as it is priced now.
fn agree(stored: &Report, checked: &Report) -> bool {
    let facts = |it: &Report| (it.weights, it.rounding, it.vehicles, it.unserved.len());
    let is_near = |a: f64, b: f64| (a - b).abs() <= 1e-9 * a.abs().max(1.0);
    facts(stored) == facts(checked)
        && stored.status.is_complete() == checked.status.is_complete()
        && is_near(stored.objective, checked.objective)
        && is_near(stored.distance, checked.distance)
}
