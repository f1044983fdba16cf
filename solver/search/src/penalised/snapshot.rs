//! A copy of a feasible plan, to hand in or to go back to.

use syncroute_model::Plan;

use super::network::Network;
use crate::route::{Node, Routes};

/// Vehicles, if they count, and cost.
pub(super) type Rank = (usize, f64);
const ROUTE_END: Node = Node::MAX;

#[derive(Default)]
pub(super) struct Snapshot {
    nodes: Vec<Node>,
    unassigned: Vec<Node>,
    targets: Vec<i32>,
    /// `None` until a plan is kept.
    pub(super) rank: Option<Rank>,
}

impl Snapshot {
    pub(super) fn copy<const RICH: bool>(
        &mut self,
        network: &Network<RICH>,
        routes: &Routes<i32>,
        rank: Rank,
    ) {
        self.rank = Some(rank);
        self.targets.clone_from(&network.links.targets);
        self.unassigned.clone_from(&routes.unassigned);
        self.nodes.clear();
        for route in &routes.all {
            self.nodes.extend(route.visits());
            self.nodes.push(ROUTE_END);
        }
    }

    fn routes(&self) -> impl Iterator<Item = (usize, &[Node])> {
        self.nodes
            .split_inclusive(|&node| node == ROUTE_END)
            .map(|it| &it[..it.len() - 1])
            .enumerate()
    }

    /// Does nothing if no plan is kept.
    pub(super) fn restore<const RICH: bool>(
        &self,
        network: &mut Network<RICH>,
        routes: &mut Routes<i32>,
    ) {
        if self.rank.is_some() {
            network.links.targets.clone_from(&self.targets);
            network.follow_targets();
            self.routes().for_each(|(index, visits)| routes.set(network, index, visits));
            routes.unassigned.clear();
            self.unassigned.iter().for_each(|&node| routes.unassign(node));
        }
    }

    pub(super) fn plan<const RICH: bool>(&self, network: &Network<RICH>) -> Option<Plan> {
        let routes =
            self.routes().map(|(index, visits)| network.route(index, visits.iter().copied()));
        self.rank.map(|_| Plan::new(routes))
    }
}
