//! When a carer works, and for how long.

use super::breaks;
use crate::format::Findings;
use crate::format::dates::MINUTES_A_DAY;
use crate::format::table::{Row, WindowColumns, united};
use crate::{Vehicle, Window};

pub(super) const SHIFT: WindowColumns = ["shift", "shift start", "shift end"];
const SECOND: WindowColumns = ["shift 2", "shift start 2", "shift end 2"];
/// A part of a shift that is written after a later one is on the next day, if all then fits in this.
const LONGEST_NIGHT: f64 = 14.0 * 60.0;

pub(super) fn read(row: &Row<'_>, vehicle: &mut Vehicle, findings: &mut Findings) {
    let faults = findings.count();
    let [first, second] = [SHIFT, SECOND].map(|it| row.windows(it, findings).unwrap_or_default());
    let mut shifts = [first, second].concat();
    if shifts.iter().any(|shift| shift.open == shift.close) {
        let cause = "it has no length; write it as 7:00-15:00, and a limit under \"max hours\"";
        findings.add(row.error("shift", cause));
    }
    if let [first, others @ ..] = &mut shifts[..] {
        for shift in others.iter_mut().filter(|shift| shift.close <= first.open) {
            if shift.close + MINUTES_A_DAY - first.open <= LONGEST_NIGHT {
                *shift = a_day_later(*shift);
            }
        }
        shifts = united(shifts);
        vehicle.set_shifts(&shifts);
    }
    if findings.count() == faults {
        breaks::read(row, &shifts, vehicle, findings);
    }
    let hours = findings.keep(row.allowance("max duration", 25.0)).flatten();
    vehicle.max_duration = hours.unwrap_or(f64::INFINITY);
    vehicle.max_overtime =
        findings.keep(row.allowance("max overtime", 5.0)).flatten().unwrap_or(0.0);
}

pub(super) fn a_day_later(window: Window) -> Window {
    Window::new(window.open + MINUTES_A_DAY, window.close + MINUTES_A_DAY)
}
