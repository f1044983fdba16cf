//! When a row of the visits sheet may start, and how long it lasts.

use crate::format::Findings;
use crate::format::columns::option;
use crate::format::table::{Row, Sheet, WindowColumns, united};
use crate::format::times::is_time;
use crate::limits::VISIT_WINDOWS;
use crate::{Window, clock_time};

const WINDOW: WindowColumns = ["window", "earliest", "latest"];
const SECOND: WindowColumns = ["window 2", "earliest 2", "latest 2"];
/// The columns that hold times of day, the likeliest to show a row's day first.
pub(super) const TIMES: [&str; 6] = ["window", "earliest", "start", "latest", "latest end", "end"];

/// Settles what `start` and `end` mean. Together they give the duration, and without a window they
/// are an appointment. Alone, either may be one end of a window.
pub(super) fn review(sheet: &mut Sheet<'_>, findings: &mut Findings) {
    // A date alone is often saved with the time of its midnight.
    let has_time =
        |cell: &str| is_time(cell) && !cell.contains("00:00:00") && !cell.ends_with(" 00:00");
    if !TIMES.iter().any(|column| sheet.has(column))
        && sheet.has("date")
        && sheet.records().any(|record| has_time(sheet.cell(&record, "date")))
    {
        let (title, choice) = (sheet.title("date"), option("window", sheet.title("date")));
        let cause =
            format!("the column {title:?} holds times, but is read as the day; add {choice}");
        findings.add(sheet.error(cause));
    }
    let has_window = WINDOW.iter().chain(&["latest end"]).any(|column| sheet.has(column));
    if sheet.has("start") && sheet.has("end") && !(has_window && sheet.has("duration")) {
        return;
    }
    if sheet.is_chosen("start") && !has_window {
        return sheet.rename("start", "window");
    }
    for (column, meanings) in [("start", ["window", "earliest"]), ("end", ["latest end", "latest"])]
    {
        if has_window && !sheet.is_chosen(column) {
            sheet.ignore(column);
        } else if sheet.has(column) {
            let title = sheet.title(column);
            let [one, other] = meanings.map(|meaning| option(meaning, title));
            let (first, second) = match column {
                "start" => ("a fixed appointment", "the first time at which a visit may start"),
                _ => ("the time by which a visit must be over", "the last at which it may start"),
            };
            findings.add(sheet.error(format!(
                "the column {title:?} is not clear; add {one} for {first}, or {other} for {second}"
            )));
        }
    }
}

/// The one or more windows, in order, and the duration.
pub(super) fn read(row: &Row<'_>, findings: &mut Findings) -> Option<(Vec<Window>, f64)> {
    let stated = findings.keep(row.minutes("duration"));
    let [first, second] = [WINDOW, SECOND].map(|columns| row.windows(columns, findings));
    let slot = slot(row, findings);
    let margin = findings.keep(row.minutes("either side"));
    let latest_end = findings.keep(row.instant("latest end"));
    let (mut windows, stated, slot) = ([first?, second?].concat(), stated?, slot?);
    let duration = match (stated, slot.map(|slot| slot.close - slot.open)) {
        (Some(stated), Some(length)) if (stated - length).abs() > 1e-6 => {
            let cause = format!(
                "it is not the {length} minutes from the start to the end; if those two are a \
                 window, add {} and {}",
                option("earliest", row.title("start")),
                option("latest end", row.title("end"))
            );
            return findings.keep(Err(row.error("duration", cause)));
        }
        (stated, length) => {
            let column = if row.has("duration") || !row.has("start") { "duration" } else { "end" };
            findings.keep(row.required(column, Ok(stated.or(length))))?
        }
    };
    let (margin, latest_end) = (margin?.unwrap_or(0.0), latest_end?);
    if windows.is_empty() {
        let appointment = slot.filter(|_| latest_end.is_none());
        windows.push(appointment.map_or_else(Window::default, |it| Window::new(it.open, it.open)));
    }
    if let Some(cause) = VISIT_WINDOWS.fault(windows.len()) {
        return findings.keep(Err(row.error("window", cause)));
    }
    let widened = |it: &Window| Window::new((it.open - margin).max(0.0), it.close + margin);
    let mut windows = united(windows.iter().map(widened).collect());
    if let Some((end, window)) = latest_end.zip(windows.last_mut()) {
        let end = row.in_order("latest end", Window::new(window.open, end), findings).close;
        if (window.open..window.open + duration).contains(&end) {
            let cause = format!("{duration} minutes do not fit after {}", clock_time(window.open));
            findings.add(row.error("latest end", cause));
        }
        window.close = window.close.min(end - duration);
    }
    Some((windows, duration))
}

/// From the row's start to its end, if it has both.
fn slot(row: &Row<'_>, findings: &mut Findings) -> Option<Option<Window>> {
    if !(row.has("start") && row.has("end")) {
        return Some(None);
    }
    let [start, end] = ["start", "end"].map(|column| findings.keep(row.instant(column)));
    match (start?, end?) {
        (Some(start), Some(end)) => {
            Some(Some(row.in_order("start", Window::new(start, end), findings)))
        }
        (None, None) => Some(None),
        (start, _) => {
            let empty = if start.is_none() { "start" } else { "end" };
            findings.keep(Err(row.error(empty, "the cell is empty")))
        }
    }
}
