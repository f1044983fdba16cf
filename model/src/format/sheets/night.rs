//! Visits in the small hours of a night shift, which a sheet writes as 1:00 and a plan as 25:00.

use super::calendar::Dates;
use super::shifts::a_day_later;
use crate::format::dates::MINUTES_A_DAY;
use crate::format::error::excerpt;
use crate::format::table::united;
use crate::format::{Findings, ReadError};
use crate::{ProblemParts, Window};

/// Moves each visit that closes before the first shift to the next day, if a shift goes on then.
pub(super) fn move_past_midnight(parts: &mut ProblemParts, dates: &Dates, findings: &mut Findings) {
    let shifts = || parts.vehicles.iter().filter(|it| it.count > 0).map(|it| it.shift);
    let closes = shifts().map(|shift| shift.close).filter(|close| close.is_finite());
    let Some(last_close) = closes.reduce(f64::max).filter(|&close| close > MINUTES_A_DAY) else {
        return;
    };
    if dates.next_morning.is_some_and(|time| time < last_close) {
        findings.note(ReadError::new(
            "--day leaves out the visits that are dated after midnight, though a shift goes on \
             then; to plan them, add a \"day\" column that says to which day each belongs",
        ));
    }
    let first_open = shifts().map(|shift| shift.open).fold(f64::INFINITY, f64::min);
    let (mut moved, mut doubtful) = (Vec::new(), Vec::new());
    for visit in parts.visits.iter_mut().filter(|_| !dates.has_dated_times) {
        let may_move = |it: &Window| it.open + MINUTES_A_DAY < last_close;
        let must_move = |it: &Window| may_move(it) && it.close < first_open;
        if visit.windows().any(|it| must_move(&it)) {
            let windows =
                visit.windows().map(|it| if must_move(&it) { a_day_later(it) } else { it });
            visit.set_windows(&united(windows.collect()));
            moved.push(&visit.id);
        } else if visit.windows().any(|it| it.open > 0.0 && may_move(&it)) {
            doubtful.push(&visit.id);
        }
    }
    for (ids, reading) in [
        (moved, "after midnight, as no shift meets it before"),
        (doubtful, "on the first morning; for the end of the night shift count on, as in 29:30"),
    ] {
        if let Some(first) = ids.first() {
            let more = if ids.len() > 1 {
                format!(" (and {} more)", ids.len() - 1)
            } else {
                String::new()
            };
            findings.note(ReadError::new(format!(
                "visit {}{more} is planned {reading}",
                excerpt(first)
            )));
        }
    }
}
