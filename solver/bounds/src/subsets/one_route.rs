//! Whether one vehicle can serve a subset: dynamic programming over the sets served so far
//! (Dumas, Desrosiers, Gélinas and Solomon).

use std::collections::HashMap;

use crate::budget::Budget;
use crate::network::Network;

/// For each length of route; about 30 MB.
const MOST_STATES: usize = 300_000;

/// `None` if there are too many states to tell.
pub(super) fn exists(network: &Network, budget: &mut Budget) -> Option<bool> {
    let (nodes, size) = (&network.nodes, network.len());
    if nodes.iter().map(|node| node.demand).sum::<f64>() > network.room {
        return Some(false);
    }
    let mut by_latest: Vec<_> = (0..size).collect();
    by_latest.sort_by(|&a, &b| nodes[a].latest.total_cmp(&nodes[b].latest));
    let least_delay = |to: usize| {
        let sources = (0..size).filter(|&from| network.next.get(from, to));
        sources.map(|from| network.delay(from, to)).fold(f64::INFINITY, f64::min)
    };
    let least_delays: Vec<_> = (0..size).map(least_delay).collect();
    // Every node not yet served must be within reach, and so must all that are due before it.
    let can_finish = |served: u128, last: usize, start: f64| {
        let mut busy_until = start;
        by_latest.iter().filter(|&&node| served >> node & 1 == 0).all(|&node| {
            busy_until += least_delays[node];
            busy_until <= nodes[node].latest && network.start_after(last, start, node).is_some()
        })
    };

    // The earliest start of the last node, by the set served and that node.
    let mut states: HashMap<_, _> = (0..size)
        .filter(|&node| can_finish(1 << node, node, nodes[node].earliest))
        .map(|node| ((1_u128 << node, node), nodes[node].earliest))
        .collect();
    for _ in 1..size {
        let mut longer = HashMap::new();
        for (&(served, last), &start) in &states {
            budget.spend(40 * size)?;
            for next in (0..size).filter(|&next| served >> next & 1 == 0) {
                let served = served | 1 << next;
                let start = network.start_after(last, start, next);
                if let Some(start) = start.filter(|&start| can_finish(served, next, start)) {
                    let best = longer.entry((served, next)).or_insert(start);
                    *best = start.min(*best);
                }
            }
            if longer.len() > MOST_STATES {
                return None;
            }
        }
        states = longer;
    }
    Some(!states.is_empty())
}
