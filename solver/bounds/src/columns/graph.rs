//! The network as one direction of the labelling sees it. Going backwards, times are negated, so
//! the same code serves both.

use super::memory::Neighbours;
use crate::budget::Budget;
use crate::network::Network;

/// The shortest arcs out of each node, with which the sparse graph starts.
const FIRST_SPARSE_ARCS: usize = 12;

#[derive(Clone, Copy)]
pub(super) struct Arc {
    pub(super) to: u32,
    pub(super) delay: f64,
    /// The last time at which it can be taken.
    pub(super) expiry: f64,
}

pub(super) struct Graph {
    is_backward: bool,
    pub(super) earliest: Vec<f64>,
    pub(super) latest: Vec<f64>,
    pub(super) may_begin: Vec<bool>,
    /// By node, latest expiry first.
    pub(super) all_arcs: Vec<Vec<Arc>>,
    /// The same, but only short arcs and those that good routes have used.
    pub(super) sparse_arcs: Vec<Vec<Arc>>,
    /// By node and slot: the last time at which that neighbour can still be reached.
    pub(super) neighbour_expiries: Vec<Vec<f64>>,
}

impl Graph {
    pub(super) fn new(network: &Network, is_backward: bool, budget: &mut Budget) -> Option<Self> {
        let windows = network.nodes.iter().map(|node| match is_backward {
            true => (-node.latest, -node.earliest),
            false => (node.earliest, node.latest),
        });
        let (earliest, latest) = windows.unzip();
        let ends =
            network.nodes.iter().map(|it| if is_backward { it.may_end } else { it.may_start });
        let mut graph = Self {
            is_backward,
            earliest,
            latest,
            may_begin: ends.collect(),
            all_arcs: Vec::new(),
            sparse_arcs: Vec::new(),
            neighbour_expiries: Vec::new(),
        };
        let by_expiry = |a: &Arc, b: &Arc| b.expiry.total_cmp(&a.expiry);
        for from in 0..network.len() {
            budget.spend(16 * network.len())?;
            let exists = |&to: &usize| {
                let (from, to) = graph.oriented(from, to);
                network.next.get(from, to)
            };
            let mut arcs: Vec<_> =
                (0..network.len()).filter(exists).map(|to| graph.arc(network, from, to)).collect();
            let span = |arc: &Arc| {
                let (from, to) = graph.oriented(from, arc.to as usize);
                network.delay_with_wait(from, to)
            };
            if arcs.len() > FIRST_SPARSE_ARCS {
                arcs.select_nth_unstable_by(FIRST_SPARSE_ARCS, |a, b| span(a).total_cmp(&span(b)));
            }
            let mut sparse = arcs[..arcs.len().min(FIRST_SPARSE_ARCS)].to_vec();
            sparse.sort_unstable_by(by_expiry);
            arcs.sort_unstable_by(by_expiry);
            arcs.shrink_to_fit();
            graph.sparse_arcs.push(sparse);
            graph.all_arcs.push(arcs);
        }
        Some(graph)
    }

    fn oriented(&self, from: usize, to: usize) -> (usize, usize) {
        if self.is_backward { (to, from) } else { (from, to) }
    }

    fn arc(&self, network: &Network, from: usize, to: usize) -> Arc {
        let (first, second) = self.oriented(from, to);
        let delay = network.delay(first, second);
        Arc { to: to as u32, delay, expiry: self.latest[to] - delay }
    }

    /// Adds a route's arcs to the sparse graph.
    pub(super) fn learn(&mut self, network: &Network, route: &[u32]) {
        for pair in route.windows(2) {
            let (from, to) = self.oriented(pair[0] as usize, pair[1] as usize);
            if self.sparse_arcs[from].iter().all(|arc| arc.to as usize != to) {
                let arc = self.arc(network, from, to);
                let arcs = &mut self.sparse_arcs[from];
                arcs.insert(arcs.partition_point(|other| other.expiry > arc.expiry), arc);
            }
        }
    }

    pub(super) fn time_neighbours(&mut self, network: &Network, neighbours: &Neighbours) {
        let mut members = vec![Vec::new(); network.len()];
        network.nodes.iter().enumerate().for_each(|(index, node)| members[node.group].push(index));
        let expiry = |node: usize, group: u32| {
            let expiries =
                members[group as usize].iter().map(|&to| self.arc(network, node, to).expiry);
            expiries.fold(f64::NEG_INFINITY, f64::max)
        };
        self.neighbour_expiries = (neighbours.lists.iter().enumerate())
            .map(|(node, list)| list.iter().map(|&group| expiry(node, group)).collect())
            .collect();
    }
}
