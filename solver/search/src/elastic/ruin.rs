//! Chooses what a step takes out: a string from each of a few nearby routes (Christiaens and
//! Vanden Berghe, 2020). A few more routes lose nothing, but may take visits in.

use std::ops::Range;

use super::network::{Network, Node};
use super::order::MOST_REMOVED;
use super::routes::Routes;
use crate::random::Random;

const MEAN_REMOVED: f64 = 12.0;
/// Short routes gain from many short strings with gaps in them, and long routes from whole ones.
const SHORT_ROUTE: f64 = 11.0;
const LONG_ROUTE: f64 = 36.0;
const LONGEST_STRING_IF_SHORT: f64 = 7.0;
const LONGEST_STRING_IF_LONG: f64 = 11.0;
const MOST_STRINGS: usize = 12;
const HOSTS: usize = 2;
const MOST_RECALLED: usize = 3;
/// How often a string keeps a stretch inside it, and the chance that this grows by one more visit.
const SPLIT_RATE_IF_SHORT: f64 = 0.8;
const SPLIT_RATE_IF_LONG: f64 = 0.35;
const KEEP_MORE: f64 = 0.7;
const MOST_KEPT: usize = 8;
/// How often two of the routes also swap what follows their strings (2-opt*).
const TAIL_SWAP_RATE: f64 = 0.5;
/// How often the other route of that swap is an empty one.
const OPENING_RATE: f64 = 0.05;

/// A gap in a route, as indices of its stops.
#[derive(Clone)]
pub(super) struct Cut {
    pub(super) route: usize,
    pub(super) gap: Range<usize>,
    /// The stops within the gap that stay.
    pub(super) kept: Range<usize>,
}

impl Cut {
    fn before(route: usize, index: usize) -> Self {
        Self { route, gap: index..index, kept: index..index }
    }

    /// The last stop that stays before the route's tail.
    fn last_of_head(&self) -> usize {
        if self.kept.is_empty() { self.gap.start - 1 } else { self.kept.end - 1 }
    }
}

pub(super) struct Ruin {
    pub(super) cuts: Vec<Cut>,
    pub(super) removed: Vec<Node>,
    /// Nearby visits that were left out, and get another try.
    pub(super) recalled: Vec<Node>,
    /// The cut that swaps tails with the first; 0 for none.
    swapped: usize,
    /// By route: the number of the latest ruin that cut it.
    cut_at: Vec<u64>,
    number: u64,
    longest_string: usize,
    most_strings: f64,
    split_rate: f64,
}

impl Ruin {
    pub(super) fn new(routes: &Routes) -> Self {
        let longness =
            ((routes.mean_len() - SHORT_ROUTE) / (LONG_ROUTE - SHORT_ROUTE)).clamp(0.0, 1.0);
        let between = |short: f64, long: f64| short + (long - short) * longness;
        let longest_string = between(LONGEST_STRING_IF_SHORT, LONGEST_STRING_IF_LONG).round();
        Self {
            cuts: Vec::new(),
            removed: Vec::new(),
            recalled: Vec::new(),
            swapped: 0,
            cut_at: vec![0; routes.all.len()],
            number: 0,
            longest_string: longest_string as usize,
            most_strings: 4.0 * MEAN_REMOVED / (1.0 + routes.mean_len().min(longest_string)) - 1.0,
            split_rate: between(SPLIT_RATE_IF_SHORT, SPLIT_RATE_IF_LONG),
        }
    }

    /// The cut whose tail follows the head of cut number `index`.
    #[inline(always)]
    pub(super) fn tail_for(&self, index: usize) -> &Cut {
        let other = if index == self.swapped { 0 } else { index };
        &self.cuts[if index == 0 { self.swapped } else { other }]
    }

    #[inline(always)]
    pub(super) fn draw(
        &mut self,
        network: &Network,
        routes: &Routes,
        centre: Node,
        may_open: bool,
        random: &mut Random,
    ) {
        self.cuts.clear();
        self.removed.clear();
        self.recalled.clear();
        self.number += 1;
        let room = MOST_REMOVED - MOST_RECALLED - self.longest_string;
        let strings = ((1.0 + random.unit() * self.most_strings) as usize).min(MOST_STRINGS);
        for &node in std::iter::once(&centre).chain(network.neighbours(centre)) {
            let Some((route, index)) = routes.place(node) else {
                if self.recalled.len() < MOST_RECALLED {
                    self.recalled.push(node);
                }
                continue;
            };
            if std::mem::replace(&mut self.cut_at[route], self.number) == self.number {
                continue;
            }
            if self.cuts.len() < strings && self.removed.len() <= room {
                self.remove_string(routes, route, index, random);
            } else {
                self.cuts.push(Cut::before(route, index + random.below(2)));
            }
            if self.cuts.len() >= strings + HOSTS {
                break;
            }
        }
        let used = self.cuts.len();
        if let Some(&route) = routes.empty.last().filter(|_| may_open) {
            self.cuts.push(Cut::before(route, 1));
        }
        self.swapped = 0;
        if self.cuts.len() > 1 && random.chance(TAIL_SWAP_RATE) {
            let opens = self.cuts.len() > used && (used == 1 || random.chance(OPENING_RATE));
            let other = if opens { used } else { 1 + random.below(used - 1) };
            let connects = |head: &Cut, tail: &Cut| {
                let from = routes.all[head.route].stops[head.last_of_head()];
                let to = routes.all[tail.route].stops[tail.gap.end];
                from.departure + network.leg(from.node, to.node).0 <= to.latest
            };
            let (first, second) = (&self.cuts[0], &self.cuts[other]);
            if connects(first, second) && connects(second, first) {
                self.swapped = other;
            }
        }
    }

    #[inline(always)]
    fn remove_string(
        &mut self,
        routes: &Routes,
        route: usize,
        through: usize,
        random: &mut Random,
    ) {
        let stops = &routes.all[route].stops;
        let len = stops.len() - 2;
        let removed = 1 + random.below(len.min(self.longest_string));
        let mut kept = 0;
        if removed > 1 && removed < len && random.chance(self.split_rate) {
            kept = 1;
            while removed + kept < len && kept < MOST_KEPT && random.chance(KEEP_MORE) {
                kept += 1;
            }
        }
        let span = removed + kept;
        let (lowest, highest) =
            ((through + 1).saturating_sub(span).max(1), through.min(len + 1 - span));
        let start = lowest + random.below(highest - lowest + 1);
        let keep_from = if kept > 0 { start + 1 + random.below(removed - 1) } else { start };
        let cut = Cut { route, gap: start..start + span, kept: keep_from..keep_from + kept };
        for taken in [start..keep_from, cut.kept.end..cut.gap.end] {
            self.removed.extend(stops[taken].iter().map(|stop| stop.node));
        }
        self.cuts.push(cut);
    }
}
