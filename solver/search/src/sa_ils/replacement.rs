//! Replacement: an unserved visit takes the position of a served one.

use super::Search;
use super::local_search::apply_best;

pub(super) fn improve(search: &mut Search) -> Option<bool> {
    // Half a crew can neither come nor go.
    let [served, unserved] = [true, false].map(|served| {
        let mut visits = search.leaders(served);
        visits.retain(|&visit| search.state.crew(visit).is_none());
        visits
    });
    if unserved.is_empty() {
        return None;
    }
    let pairs = served.iter().flat_map(|&old| unserved.iter().map(move |&new| (old, new)));
    Some(apply_best(search, pairs, |Search { state, priorities, .. }, (old, new)| {
        let (before, after) = (state.node(old).previous(), state.node(old).next());
        let (open, close) = state.window(new);
        let arrival = state.node(before).earliest()
            + state.node(before).duration
            + state.leg(before, new).time;
        let start = open.max(arrival);
        let onward = start + state.node(new).duration + state.leg(new, after).time;
        if start > close
            || onward > state.node(after).latest()
            || priorities[new as usize] < priorities[old as usize]
        {
            return false;
        }
        state.detach(old);
        state.admits(state.route_of(before), new) && {
            state.attach(new, before);
            state.settle()
        }
    }))
}
