//! The visits of one or two carers who work in one district.

use super::carer::{Carer, reach};
use super::{Spot, settle};
use crate::generate::draft::Draft;
use crate::{Gap, Visit, Window};

/// A visit that has been booked.
#[derive(Clone, Copy)]
struct Call {
    visit: usize,
    home: (usize, Spot),
    start: f64,
}

/// `calls` has the number of visits of each carer, and `fleet` the number of all carers.
pub(super) fn send_out(draft: &mut Draft, calls: &[usize], fleet: usize) {
    let first = draft.routes.len();
    let town = (100.0 * (fleet as f64).sqrt()).min(600.0) as i32;
    let district = [(); 2].map(|()| draft.among(1, -town, town));
    let reach = (first..first + calls.len()).map(reach).min().unwrap_or_default();
    let opens = [420.0, 480.0, 420.0, 720.0][first / 2 % 4];
    let mut team: Vec<_> = calls.iter().map(|_| Carer::hire(draft, district, opens)).collect();
    let mut morning: Vec<Call> = Vec::new();
    for step in 0..calls[0] {
        let working = calls.iter().filter(|&&calls| step < calls).count();
        let team = &mut team[..working];
        if step > 0 && step == calls[0] / 2 {
            team.iter_mut().for_each(|carer| carer.rest(draft));
        }
        if working == 2 && step == 1 {
            let home = settle(draft, "home", district, reach);
            let pair = call(draft, team, home, "lift", fleet);
            draft.parts.together.push(pair.iter().map(|call| call.visit).collect());
            continue;
        }
        for member in 0..working {
            // Late in the day, the first carer looks in again on the clients that each began with.
            let again = (calls[0] - step).checked_sub(1).filter(|_| member == 0 && step > 2);
            let earlier = again.and_then(|whose| Some((whose, *morning.get(whose)?)));
            let home =
                earlier.map_or_else(|| settle(draft, "home", district, reach), |it| it.1.home);
            let kind = match earlier {
                Some(_) => "follow-up",
                None if step == 0 => "dose",
                None if draft.booked() % 9 == 5 => "cleaning",
                None => "care",
            };
            let booked = call(draft, &mut team[member..=member], home, kind, fleet)[0];
            morning.extend((step == 0).then_some(booked));
            earlier.into_iter().for_each(|(whose, it)| follow(draft, it, booked, whose == member));
        }
    }
    team.into_iter().for_each(|carer| carer.go_home(draft));
}

fn follow(draft: &mut Draft, first: Call, then: Call, is_same_carer: bool) {
    let (parts, group) = (&mut draft.parts, vec![first.visit, then.visit]);
    if is_same_carer { &mut parts.same_vehicle } else { &mut parts.different_vehicles }.push(group);
    let half_hours = ((then.start - first.start) / 30.0).floor() * 30.0;
    parts.gaps.push(Gap::new(
        first.visit,
        then.visit,
        (half_hours - 30.0).max(0.0),
        half_hours + 60.0,
    ));
}

/// Books a visit for each of `carers`, all with one start.
fn call(
    draft: &mut Draft,
    carers: &mut [Carer],
    home: (usize, Spot),
    kind: &str,
    fleet: usize,
) -> Vec<Call> {
    let start = carers.iter().map(|carer| carer.arrival(home.1)).fold(0.0, f64::max);
    let mut visit = Visit { duration: draft.among(5, 15, 40), ..Visit::new(kind, home.0) };
    let (window, turn) = (draft.window_around(start, 45), draft.booked());
    visit.window = window;
    match kind {
        "dose" => visit.priority = Some(1),
        "lift" | "follow-up" => (visit.priority, visit.max_late) = (Some(2), 15.0),
        "cleaning" => visit.prize = Some(draft.among(5, 5, 30)),
        _ if turn % 3 == 0 => {
            let shift = if start < 720.0 { 180.0 } else { -180.0 };
            visit.set_windows(&[window, Window::new(window.open + shift, window.close + shift)]);
        }
        _ if turn % 3 == 1 => visit.max_late = 30.0,
        _ => {}
    }
    let (liked, unwanted) = (draft.below(fleet), draft.below(fleet));
    visit.preferences.push((liked, -draft.among(1, 1, 4)));
    if turn % 4 == 0 && unwanted != liked && carers.iter().all(|carer| carer.index != unwanted) {
        visit.barred.push(unwanted);
    }
    let book = |carer: &mut Carer| {
        let mut visit = visit.clone();
        if kind == "dose" || (kind == "care" && draft.below(4) == 0) {
            visit.skills.push(carer.skills()[draft.below(carer.skills().len())].clone());
        }
        carer.work(home.1, start + visit.duration);
        Call { visit: draft.book(carer.index, visit, start), home, start }
    };
    carers.iter_mut().map(book).collect()
}
