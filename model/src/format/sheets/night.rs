//! Visits in the small hours of a night shift, which a sheet writes as 1:00 and a plan as 25:00.

use super::calendar::Dates;
use crate::format::dates::MINUTES_A_DAY;
use crate::format::error::excerpt;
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
        let Window { open, close } = visit.window;
        if open + MINUTES_A_DAY < last_close && close < first_open {
            visit.window = Window::new(open + MINUTES_A_DAY, close + MINUTES_A_DAY);
            moved.push(&visit.id);
        } else if open > 0.0 && open + MINUTES_A_DAY < last_close {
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
