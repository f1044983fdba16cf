//! Schedules in CSV, a row for each visit: written for a spreadsheet, and read back after edits.

use std::borrow::Cow;
use std::collections::HashMap;

use super::quoting::{quoted, unquoted};
use super::{NamedRoute, PlanFile, Tally, resolve, start_fault};
use crate::format::table::{Row, Sheet, Titles};
use crate::format::text::Text;
use crate::format::times::time_of_day;
use crate::format::{Findings, ReadError};
use crate::schedule::earliest_schedule;
use crate::{Problem, Report, Visit, VisitReport, check, check_timed, clock_time};

const WRITTEN: [&str; 10] = [
    "route",
    "vehicle",
    "visit",
    "place",
    "start",
    "end",
    "travel",
    "wait",
    "together with",
    "unserved",
];
const READ: Titles = &[&["route"], &["vehicle", "carer"], &["visit"], &["start", "start time"]];

/// The schedule of `report`, then the visits that it leaves out, with the reason for each.
pub fn write_schedule(problem: &Problem, report: &Report) -> String {
    // Quotes keep the spaces around an id.
    let mut writer =
        csv::WriterBuilder::new().quote_style(csv::QuoteStyle::NonNumeric).from_writer(Vec::new());
    let mut write = |row: &[String; 10]| writer.write_record(row).expect("memory takes any row");
    write(&WRITTEN.map(String::from));
    let instant = |time: f64| if problem.clock { clock_time(time) } else { time.to_string() };
    let length = |time: f64| ((time * 10.0).round() / 10.0 + 0.0).max(0.0).to_string();
    for (route, number) in report.routes.iter().zip(1_usize..) {
        let mut free = route.departure;
        for visit in &route.visits {
            write(&[
                number.to_string(),
                as_text(&route.vehicle),
                as_text(&visit.id),
                as_text(&visit.location),
                instant(visit.start),
                instant(visit.end),
                length(visit.arrival - std::mem::replace(&mut free, visit.end)),
                length(visit.wait),
                as_text(&partners(visit)),
                String::new(),
            ]);
        }
    }
    let places: HashMap<_, _> = problem
        .visits
        .iter()
        .map(|visit| (&visit.id, &problem.locations[visit.location].id))
        .collect();
    for visit in &report.unserved {
        let mut row = <[String; 10]>::default();
        row[2] = as_text(&visit.id);
        row[3] = places.get(&visit.id).map(|place| as_text(place)).unwrap_or_default();
        row[9] = as_text(&visit.reason);
        write(&row);
    }
    let bytes = writer.into_inner().expect("memory takes any row");
    // Without the mark, Excel takes UTF-8 for a local code page.
    let mark = if bytes.is_ascii() { "" } else { "\u{feff}" };
    format!("{mark}{}", String::from_utf8_lossy(&bytes))
}

fn partners(visit: &VisitReport) -> String {
    let names = visit.partners.iter().map(|it| format!("{} (route {})", it.vehicle, it.route + 1));
    names.collect::<Vec<_>>().join(", ")
}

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
        if number.is_empty() && vehicle.is_empty() {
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

/// A time of day stands for any instant that rounds to it. The earliest that the plan allows is
/// taken; if it allows none, the time stays as stated, for the checker to refuse. A visit that was
/// put off starts on the minute, if the plan allows that for all such visits.
fn restore_seconds(problem: &Problem, file: &mut PlanFile) {
    let unstated = check(problem, &file.plan);
    let restored = |not_before: &[Option<f64>]| -> Vec<_> {
        let earliest = earliest_schedule(problem, &unstated.plan, not_before).starts;
        let restore = |((start, earliest), visit): ((&Option<f64>, f64), &Visit)| {
            let is_late_by_choice =
                |start: f64| earliest <= start - 0.5 && earliest > visit.window.close;
            let is_allowed = |start: f64| earliest <= start + 0.5 && !is_late_by_choice(start);
            start.map(|start| if is_allowed(start) { earliest } else { start })
        };
        file.starts.iter().zip(earliest).zip(&problem.visits).map(restore).collect()
    };
    let half_before: Vec<_> = file.starts.iter().map(|start| start.map(|at| at - 0.5)).collect();
    let soonest = restored(&half_before);
    let on_the_minute = (0..soonest.len()).map(|visit| {
        let is_put_off =
            soonest[visit] == half_before[visit] && soonest[visit] != unstated.starts[visit];
        if is_put_off { file.starts[visit] } else { half_before[visit] }
    });
    let on_the_minute = restored(&on_the_minute.collect::<Vec<_>>());
    let is_allowed = check_timed(problem, &file.plan, &on_the_minute).is_feasible();
    file.starts = if is_allowed { on_the_minute } else { soonest };
}
