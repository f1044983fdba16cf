//! Chooses what a step takes out: strings from a few nearby routes, of which two may also swap their
//! tails. A few more routes lose nothing, but may take visits in.

use std::ops::Range;

use super::network::Network;
use crate::random::Random;
use crate::route::{Graph, Node, Routes, Spot};
use crate::ruin::Strings;
use crate::ruin::order::MOST_REMOVED;

const MEAN_REMOVED: f64 = 12.0;
/// Short routes gain from many short strings with gaps in them, and long routes from whole ones.
const ROUTE_LEN: [f64; 2] = [11.0, 36.0];
const LONGEST_STRING: [f64; 2] = [7.0, 11.0];
const SPLIT_RATE: [f64; 2] = [0.8, 0.35];
const MOST_STRINGS: usize = 12;
const HOSTS: usize = 2;
/// The most visits that are recalled, and the same where many are out for good.
const MOST_RECALLED: [usize; 2] = [3, 8];
/// How often two of the routes also swap what follows their strings (2-opt*).
const TAIL_SWAP_RATE: f64 = 0.5;
/// How often the other route of that swap is an empty one.
const OPENING_RATE: f64 = 0.05;

/// How often the strings' visits take their crews along, and how often such a one takes a string.
const PARTNER_RATE: f64 = 0.5;
const PARTNER_STRING_RATE: f64 = 0.3;

/// Where a route is cut.
#[derive(Clone)]
pub(super) struct Gap {
    pub(super) route: usize,
    pub(super) stops: Range<usize>,
    /// Those of them that stay.
    pub(super) kept: Range<usize>,
}

impl Gap {
    fn before(route: usize, at: usize) -> Self {
        Self { route, stops: at..at, kept: at..at }
    }

    /// The last stop that stays before the route's tail.
    fn last_of_head(&self) -> Spot {
        Spot {
            route: self.route,
            at: if self.kept.is_empty() { self.stops.start } else { self.kept.end } - 1,
        }
    }
}

pub(super) struct Cuts {
    pub(super) gaps: Vec<Gap>,
    pub(super) removed: Vec<Node>,
    /// Nearby unassigned visits, which get another try.
    pub(super) recalled: Vec<Node>,
    /// The gap that swaps tails with the first; 0 for none.
    swapped: usize,
    /// By route: the number of the latest ruin that cut it.
    cut_at: Vec<u64>,
    number: u64,
    strings: Strings,
    route_len: f64,
}

impl Cuts {
    pub(super) fn new(routes: &Routes<i32>) -> Self {
        let route_len = routes.mean_len();
        let longness = ((route_len - ROUTE_LEN[0]) / (ROUTE_LEN[1] - ROUTE_LEN[0])).clamp(0.0, 1.0);
        let between = |[short, long]: [f64; 2]| short + (long - short) * longness;
        Self {
            gaps: Vec::new(),
            removed: Vec::new(),
            recalled: Vec::new(),
            swapped: 0,
            cut_at: vec![0; routes.all.len()],
            number: 0,
            strings: Strings {
                longest: between(LONGEST_STRING).round() as usize,
                split_rate: between(SPLIT_RATE),
            },
            route_len,
        }
    }

    /// The gap whose tail follows the head of gap number `index`.
    #[inline(always)]
    pub(super) fn tail_for(&self, index: usize) -> &Gap {
        let other = if index == self.swapped { 0 } else { index };
        &self.gaps[if index == 0 { self.swapped } else { other }]
    }

    #[inline(always)]
    pub(super) fn draw<const RICH: bool>(
        &mut self,
        network: &Network<RICH>,
        routes: &Routes<i32>,
        centre: Node,
        random: &mut Random,
    ) {
        self.gaps.clear();
        self.removed.clear();
        self.recalled.clear();
        self.number += 1;
        let strings =
            self.strings.draw_count(MEAN_REMOVED, self.route_len, random).min(MOST_STRINGS);
        let with_partners = RICH && network.links.len() > 0 && random.chance(PARTNER_RATE);
        for &node in std::iter::once(&centre).chain(network.neighbours(centre)) {
            let Some(spot) = routes.spot(node) else {
                if self.recalled.len()
                    < MOST_RECALLED[usize::from(RICH && !network.prizes.is_empty())]
                {
                    self.recalled.push(node);
                }
                continue;
            };
            if std::mem::replace(&mut self.cut_at[spot.route], self.number) == self.number {
                continue;
            }
            if self.gaps.len() < strings && self.has_room() {
                let first = self.removed.len();
                self.remove_string(routes, spot, random);
                if RICH && with_partners {
                    self.remove_partners(network, routes, first, random);
                }
            } else {
                self.gaps.push(Gap::before(spot.route, spot.at + random.below(2)));
            }
            if self.gaps.len() >= strings + HOSTS {
                break;
            }
        }
        let used = self.gaps.len();
        if let Some(&last) = routes.empty.last().filter(|_| routes.may_open()) {
            self.gaps.push(Gap::before(if RICH { random.pick(&routes.empty) } else { last }, 1));
        }
        self.swapped = 0;
        if self.gaps.len() > 1 && random.chance(TAIL_SWAP_RATE) {
            let opens = self.gaps.len() > used && (used == 1 || random.chance(OPENING_RATE));
            let other = if opens { used } else { 1 + random.below(used - 1) };
            let connects = |head: &Gap, tail: &Gap| {
                let from = routes.stop(head.last_of_head()).head;
                let to = routes.stop(Spot { route: tail.route, at: tail.stops.end });
                from.time.departure + network.leg(from.node, to.node()).time <= to.onward.latest
            };
            let (first, second) = (&self.gaps[0], &self.gaps[other]);
            if connects(first, second) && connects(second, first) {
                self.swapped = other;
            }
        }
    }

    /// Takes out the crews of the visits removed from `first` on, as far as their routes are uncut.
    fn remove_partners<const RICH: bool>(
        &mut self,
        network: &Network<RICH>,
        routes: &Routes<i32>,
        first: usize,
        random: &mut Random,
    ) {
        for at in first..self.removed.len() {
            let crew = Some(self.removed[at])
                .filter(|&it| network.links.has(it))
                .map(|it| network.links.crew(it));
            for &partner in crew.unwrap_or_default() {
                if let Some(spot @ Spot { route, at }) = routes.spot(partner)
                    && self.gaps.len() < MOST_STRINGS
                    && self.has_room()
                    && std::mem::replace(&mut self.cut_at[route], self.number) != self.number
                {
                    if random.chance(PARTNER_STRING_RATE) {
                        self.remove_string(routes, spot, random);
                    } else {
                        self.gaps.push(Gap { route, stops: at..at + 1, kept: at..at });
                        self.removed.push(partner);
                    }
                }
            }
        }
    }

    #[inline(always)]
    fn has_room(&self) -> bool {
        self.removed.len() + MOST_RECALLED[1] + self.strings.longest <= MOST_REMOVED
    }

    #[inline(always)]
    fn remove_string(
        &mut self,
        routes: &Routes<i32>,
        Spot { route, at }: Spot,
        random: &mut Random,
    ) {
        let len = routes.all[route].len();
        let cut = self.strings.draw(len, |_| [at - 1, len - at], random);
        let start = at - cut.before;
        let gap = Gap {
            route,
            stops: start..start + cut.len,
            kept: start + cut.kept.start..start + cut.kept.end,
        };
        for taken in [start..gap.kept.start, gap.kept.end..gap.stops.end] {
            self.removed.extend(routes.all[route].nodes(taken));
        }
        self.gaps.push(gap);
    }
}
