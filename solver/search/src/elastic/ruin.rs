//! Chooses what a step takes out: a string from each of a few nearby routes (Christiaens and
//! Vanden Berghe, 2020). A few more routes lose nothing, but may take visits in.

use std::ops::Range;

use super::network::{Network, Node};
use super::order::MOST_REMOVED;
use super::routes::Routes;
use crate::random::Random;

const MEAN_REMOVED: f64 = 12.0;
const LONGEST_STRING: usize = 10;
const MOST_STRINGS: usize = 12;
const HOSTS: usize = 3;
/// How often a string keeps a stretch inside it, and the chance that this grows by one more visit.
const SPLIT_RATE: f64 = 0.5;
const KEEP_MORE: f64 = 0.7;
const MOST_KEPT: usize = 8;
/// How often two of the routes also swap what follows their strings (2-opt*).
const TAIL_SWAP_RATE: f64 = 0.4;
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
    /// The cut that swaps tails with the first; 0 for none.
    swapped: usize,
    /// By route: the number of the latest ruin that cut it.
    cut_at: Vec<u64>,
    number: u64,
}

impl Ruin {
    pub(super) fn new(routes: &Routes) -> Self {
        let cut_at = vec![0; routes.all.len()];
        Self { cuts: Vec::new(), removed: Vec::new(), swapped: 0, cut_at, number: 0 }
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
        self.number += 1;
        let mean_len = (network.size() - 1) as f64 / routes.used() as f64;
        let most_strings = 4.0 * MEAN_REMOVED / (1.0 + mean_len.min(LONGEST_STRING as f64)) - 1.0;
        let strings = ((1.0 + random.unit() * most_strings) as usize).min(MOST_STRINGS);
        for &node in std::iter::once(&centre).chain(network.neighbours(centre)) {
            let (route, index) = routes.place(node);
            if std::mem::replace(&mut self.cut_at[route], self.number) == self.number {
                continue;
            }
            if self.cuts.len() < strings && self.removed.len() + LONGEST_STRING <= MOST_REMOVED {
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
        let removed = 1 + random.below(len.min(LONGEST_STRING));
        let mut kept = 0;
        if removed > 1 && removed < len && random.chance(SPLIT_RATE) {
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
