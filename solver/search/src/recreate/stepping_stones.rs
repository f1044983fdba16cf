//! Inserts several visits at once, where neither may fit alone. With travel that breaks the triangle
//! inequality, a visit may be reachable only by way of another.

use crate::random::Random;
use crate::state::State;

/// Attaches some of `visits` in chains at random positions, and keeps them if that is feasible.
pub(crate) fn try_stepping_stones(state: &mut State, visits: &mut [u32], random: &mut Random) {
    let mark = state.mark();
    random.shuffle(visits);
    let count = visits.len().min(2 + random.below(6));
    let (mut last, mut bundle) = (None, Vec::new());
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
        bundle.clear();
        state.list_bundle(visit, &mut bundle);
        for &member in &bundle {
            let chained = last.filter(|_| member == visit && random.chance(0.7));
            match chained.or_else(|| random_position(state, member, random)) {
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

fn random_position(state: &State, visit: u32, random: &mut Random) -> Option<u32> {
    let (used, mates) = (state.used_routes(), state.rules().map_or(&[][..], |it| it.mates(visit)));
    let spare = state.spare_routes(random.below(state.instance.kinds.len())).next();
    let mate = mates.iter().find(|&&mate| state.is_served(mate));
    let route = match (mate, spare.filter(|_| state.openings() > 0)) {
        (Some(&mate), _) => state.route_of(mate),
        (_, Some(spare)) if used.is_empty() || random.chance(0.5) => spare,
        _ => *used.get(random.below(used.len()))?,
    };
    let tails = &mut std::iter::once(state.start(route)).chain(state.visits_of(route));
    tails.nth(random.below(state.route(route).len as usize + 1))
}
