//! A vehicle's rules for the rest of its day.

use super::past::{Past, Round};
use crate::{Break, ProblemParts, Vehicle, Window};

/// Makes a vehicle that has not left do so from `now`. Returns false if its day is over.
pub(super) fn begin(vehicle: &mut Vehicle, now: f64) -> bool {
    let has_time = now <= vehicle.latest_return();
    if has_time {
        vehicle.max_overtime -= (now - vehicle.shift.close).max(0.0);
        vehicle.shift = Window::new(vehicle.shift.open.max(now), vehicle.shift.close.max(now));
        vehicle.breaks.retain(|pause| pause.waived_from() > now);
    }
    has_time
}

/// Makes vehicle `number` go on from its last pinned visit, no sooner than now, with the breaks that
/// it has not had. Returns whether it may be given more visits.
pub(super) fn resume(
    past: &Past<'_>,
    round: &Round,
    number: usize,
    parts: &mut ProblemParts,
) -> bool {
    let (problem, now) = (past.problem, past.options.now);
    let (pinned, vehicle) = (&round.route.visits[..round.pinned], &mut parts.vehicles[number]);
    let (Some(&first), Some(&last)) = (pinned.first(), pinned.last()) else {
        return begin(vehicle, now) && !round.is_absent && !round.is_spent;
    };
    let end = past.start(last) + problem.visits[last].duration;
    let (rested, pending) = pending_breaks(vehicle, round, end, now);
    let ready = rested.max(now);
    // Breaks before the first visit are gone, so the day seems to begin later than it did.
    let leaving = past.start(first) - problem.leg_time(vehicle, None, Some(first));
    vehicle.max_duration =
        (vehicle.max_duration - (leaving - round.times.leaving).max(0.0)).max(0.0);
    let back = ready + problem.leg_time(vehicle, Some(last), None);
    let has_time = back <= vehicle.latest_return().min(leaving + vehicle.max_duration);
    let takes_more = (has_time || ready == end) && !round.is_absent && !round.is_spent;
    if !takes_more && !past.owes_more(round) {
        vehicle.breaks.clear();
        return false;
    }
    vehicle.breaks = pending;
    if ready > end && problem.objective.balance > 0.0 {
        // A longer visit would count as work.
        let pause = Break::new(ready - end, Window::new(end, end));
        vehicle.breaks.push(Break { is_off_duty: true, ..pause });
    } else {
        parts.visits[last].duration += ready - end;
    }
    takes_more
}

/// When the vehicle is done with the last pinned visit, which ends at `end`, and with the breaks that
/// it has begun; and the breaks that are still to come.
fn pending_breaks(vehicle: &Vehicle, round: &Round, end: f64, now: f64) -> (f64, Vec<Break>) {
    let (mut rested, mut pending) = (end, Vec::new());
    for (index, pause) in vehicle.breaks.iter().enumerate() {
        let planned = round.times.breaks.iter().find(|taken| taken.index == index);
        // One that the old plan did not need falls in the time that the vehicle has been idle.
        let start = planned.map_or(pause.window.open.max(rested), |taken| taken.start);
        let is_gone = planned.map_or(pause.window.close < end, |taken| taken.leg < round.pinned);
        if is_gone {
            continue;
        }
        if start < now && pending.is_empty() {
            rested = start + pause.duration;
        } else {
            let open = pause.window.open.max(now.min(pause.window.close));
            pending.push(Break { window: Window::new(open, pause.window.close), ..*pause });
        }
    }
    (rested, pending)
}
