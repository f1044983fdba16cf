//! Schedules in CSV, as they are read back after edits in a spreadsheet.

use std::borrow::Cow;
use std::collections::HashMap;

use super::minutes::restore_seconds;
use super::quoting::{quoted, unquoted};
use super::{NamedRoute, PlanFile, Tally, resolve, start_fault};
use crate::Problem;
use crate::format::table::{Row, Sheet, Titles};
use crate::format::text::Text;
use crate::format::times::time_of_day;
use crate::format::{Findings, ReadError};

const READ: Titles = &[&["route"], &["vehicle", "carer"], &["visit"], &["start", "start time"]];

/// Whether a spreadsheet would run `text`, or it is such text already made safe.
fn is_formula(text: &str) -> bool {
    let text = text.trim_start_matches('\'');
    text.starts_with(['\t', '\r']) || text.trim_start().starts_with(['=', '+', '-', '@'])
}

pub(super) fn as_text(text: &str) -> String {
    let text = quoted(text);
    if is_formula(&text) { format!("'{text}") } else { text.into() }
}

fn from_text(cell: &str) -> Cow<'_, str> {
    unquoted(cell.strip_prefix('\'').filter(|text| is_formula(text)).unwrap_or(cell))
}

pub(super) fn sheet<'a>(text: &'a Text<'_>) -> Option<Sheet<'a>> {
    let sheet = Sheet::find(text.as_str(), READ, 2, None)?;
    (sheet.has("visit") && (sheet.has("route") || sheet.has("vehicle"))).then_some(sheet)
}

pub(super) fn read(
    sheet: &Sheet<'_>,
    problem: &Problem,
    findings: &mut Findings,
) -> Result<PlanFile, ReadError> {
    // Under a misspelt title, the starts or the vehicles would go unchecked.
    sheet.review(&[], findings);
    let counts: HashMap<_, _> =
        problem.vehicles.iter().map(|kind| (kind.id.as_str(), kind.count)).collect();
    let (mut routes, mut indices, mut tally) = (Vec::new(), HashMap::new(), Tally::default());
    sheet.each_row(findings, |row, findings| {
        let (number, vehicle) =
            (row.untrimmed("route").trim(), &*from_text(row.untrimmed("vehicle")));
        // A row with no visit is a break, which the checker finds the time for by itself.
        if row.untrimmed("visit").is_empty() || number.is_empty() && vehicle.is_empty() {
            return Ok(());
        }
        tally.stop()?;
        // One carer has one route, so changing the name is enough to hand a visit over.
        let number = if counts.get(vehicle) == Some(&1) { "" } else { number };
        let index = *indices.entry((number.to_owned(), vehicle.to_owned())).or_insert(routes.len());
        if index == routes.len() {
            let vehicle = Some(vehicle.to_owned()).filter(|vehicle| !vehicle.is_empty());
            routes.push(NamedRoute { vehicle, visits: Vec::new() });
        }
        let start = findings.keep(start(row, problem.clock)).flatten();
        routes[index].visits.push((from_text(row.untrimmed("visit")).into(), start));
        Ok(())
    })?;
    // The rows may have been sorted in some other way.
    for route in routes.iter_mut().filter(|route| route.visits.iter().all(|stop| stop.1.is_some()))
    {
        route.visits.sort_by(|a, b| a.1.unwrap_or(0.0).total_cmp(&b.1.unwrap_or(0.0)));
    }
    let mut file = resolve(routes, problem)?;
    if problem.clock {
        restore_seconds(problem, &mut file);
    }
    Ok(file)
}

fn start(row: &Row<'_>, clock: bool) -> Result<Option<f64>, ReadError> {
    if !clock {
        return row.number("start", start_fault);
    }
    row.text("start")?.map(time_of_day).transpose().map_err(|cause| row.error("start", cause))
}
