//! Removes related visits, by adjacent string removal (Christiaens and Vanden Berghe, 2020).

use crate::instance::TINY;
use crate::random::Random;
use crate::state::{NOWHERE, State};

const MEAN_REMOVED: f64 = 10.0;
const LONGEST_STRING: usize = 10;
/// Where only the choice of vehicle counts, gains come from long chains of swaps. So some ruins
/// take a thin slice out of many routes.
const SLICE_RATE: f64 = 0.5;
const LONGEST_IN_A_SLICE: usize = 2;
/// How often a string keeps a stretch inside it.
const SPLIT_RATE: f64 = 0.5;
/// The chance that a kept stretch grows by one more visit.
const KEEP_MORE: f64 = 0.7;

/// The visits that are waiting for a position, and where they came from.
#[derive(Default)]
pub(crate) struct Rubble {
    pub(crate) visits: Vec<u32>,
    /// Nodes after which a string was removed.
    pub(crate) holes: Vec<u32>,
    routes: Vec<u32>,
    string: Vec<u32>,
}

impl Rubble {
    pub(crate) fn clear(&mut self) {
        self.visits.clear();
        self.holes.clear();
        self.routes.clear();
    }

    /// Removes visits around `centre`, which need not be served. Returns false if what is left is
    /// infeasible, which takes travel that breaks the triangle inequality.
    #[must_use]
    pub(crate) fn ruin(&mut self, state: &mut State, centre: u32, random: &mut Random) -> bool {
        self.clear();
        let instance = state.instance;
        if instance.visits.len() <= TINY && random.chance(0.3) {
            self.remove_scattered(state, centre, random);
            return state.settle();
        }
        let mean_len = state.totals().served as f64 / state.used_routes().len().max(1) as f64;
        let is_slice = instance.objective.distance == 0.0 && random.chance(SLICE_RATE);
        let longest_string = if is_slice { LONGEST_IN_A_SLICE } else { LONGEST_STRING };
        let longest = mean_len.clamp(1.0, longest_string as f64);
        let most_strings = 4.0 * MEAN_REMOVED / (1.0 + longest) - 1.0;
        let strings = (1.0 + random.unit() * most_strings) as usize;
        for &visit in std::iter::once(&centre).chain(instance.neighbours(centre)) {
            let route = state.route_of(visit);
            if route != NOWHERE && !self.routes.contains(&route) {
                self.routes.push(route);
                self.remove_string(state, visit, longest_string, random);
                if self.routes.len() >= strings {
                    break;
                }
            }
        }
        state.settle()
    }

    fn remove_scattered(&mut self, state: &mut State, centre: u32, random: &mut Random) {
        let share = 1.2 * random.unit();
        for &visit in std::iter::once(&centre).chain(state.instance.neighbours(centre)) {
            if state.is_served(visit) && random.chance(share) {
                state.detach_with_crew(visit, &mut self.visits);
            }
        }
    }

    fn remove_string(
        &mut self,
        state: &mut State,
        through: u32,
        longest: usize,
        random: &mut Random,
    ) {
        let route_len = state.route(state.route_of(through)).len as usize;
        let removed = 1 + random.below(route_len.min(longest));
        let mut kept = 0;
        if removed > 1 && removed < route_len && random.chance(SPLIT_RATE) {
            kept = 1;
            while removed + kept < route_len && random.chance(KEEP_MORE) {
                kept += 1;
            }
        }
        self.choose_string(state, through, removed + kept, random);
        let keep_from = if kept > 0 { 1 + random.below(removed - 1) } else { removed };
        self.holes.push(state.node(self.string[0]).previous());
        if kept > 0 {
            self.holes.push(self.string[keep_from + kept - 1]);
        }
        for &visit in self.string[..keep_from].iter().chain(&self.string[keep_from + kept..]) {
            state.detach_with_crew(visit, &mut self.visits);
        }
    }

    /// Picks `len` consecutive visits that include `through`.
    fn choose_string(&mut self, state: &State, through: u32, len: usize, random: &mut Random) {
        let mut last = through;
        for _ in 0..random.below(len) {
            let next = state.node(last).next();
            last = if state.is_visit(next) { next } else { break };
        }
        let mut first = last;
        for _ in 1..len {
            let previous = state.node(first).previous();
            first = if state.is_visit(previous) { previous } else { break };
        }
        self.string.clear();
        let onward = |&visit: &u32| Some(state.node(visit).next());
        self.string.extend(std::iter::successors(Some(first), onward).take(len));
    }
}
