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
pub fn adopt_search(report: &mut Report, mut stored: Report) -> bool {
    let is_feasible =
        report.violations.iter().flatten().all(|it| it.kind == ViolationKind::Unserved);
    if !is_feasible || !agree(&stored, report) {
        return false;
    }
    report.violations = None;
    let (status, reason, bounds) =
        (stored.status, stored.reason.take(), std::mem::take(&mut stored.bounds));
    (report.status, report.reason, report.bounds) = (status, reason, bounds);
    report.unserved = std::mem::take(&mut stored.unserved);
    if let Some(replan) = stored.replan.take() {
        (report.replan, report.changes, report.objective) =
            (Some(replan), stored.changes, stored.objective);
    }
    report.take_run(stored);
    true
}

/// Whether the stored result is about the plan as it is priced now.
fn agree(stored: &Report, checked: &Report) -> bool {
    let facts = |it: &Report| (it.weights, it.rounding, it.vehicles, it.unserved.len());
    let is_near = |a: f64, b: f64| (a - b).abs() <= 1e-9 * a.abs().max(1.0);
    // The problem does not know the plan that the changes of a replanned day count from.
    let changes =
        stored.replan.as_ref().map_or(0.0, |_| stored.changes as f64 - checked.changes as f64);
    facts(stored) == facts(checked)
        && stored.status.is_complete() == checked.status.is_complete()
        && is_near(stored.objective, checked.objective + stored.weights.changes * changes)
        && is_near(stored.distance, checked.distance)
}
