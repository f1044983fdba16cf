//! What leaving each visit out costs.
//!
//! A visit's prize rises while it is out, until it pushes out others that are easier to place. The
//! gaps that this leaves let a plan change shape where the fleet is too tight for any other move.

use super::Elastic;
use super::network::{Network, Node};
use super::pressure::Pressure;
use super::routes::Routes;

/// In the plan's length per visit.
const FIRST_PRIZE: f32 = 15.0;

pub(super) struct Prizes {
    /// In the network's units. Empty if no visit may be left out.
    by_node: Vec<f32>,
    typical: f32,
    /// The network's units in one of the problem's.
    factor: f32,
}

impl Prizes {
    pub(super) fn new(network: &Network, routes: &Routes, start: &Elastic) -> Self {
        let typical = routes.length as f32 / routes.visit_count() as f32;
        let factor = network.scales.length.factor as f32;
        let count =
            if start.prizes.is_empty() && start.left_out.is_empty() { 0 } else { network.size() };
        let mut by_node = vec![FIRST_PRIZE * typical; count];
        let visits = start.plan.served().chain(start.left_out.iter().copied());
        for (visit, prize) in visits.zip(start.prizes.iter().map(|prize| prize * factor)) {
            if prize.is_normal() && prize > 0.0 {
                by_node[usize::from(network.node(visit))] = prize;
            }
        }
        Self { by_node, typical, factor }
    }

    #[inline(always)]
    pub(super) fn of(&self, node: Node) -> f32 {
        self.by_node.get(usize::from(node)).copied().unwrap_or(f32::INFINITY)
    }

    pub(super) fn adapt(&mut self, routes: &Routes, pressure: &Pressure) {
        let (drift, typical) = (pressure.absence, self.typical);
        self.by_node.iter_mut().for_each(|prize| *prize = drift.moved(*prize, false, typical));
        for &node in &routes.left_out {
            self.by_node[usize::from(node)] *= 1.0 + drift.rise;
        }
    }

    pub(super) fn in_problem_units(&self, nodes: impl Iterator<Item = Node>) -> Vec<f32> {
        let prizes = nodes.filter_map(|node| self.by_node.get(usize::from(node)));
        prizes.map(|prize| prize / self.factor).collect()
    }
}
