//! Inserts several visits at once, for travel that breaks the triangle inequality: there a visit
//! may be reachable only by way of another, and neither fits alone.

use crate::random::Random;
use crate::state::State;

/// Attaches some of `visits` in chains at random positions, and keeps them if that is feasible.
pub(crate) fn try_stepping_stones(state: &mut State, visits: &mut [u32], random: &mut Random) {
    let mark = state.mark();
    random.shuffle(visits);
    let count = visits.len().min(2 + random.below(6));
    let mut last = None;
    for at in 0..count {
        if let Some(last) = last.filter(|_| random.chance(0.5)) {
            let travel = |&other: &usize| state.leg(last, visits[other]).time;
            let nearest = (at..visits.len()).min_by(|a, b| travel(a).total_cmp(&travel(b)));
            visits.swap(at, nearest.unwrap_or(at));
        }
        let visit = visits[at];
        if state.is_served(visit) {
            continue;
        }
        for &member in state.crew(visit).unwrap_or(&[visit]) {
            let chained = last.filter(|_| member == visit && random.chance(0.7));
            match chained.or_else(|| random_position(state, random)) {
                Some(after) if state.admits(state.route_of(after), member) => {
                    state.attach(member, after)
                }
                _ => return state.roll_back(&mark),
            }
        }
        last = Some(visit);
    }
    if !state.settle() {
        state.roll_back(&mark);
    }
}

fn random_position(state: &State, random: &mut Random) -> Option<u32> {
    let used = state.used_routes();
    let spare = state.spare_routes(random.below(state.instance.kinds.len())).next();
    let route = match spare.filter(|_| state.openings() > 0) {
        Some(spare) if used.is_empty() || random.chance(0.5) => spare,
        _ => *used.get(random.below(used.len()))?,
    };
    let tails = &mut std::iter::once(state.start(route)).chain(state.visits_of(route));
    tails.nth(random.below(state.route(route).len as usize + 1))
}
