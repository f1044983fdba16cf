//! Which repeats an ng-route must avoid. It remembers a node for as long as each node that it passes
//! has that one among its neighbours, and meanwhile goes neither there nor to that node's partners.

use super::graph::Graph;
use crate::bits::ones;

/// A label's memory is one word.
const MOST_NEIGHBOURS: usize = 64;
const NO_SLOT: u8 = u8::MAX;

pub(crate) struct Memory<'a> {
    /// By node: its neighbours, each at its slot.
    lists: Vec<Vec<u32>>,
    /// By neighbour, then node.
    slots: Vec<u8>,
    /// By node: the others that no route serves with it.
    partners: Vec<Vec<u32>>,
    /// Between two starts, whatever comes in between; row by row.
    least_delays: &'a [f64],
}

impl<'a> Memory<'a> {
    /// Of nothing yet.
    pub(crate) fn new(partners: Vec<Vec<u32>>, least_delays: &'a [f64]) -> Self {
        let size = partners.len();
        let (lists, slots) = (vec![Vec::new(); size], vec![NO_SLOT; size * size]);
        Self { lists, slots, partners, least_delays }
    }

    /// Skips entries that make no sense, as `lists` may come from outside.
    pub(crate) fn add_lists(&mut self, lists: &[Vec<u32>]) {
        let size = self.lists.len();
        for (node, list) in lists.iter().enumerate().take(size) {
            list.iter().filter(|&&it| (it as usize) < size).for_each(|&it| _ = self.add(node, it));
        }
    }

    /// Each node remembers the `count` nearest to which a route could come back in time.
    pub(crate) fn add_nearest(&mut self, window: impl Fn(usize) -> [f64; 2], count: usize) {
        let size = self.lists.len();
        for node in 0..size {
            let round_trip = |other: usize| {
                let (there, back) = (self.least_delay(other, node), self.least_delay(node, other));
                let start = (window(other)[0] + there).max(window(node)[0]);
                (other != node && start <= window(node)[1] && start + back <= window(other)[1])
                    .then_some((there + back, other as u32))
            };
            let mut trips: Vec<_> = (0..size).filter_map(round_trip).collect();
            if trips.len() > count {
                trips.select_nth_unstable_by(count, |a, b| a.0.total_cmp(&b.0));
            }
            trips.iter().take(count).for_each(|trip| _ = self.add(node, trip.1));
        }
    }

    pub(crate) fn lists(&self) -> &[Vec<u32>] {
        &self.lists
    }

    /// Whether the route never comes back to what it remembers.
    pub(crate) fn allows(&self, route: &[u32]) -> bool {
        let forgets = |node: u32, &at: &u32| self.bit(at as usize, node as usize) == 0;
        self.cycles(route).iter().all(|(node, between)| between.iter().any(|at| forgets(*node, at)))
    }

    /// Forbids the route's shortest cycle, unless a node on it already remembers `most` others.
    /// Returns whether anything changed.
    pub(crate) fn forbid_cycle(&mut self, route: &[u32], most: usize) -> bool {
        let cycles = self.cycles(route);
        let Some((node, between)) = cycles.into_iter().min_by_key(|cycle| cycle.1.len()) else {
            return false;
        };
        let is_full = |&at: &u32| {
            self.bit(at as usize, node as usize) == 0 && self.lists[at as usize].len() >= most
        };
        !between.iter().any(is_full)
            && between.iter().filter(|&&at| self.add(at as usize, node)).count() > 0
    }

    /// Each node to which, or to whose partner, the route comes back, and those in between.
    pub(crate) fn cycles<'r>(&self, route: &'r [u32]) -> Vec<(u32, &'r [u32])> {
        let (mut last_seen, mut cycles) = (vec![0_u16; self.lists.len()], Vec::new());
        for (position, node) in route.iter().enumerate() {
            for &earlier in self.partners[*node as usize].iter().chain([node]) {
                let after = usize::from(last_seen[earlier as usize]);
                cycles.extend((after > 0).then(|| (earlier, &route[after..position])));
            }
            last_seen[*node as usize] = position as u16 + 1;
        }
        cycles
    }

    /// What a route remembers at `to`, if it may go there from `from` with this memory.
    #[inline]
    pub(super) fn carry(&self, memory: u64, from: usize, to: usize) -> Option<u64> {
        if memory != 0 && memory & self.barring(from, to) != 0 {
            return None;
        }
        let remembered = ones(memory).map(|slot| self.lists[from][slot] as usize);
        Some(remembered.fold(self.bit(to, from), |memory, node| memory | self.bit(to, node)))
    }

    /// The part of a memory at `from` that bears on going to `to` and on from there.
    pub(super) fn relevant(&self, from: usize, to: usize) -> u64 {
        let is_kept =
            |(slot, &node): (usize, &u32)| u64::from(self.bit(to, node as usize) != 0) << slot;
        self.lists[from].iter().enumerate().map(is_kept).sum::<u64>() | self.barring(from, to)
    }

    /// By slot: the last time at `node` at which remembering that neighbour can still matter.
    pub(super) fn expiries(&self, graph: &Graph, node: usize) -> impl Iterator<Item = f64> {
        let expiry = move |&other: &u32| {
            let (first, then) = graph.oriented(node, other as usize);
            graph.windows[other as usize][1] - self.least_delay(first, then)
        };
        self.lists[node].iter().map(move |neighbour| {
            self.partners[*neighbour as usize].iter().map(expiry).fold(expiry(neighbour), f64::max)
        })
    }

    #[inline]
    fn barring(&self, from: usize, to: usize) -> u64 {
        let partners = self.partners[to].iter().map(|&partner| self.bit(from, partner as usize));
        partners.fold(self.bit(from, to), |all, bit| all | bit)
    }

    /// The bit for `neighbour` in the memory of a label at `node`; 0 if it is none.
    #[inline]
    fn bit(&self, node: usize, neighbour: usize) -> u64 {
        1_u64.checked_shl(self.slots[neighbour * self.lists.len() + node].into()).unwrap_or(0)
    }

    fn least_delay(&self, from: usize, to: usize) -> f64 {
        self.least_delays[from * self.lists.len() + to]
    }

    fn add(&mut self, node: usize, neighbour: u32) -> bool {
        let (size, slot, other) = (self.lists.len(), self.lists[node].len(), neighbour as usize);
        let is_new = other != node && self.bit(node, other) == 0 && slot < MOST_NEIGHBOURS;
        if is_new {
            self.slots[other * size + node] = slot as u8;
            self.lists[node].push(neighbour);
        }
        is_new
    }
}
