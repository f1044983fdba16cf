//! Or-opt: one, two or three consecutive visits move elsewhere in their route.

use super::Search;
use super::local_search::apply_best;
use crate::state::State;

const LONGEST: usize = 3;

#[derive(Clone, Copy)]
struct Shift {
    first: u32,
    last: u32,
    after: u32,
}

pub(super) fn improve(search: &mut Search) -> Option<bool> {
    let sample = search.sample(search.visits_per_vehicle());
    let state = &search.state;
    let mut promising = Vec::new();
    for first in sample {
        let (route, before) = (state.route_of(first), state.node(first).previous());
        for last in state.between(before, state.end(route)).take(LONGEST) {
            let start = state.start(route);
            let earlier = std::iter::once(start)
                .chain(state.between(start, first))
                .filter(|&node| node != before);
            let shifts = earlier.chain(state.between(last, state.end(route))).map(|after| Shift {
                first,
                last,
                after,
            });
            promising.extend(
                shifts.filter(|shift| {
                    shift.detour(state) < 0.0 && shift.keeps_order_of_windows(state)
                }),
            );
        }
        if search.meter.is_stopped() {
            break;
        }
    }
    Some(apply_best(search, promising, |search, shift| {
        shift.apply(&mut search.state, &mut search.scratch)
    }))
}

impl Shift {
    fn detour(&self, state: &State) -> f64 {
        let arc = |from, to| state.leg(from, to).distance;
        let (before, beyond) = (state.node(self.first).previous(), state.node(self.last).next());
        let next = state.node(self.after).next();
        arc(before, beyond) + arc(self.after, self.first) + arc(self.last, next)
            - (arc(before, self.first) + arc(self.last, beyond) + arc(self.after, next))
    }

    fn keeps_order_of_windows(&self, state: &State) -> bool {
        let may_follow = |first, then| {
            state.window(first).0 + state.node(first).duration + state.leg(first, then).time
                <= state.window(then).1
        };
        may_follow(self.after, self.first) && may_follow(self.last, state.node(self.after).next())
    }

    fn apply(&self, state: &mut State, moved: &mut Vec<u32>) -> bool {
        moved.clear();
        moved
            .extend(state.between(state.node(self.first).previous(), state.node(self.last).next()));
        moved.iter().for_each(|&visit| state.detach(visit));
        moved.iter().rev().for_each(|&visit| state.attach(visit, self.after));
        state.settle()
    }
}
