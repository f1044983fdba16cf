//! The sheets about the plan as a whole.

use rust_xlsxwriter::XlsxError;
use syncroute_model::{Problem, Report, ViolationKind};

use super::carer::windows;
use super::page::{Cell, Column, Page};
use crate::Compared;
use crate::itinerary::{Itinerary, LeftOut, left_out};
use crate::text::{counted, status};

const ROUTES: [Column; 6] = [
    ("carer", 26.0),
    ("visits", 10.0),
    ("leaves", 10.0),
    ("returns", 10.0),
    ("time at visits", 15.0),
    ("distance", 50.0),
];
const LEFT_OUT: [Column; 6] = [
    ("visit", 22.0),
    ("place", 26.0),
    ("window", 15.0),
    ("priority", 9.0),
    ("reason", 44.0),
    ("advice", 36.0),
];

/// `sheets` are the names of the routes' sheets.
pub(super) fn write(
    mut page: Page<'_>,
    problem: &Problem,
    plan: Compared<'_>,
    itineraries: &[Itinerary<'_>],
    sheets: &[String],
) -> Result<(), XlsxError> {
    let report = plan.report;
    page.heading(if report.name.is_empty() { "Plan" } else { &report.name })?;
    page.line(&["status", &status(problem, report)])?;
    for [label, value] in plan.figures(problem) {
        page.line(&[&label, &value])?;
    }
    let faults = report.violations.iter().flatten().filter(|it| it.kind != ViolationKind::Unserved);
    for violation in faults {
        page.line(&["violation", &violation.message])?;
    }
    page.row += 1;
    page.titles(&ROUTES)?;
    let short = |value: f64| Cell::Number((value * 100.0).round() / 100.0);
    for (Itinerary { label, route, stops, .. }, sheet) in itineraries.iter().zip(sheets) {
        let cells = [
            Cell::Link(label.clone(), sheet.clone()),
            Cell::Number(stops.len() as f64),
            Cell::Instant(route.departure),
            Cell::Instant(route.finish),
            Cell::Instant(route.service),
            short(route.distance),
        ];
        page.cells(cells, false)?;
    }
    page.row += 1;
    page.line(&["To try a change, edit a start on a carer's sheet, or move a visit's row to \
        another sheet. Then run syncroute check."])
}

pub(super) fn write_left_out(
    mut page: Page<'_>,
    problem: &Problem,
    report: &Report,
) -> Result<(), XlsxError> {
    let visits = left_out(problem, report);
    if visits.is_empty() {
        return page.heading("No visit is left out");
    }
    page.heading(&format!("{} left out", counted(visits.len(), "visit")))?;
    page.row += 1;
    page.titles(&LEFT_OUT)?;
    for LeftOut { visit, reason, advice } in visits {
        let cells = [
            (&visit.id).into(),
            (&problem.locations[visit.location].id).into(),
            windows(problem, visit).into(),
            visit.priority.map_or(Cell::Empty, |priority| Cell::Number(priority.into())),
            reason.into(),
            advice.unwrap_or_default().into(),
        ];
        page.cells(cells, false)?;
    }
    Ok(())
}
