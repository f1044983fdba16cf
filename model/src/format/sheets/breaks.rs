//! A carer's breaks: in one cell, as `30 min in 11:30-13:30`, or with their times in other columns.

use super::shifts::a_day_later;
use crate::format::error::excerpt;
use crate::format::table::{Row, WindowColumns, folded, yes_or_no};
use crate::format::times::split_range;
use crate::format::{Findings, ReadError};
use crate::limits::VEHICLE_BREAKS;
use crate::{Break, Vehicle, Window, clock_time};

/// When it may start.
const WINDOW: WindowColumns = ["break window", "break earliest", "break latest"];
/// Within which it lies. There is no column for both.
const SPAN: WindowColumns = ["", "break start", "break end"];
/// A longer one is more likely a time of day.
const LONGEST: f64 = 4.0 * 60.0;
const FORMS: &str = "write 30 min, 12:00-12:30, 30 min at 12:00, or 30 min in 11:30-13:30";

/// A length and a range, of which one may be missing.
type Stated = (Option<f64>, Option<Window>);

pub(super) fn read(
    row: &Row<'_>,
    shifts: &[Window],
    vehicle: &mut Vehicle,
    findings: &mut Findings,
) {
    let stated = findings.keep(row.read("break", |cell| list(row, cell)));
    let [windows, spans] = [WINDOW, SPAN].map(|columns| row.windows(columns, findings));
    let (Some(stated), Some(windows), Some(spans)) = (stated, windows, spans) else { return };
    let column = ["break"].into_iter().chain(WINDOW).chain(SPAN).find(|it| !row.has_nothing(it));
    let fault = |cause: &str| row.error(column.unwrap_or("break"), cause);
    let order = |window| row.in_order("break", window, findings);
    let breaks = combine(stated.unwrap_or_default(), &windows, &spans, order).map_err(fault);
    for (duration, window) in findings.keep(breaks).into_iter().flatten().filter(|it| it.0 > 0.0) {
        let window = match window {
            Some(window) => within(vehicle.shift, window).ok_or_else(|| {
                fault(&format!("it is at {}, outside the shift", clock_time(window.open)))
            }),
            None => midway(shifts, duration, findings)
                .ok_or_else(|| fault(&format!("the shift has no middle to take it in; {FORMS}"))),
        };
        vehicle.breaks.extend(findings.keep(window).map(|window| Break::new(duration, window)));
    }
    if let Some(cause) = VEHICLE_BREAKS.fault(vehicle.breaks.len()) {
        findings.add(fault(&cause));
    }
}

fn list(row: &Row<'_>, cell: &str) -> Result<Vec<Stated>, String> {
    let length = |text: &str| match row.length("break", text.trim(), 5.0) {
        Ok(minutes) if minutes <= LONGEST => Ok(minutes),
        Err(cause) if cause.contains("hours or minutes") => Err(cause),
        _ => Err(format!("{} is not a break of up to four hours; {FORMS}", excerpt(cell))),
    };
    let item = |item: &str| {
        let mut words = [" in ", " at ", " between ", "@", ", "].into_iter();
        match words.find_map(|word| item.split_once(word)) {
            Some((long, when)) => {
                let when = when.trim().replace(" and ", "-");
                Ok((Some(length(long)?), Some(row.range("break", &when)?)))
            }
            None if split_range(item).is_some() => {
                let range =
                    row.range("break", item).map_err(|cause| format!("{cause}; or {FORMS}"));
                Ok((None, Some(range?)))
            }
            None => Ok((Some(length(item)?), None)),
        }
    };
    let items = cell.split([';', '|', '\n']).map(folded);
    items.filter(|text| yes_or_no(text) != Some(false)).map(|text| item(&text)).collect()
}

/// Each break's length, and the window of its start if one is given.
fn combine(
    stated: Vec<Stated>,
    windows: &[Window],
    spans: &[Window],
    mut in_order: impl FnMut(Window) -> Window,
) -> Result<Vec<(f64, Option<Window>)>, &'static str> {
    let fixed = |it: Window| (it.close - it.open, Some(Window::new(it.open, it.open)));
    let are_lengths = stated.iter().all(|(_, range)| range.is_none());
    let lengths = Vec::from_iter(stated.iter().filter_map(|(length, _)| *length));
    match (&lengths[..], windows, spans) {
        ([_, _, ..], [], []) if stated.iter().filter(|it| it.1.is_none()).count() > 1 => {
            Err("of several breaks, each needs its times, as in 30 min in 11:30-13:30")
        }
        (_, [], []) => Ok(Vec::from_iter(stated.into_iter().map(|(length, range)| {
            let range = range.map(&mut in_order);
            length.map_or_else(|| fixed(range.unwrap_or_default()), |length| (length, range))
        }))),
        _ if !are_lengths || !(windows.is_empty() || spans.is_empty()) => {
            Err("several columns say when the break is; keep one")
        }
        ([], [], &[span]) if span.open > 0.0 && span.close.is_finite() => Ok(vec![fixed(span)]),
        (&[length], [], &[span]) if span.close.is_infinite() => {
            Ok(vec![(length, Some(Window::new(span.open, span.open)))])
        }
        (&[length], [], &[span]) if span.open + length <= span.close => {
            Ok(vec![(length, Some(Window::new(span.open, span.close - length)))])
        }
        ([_], [], _) => Err("the break does not fit between its start and its end"),
        (lengths, [_, ..], _) if lengths.len() == 1 || lengths.len() == windows.len() => {
            Ok(lengths
                .iter()
                .cycle()
                .zip(windows)
                .map(|(&it, &window)| (it, Some(window)))
                .collect())
        }
        _ => Err("each break needs one length, under \"break\""),
    }
}

/// In a night shift, the window may be on the next day.
fn within(shift: Window, window: Window) -> Option<Window> {
    let meets = |it: &Window| it.close >= shift.open && it.open < shift.close;
    [window, a_day_later(window)].into_iter().find(meets)
}

/// The starts that put a break's middle in the middle third of the longest part of a shift.
fn midway(shifts: &[Window], duration: f64, findings: &mut Findings) -> Option<Window> {
    let length = |shift: &Window| shift.close - shift.open;
    let shift = shifts.iter().max_by(|a, b| length(a).total_cmp(&length(b)))?;
    let third = Some(length(shift) / 3.0).filter(|it| it.is_finite() && *it >= duration / 2.0)?;
    findings.note_once(ReadError::new(
        "a break with no times is taken in the middle third of the shift",
    ));
    let start = |thirds: f64| (shift.open + thirds * third - duration / 2.0).round();
    Some(Window::new(start(1.0), start(2.0)))
}
