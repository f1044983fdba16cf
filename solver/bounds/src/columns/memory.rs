//! Which repeats a priced route must avoid: the ng-route relaxation (Baldacci, Mingozzi and
//! Roberti). A route remembers a visit for as long as each node it passes has that visit among
//! its neighbours. Visits of one `together` group count as the same visit.

use crate::budget::Budget;
use crate::network::Network;

/// Few, as each slows pricing down; those that matter are added later.
const FIRST_NEIGHBOURS: usize = 3;
/// A label's memory is one word.
const MOST_NEIGHBOURS: usize = 64;
const NO_SLOT: u8 = u8::MAX;

pub(super) struct Neighbours {
    /// By node: groups, each at its slot.
    pub(super) lists: Vec<Vec<u32>>,
    /// By node, then group.
    slots: Vec<u8>,
}

impl Neighbours {
    /// Skips entries that make no sense, as `lists` may come from outside.
    pub(super) fn from_lists(size: usize, lists: &[Vec<u32>]) -> Self {
        let mut neighbours =
            Self { lists: vec![Vec::new(); size], slots: vec![NO_SLOT; size * size] };
        for (node, list) in lists.iter().enumerate().take(size) {
            for &group in list.iter().filter(|&&group| (group as usize) < size) {
                neighbours.add(node, group as usize);
            }
        }
        neighbours
    }

    /// The nearest nodes to which a route could come back in time.
    pub(super) fn nearest(network: &Network, budget: &mut Budget) -> Option<Self> {
        let mut neighbours = Self::from_lists(network.len(), &[]);
        for node in 0..network.len() {
            budget.spend(4 * network.len())?;
            let round_trip = |other: usize| {
                let start = network.start_after(other, network.nodes[other].earliest, node)?;
                network.start_after(node, start, other)?;
                Some((network.delay(other, node) + network.delay(node, other), other))
            };
            let mut trips: Vec<_> = network.next.members(node).filter_map(round_trip).collect();
            if trips.len() > FIRST_NEIGHBOURS {
                trips.select_nth_unstable_by(FIRST_NEIGHBOURS, |a, b| a.0.total_cmp(&b.0));
            }
            for &(_, other) in trips.iter().take(FIRST_NEIGHBOURS) {
                neighbours.add(node, network.nodes[other].group);
            }
        }
        Some(neighbours)
    }

    /// The bit for `group` in the memory of a label at `node`; 0 if it is no neighbour.
    #[inline]
    pub(super) fn bit(&self, node: usize, group: usize) -> u64 {
        1_u64.checked_shl(self.slots[node * self.lists.len() + group].into()).unwrap_or(0)
    }

    fn add(&mut self, node: usize, group: usize) -> bool {
        let (size, slot) = (self.lists.len(), self.lists[node].len());
        let is_new = self.bit(node, group) == 0 && slot < MOST_NEIGHBOURS;
        if is_new {
            self.slots[node * size + group] = slot as u8;
            self.lists[node].push(group as u32);
        }
        is_new
    }

    /// Whether the route never comes back to a visit that it remembers.
    pub(super) fn allow(&self, network: &Network, route: &[u32]) -> bool {
        let forgets = |group, &node: &u32| self.bit(node as usize, group) == 0;
        cycles(network, route).all(|(group, between)| between.iter().any(|it| forgets(group, it)))
    }

    /// Forbids the route's shortest cycles. Returns whether anything changed.
    pub(super) fn forbid_cycles(&mut self, network: &Network, route: &[u32]) -> bool {
        let mut has_grown = false;
        if let Some((group, between)) = cycles(network, route).min_by_key(|cycle| cycle.1.len()) {
            between.iter().for_each(|&node| has_grown |= self.add(node as usize, group));
        }
        has_grown
    }
}

/// Each group that the route comes back to, and the nodes that it passes in between.
pub(super) fn cycles<'a>(
    network: &'a Network,
    route: &'a [u32],
) -> impl Iterator<Item = (usize, &'a [u32])> {
    let group = |node: u32| network.nodes[node as usize].group;
    let mut last_seen = vec![u16::MAX; network.len()];
    route.iter().enumerate().filter_map(move |(position, &node)| {
        let before = std::mem::replace(&mut last_seen[group(node)], position as u16);
        (before != u16::MAX).then(|| (group(node), &route[usize::from(before) + 1..position]))
    })
}
