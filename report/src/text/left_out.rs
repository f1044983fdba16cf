//! What is wrong with a plan, and the visits that it leaves out.

use syncroute_model::{Report, ViolationKind, plain};

use super::words::{Align::Left, block, number, table};

/// Unserved visits are left to their own block, which has their reasons.
pub(super) fn violations(report: &Report) -> String {
    let violations = report
        .violations
        .iter()
        .flatten()
        .filter(|violation| violation.kind != ViolationKind::Unserved);
    block(
        "Violations",
        violations.map(|violation| format!("  {}\n", plain(&violation.message))).collect(),
    )
}

pub(super) fn unserved(report: &Report) -> String {
    let mut rows = Vec::new();
    for visit in &report.unserved {
        rows.push([visit.id.clone(), visit.reason.clone()]);
        rows.extend(visit.advice().map(|advice| [String::new(), advice]));
    }
    block("Unserved visits", table([Left, Left], &rows).concat())
}

pub(super) fn skipped(report: &Report) -> String {
    let visits = report.skipped.iter();
    let rows: Vec<_> =
        visits.map(|it| [it.id.clone(), format!("prize {}", number(it.prize))]).collect();
    block("Optional visits skipped", table([Left, Left], &rows).concat())
}
