//! What leaving each visit out costs.
//!
//! A visit's penalty rises while it is out, until it pushes out others that are easier to place. The
//! gaps that this leaves let a plan change shape where the fleet is too tight for any other move.

use super::PenalisedSolution;
use super::network::Network;
use super::pressure::Pressure;
use crate::route::{Node, Routes};

/// In the plan's cost per visit.
const FIRST: f32 = 15.0;

pub(super) struct UnassignedPenalties {
    /// In the network's units. Empty if no visit may be left out.
    by_node: Vec<f32>,
    typical: f32,
    /// The network's units in one of the problem's.
    factor: f32,
}

impl UnassignedPenalties {
    pub(super) fn new<const RICH: bool>(
        network: &Network<RICH>,
        routes: &Routes<i32>,
        start: &PenalisedSolution,
    ) -> Self {
        let typical = routes.cost as f32 / routes.served as f32 * network.rate(0);
        let factor = network.scales.length.factor as f32;
        // Skills can leave a visit without a route, whatever the caller wants.
        let keeps_all = start.unassigned_penalties.is_empty()
            && routes.unassigned.is_empty()
            && !network.tables.has_affinity
            && network.prizes.is_empty();
        let mut by_node =
            vec![FIRST * typical; if keeps_all { 0 } else { network.visit_nodes().end as usize }];
        for (visit, penalty) in
            start.visits().zip(start.unassigned_penalties.iter().map(|it| it * factor))
        {
            if penalty.is_normal() && penalty > 0.0 {
                by_node[network.node(visit) as usize] = penalty;
            }
        }
        let mut penalties = Self { by_node, typical, factor };
        penalties.keep_prizes(&network.prizes);
        penalties
    }

    /// An optional visit's penalty is its prize, and does not move.
    fn keep_prizes(&mut self, prizes: &[f32]) {
        let optional = self.by_node.iter_mut().zip(prizes).filter(|it| it.1.is_finite());
        optional.for_each(|(penalty, &prize)| *penalty = prize);
    }

    #[inline(always)]
    pub(super) fn of(&self, node: Node) -> f32 {
        self.by_node.get(node as usize).copied().unwrap_or(f32::INFINITY)
    }

    pub(super) fn adapt(&mut self, routes: &Routes<i32>, prizes: &[f32], pressure: &Pressure) {
        let (drift, typical) = (pressure.absence, self.typical);
        self.by_node
            .iter_mut()
            .for_each(|penalty| *penalty = drift.moved(*penalty, false, typical));
        for &node in &routes.unassigned {
            self.by_node[node as usize] *= 1.0 + drift.rise;
        }
        self.keep_prizes(prizes);
    }

    pub(super) fn in_problem_units(&self, nodes: impl Iterator<Item = Node>) -> Vec<f32> {
        let penalties = nodes.filter_map(|node| self.by_node.get(node as usize));
        penalties.map(|penalty| penalty / self.factor).collect()
    }
}
