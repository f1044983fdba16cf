//! A copy of a sound plan, to hand in or to go back to.

use super::network::{DEPOT, Network, Node};
use super::routes::Routes;

/// Vehicles, if they count, and length.
pub(super) type Rank = (usize, i64);

#[derive(Default)]
pub(super) struct Kept {
    /// All the routes' stops, without the first of each.
    nodes: Vec<Node>,
    /// `None` until a plan is kept.
    pub(super) rank: Option<Rank>,
}

impl Kept {
    pub(super) fn copy(&mut self, routes: &Routes, rank: Rank) {
        self.rank = Some(rank);
        self.nodes.clear();
        for route in &routes.all {
            self.nodes.extend(route.stops[1..].iter().map(|stop| stop.node));
        }
    }

    /// Does nothing if no plan is kept.
    pub(super) fn restore(&self, network: &Network, routes: &mut Routes) {
        for (index, nodes) in self.nodes.split_inclusive(|&node| node == DEPOT).enumerate() {
            routes.set(network, index, &[&[DEPOT], nodes].concat());
            routes.left_out.clear();
        }
    }

    /// The visits of each route that has any.
    pub(super) fn routes(&self) -> impl Iterator<Item = &[Node]> {
        self.nodes.split(|&node| node == DEPOT).filter(|nodes| !nodes.is_empty())
    }
}
