//! Takes strings out of a [`State`], each visit with its bundle.

use syncroute_model::feature::Feature;

use super::Strings;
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

/// How often visits take along those that they must share a route with, or have a gap to.
const PARTNER_RATE: f64 = 0.7;
const MOST_WITH_PARTNERS: usize = 40;

/// The visits that are waiting for a position, and where they came from.
#[derive(Default)]
pub(crate) struct Rubble {
    pub(crate) visits: Vec<u32>,
    /// Nodes after which a string was removed.
    pub(crate) holes: Vec<u32>,
    pub(super) routes: Vec<u32>,
    pub(super) string: Vec<u32>,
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
        let longest = if is_slice { LONGEST_IN_A_SLICE } else { LONGEST_STRING };
        let strings = Strings { longest, split_rate: SPLIT_RATE };
        // The other ends of shipments come along.
        let removed = if instance.features.contains(Feature::Shipments) { 0.7 } else { 1.0 };
        let count = strings.draw_count(removed * MEAN_REMOVED, mean_len, random);
        for &visit in std::iter::once(&centre).chain(instance.neighbours(centre)) {
            let route = state.route_of(visit);
            if route != NOWHERE && !self.routes.contains(&route) {
                self.routes.push(route);
                self.remove_string(state, visit, strings, random);
                if self.routes.len() >= count {
                    break;
                }
            }
        }
        if state.rules().is_some() && random.chance(PARTNER_RATE) {
            self.remove_partners_of(state, centre);
            for at in 0..self.visits.len() {
                self.remove_partners_of(state, self.visits[at]);
            }
        }
        state.settle()
    }

    /// A group changes its vehicle, or its time, only if all of it is taken out.
    fn remove_partners_of(&mut self, state: &mut State, visit: u32) {
        let mates = state.rules().map_or(&[][..], |rules| rules.mates(visit)).iter().copied();
        for partner in mates.chain(state.instance.links.of(visit).iter().map(|link| link.other)) {
            if state.is_served(partner) && self.visits.len() < MOST_WITH_PARTNERS {
                self.remove(state, partner);
            }
        }
    }

    pub(super) fn remove(&mut self, state: &mut State, visit: u32) {
        self.holes.push(state.node(visit).previous());
        state.detach_bundle(visit, &mut self.visits);
    }

    fn remove_scattered(&mut self, state: &mut State, centre: u32, random: &mut Random) {
        let share = 1.2 * random.unit();
        for &visit in std::iter::once(&centre).chain(state.instance.neighbours(centre)) {
            if state.is_served(visit) && random.chance(share) {
                state.detach_bundle(visit, &mut self.visits);
            }
        }
    }

    fn remove_string(
        &mut self,
        state: &mut State,
        through: u32,
        strings: Strings,
        random: &mut Random,
    ) {
        let walk = |from: u32, is_onward: bool| {
            let state = &*state;
            let step = move |&visit: &u32| {
                let node = state.node(visit);
                Some(if is_onward { node.next() } else { node.previous() })
            };
            std::iter::successors(Some(from), step).take_while(|&node| state.is_visit(node))
        };
        let around = |most| [false, true].map(|way| walk(through, way).skip(1).take(most).count());
        let cut = strings.draw(state.route(state.route_of(through)).len as usize, around, random);
        let first = walk(through, false).nth(cut.before).unwrap_or(through);
        self.string.clear();
        self.string.extend(walk(first, true).take(cut.len));
        self.holes.push(state.node(first).previous());
        self.holes.extend(self.string[cut.kept.clone()].last());
        for &visit in self.string[..cut.kept.start].iter().chain(&self.string[cut.kept.end..]) {
            state.detach_bundle(visit, &mut self.visits);
        }
    }
}
