//! The largest set of visits of which no two can share a vehicle.

mod exact;
mod swaps;

use syncroute_model::Stop;

use crate::bits::BitMatrix;
use crate::budget::Budget;
use crate::network::Network;

/// The first try settles most problems. Together they take a few tens of milliseconds.
const FIRST_TRY_STEPS: u64 = 1_000_000;
const SWAP_STEPS: u64 = 12_000_000;
const LAST_TRY_STEPS: u64 = 3_000_000;

/// The largest clique, or the largest found in a fixed amount of work. It gives up early if the
/// first try ends far below `wanted`.
pub(crate) fn largest_clique(network: &Network, wanted: usize, stop: &Stop) -> Vec<usize> {
    // In order of time, the exact search's colours are much like routes, so few are needed.
    let mut order: Vec<_> = (0..network.len()).collect();
    let middle = |node: usize| network.nodes[node].earliest + network.nodes[node].latest;
    order.sort_by(|&a, &b| middle(a).total_cmp(&middle(b)));
    let mut best = vec![0];
    if let Some(graph) = conflict_graph(network, &order, stop)
        && exact::improve(&graph, &mut best, Budget::new(FIRST_TRY_STEPS, stop)).is_none()
        && 3 * best.len() >= 2 * wanted
    {
        swaps::improve(&graph, &mut best, Budget::new(SWAP_STEPS, stop));
        exact::improve(&graph, &mut best, Budget::new(LAST_TRY_STEPS, stop));
    }
    best.iter().map(|&vertex| order[vertex]).collect()
}

fn conflict_graph(network: &Network, order: &[usize], stop: &Stop) -> Option<BitMatrix> {
    let mut graph = BitMatrix::new(order.len());
    for (row, &one) in order.iter().enumerate() {
        if stop.fired() {
            return None;
        }
        for (column, &other) in order.iter().enumerate() {
            graph.set(row, column, network.conflict(one, other));
        }
    }
    Some(graph)
}
