//! Turns most useless labels away in constant time, before they are compared with any other.

use super::graph::Graph;

const SLOTS: usize = 64;

#[derive(Clone)]
struct Floor {
    open: f64,
    slots_per_unit: f64,
}

/// By node and part of its window: the best price of a label that is no later and holds nothing
/// else against it.
#[derive(Default)]
pub(super) struct Floors {
    nodes: Vec<Floor>,
    prices: Vec<[f64; SLOTS]>,
}

impl Floors {
    /// Nodes for which `is_shut` holds take no label at all.
    pub(super) fn reset(&mut self, graph: &Graph, is_shut: impl Fn(usize) -> bool) {
        let floor = |(&open, &close): (&f64, &f64)| Floor {
            open,
            slots_per_unit: (SLOTS - 2) as f64 / (close - open),
        };
        self.nodes = graph.earliest.iter().zip(&graph.latest).map(floor).collect();
        self.prices.clear();
        let prices = |node| [if is_shut(node) { f64::INFINITY } else { -1.0 }; SLOTS];
        self.prices.extend((0..self.nodes.len()).map(prices));
    }

    /// Never falls as `time` rises. An endless window gives 0 or NaN, and the cast makes both 0.
    #[inline]
    fn slot(&self, node: usize, time: f64) -> usize {
        let Floor { open, slots_per_unit } = self.nodes[node];
        (((time - open) * slots_per_unit) as u32 as usize).min(SLOTS - 1)
    }

    #[inline]
    pub(super) fn price(&self, node: usize, time: f64) -> f64 {
        self.prices[node][self.slot(node, time)]
    }

    #[inline]
    pub(super) fn raise(&mut self, node: usize, time: f64, price: f64) {
        // Others in the label's own slot may be earlier, unless it starts as the window opens.
        let first = self.slot(node, time) + usize::from(time > self.nodes[node].open);
        for floor in self.prices[node][first..].iter_mut().take_while(|floor| **floor < price) {
            *floor = price;
        }
    }
}
