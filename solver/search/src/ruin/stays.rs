//! Takes out *stays*: all the visits that a vehicle makes at one place before it drives on. Where
//! many visits share each address, a string of visits is too short to move one.

use std::ops::Range;

use super::Rubble;
use crate::random::Random;
use crate::state::State;

const MOST_STRINGS: usize = 4;
const MOST_IN_A_STRING: usize = 5;
const MOST_REMOVED: usize = 400;

impl Rubble {
    /// Takes strings of stays around a served visit. Gives each stay's range of `visits`, in a random
    /// order, or `None` if what is left is infeasible.
    pub(crate) fn remove_stays(
        &mut self,
        state: &mut State,
        centre: u32,
        random: &mut Random,
    ) -> Option<Vec<Range<usize>>> {
        self.clear();
        let (mut stays, mut strings) = (Vec::new(), 1 + random.below(MOST_STRINGS));
        for &visit in std::iter::once(&centre).chain(state.instance.neighbours(centre)) {
            if strings == 0 || self.visits.len() > MOST_REMOVED {
                break;
            } else if !state.is_served(visit) {
                continue;
            }
            strings -= 1;
            let (mut next, is_onward) = (visit, random.chance(0.5));
            for _ in 0..=random.below(MOST_IN_A_STRING) {
                if !(state.is_visit(next) && state.is_served(next)) {
                    break;
                }
                let [before, after] = bounds_of_stay(state, next);
                self.string.clear();
                self.string.extend(state.between(before, after));
                let first = self.visits.len();
                self.remove_listed(state);
                stays.push(first..self.visits.len());
                next = if is_onward { after } else { before };
            }
        }
        random.shuffle(&mut stays);
        state.settle().then_some(stays)
    }
}

/// The nodes before and after it.
fn bounds_of_stay(state: &State, visit: u32) -> [u32; 2] {
    [false, true].map(|is_onward| {
        let mut node = visit;
        while state.is_visit(node) && state.node(node).place == state.node(visit).place {
            node = if is_onward { state.node(node).next() } else { state.node(node).previous() };
        }
        node
    })
}
