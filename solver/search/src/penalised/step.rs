//! One ruin and recreate, tried on a copy of the arcs around the ruin. The routes change only if it
//! is accepted, so there is nothing to undo.

use super::arcs::{Arcs, MOST_ARCS};
use super::chain::{Chain, lay};
use super::cuts::Cuts;
use super::network::Network;
use super::retime::{LARGEST_GROUP, shift_for_insertion};
use super::unassigned::UnassignedPenalties;
use crate::random::Random;
use crate::route::{Graph, Node, PenaltyWeights, Routes, Totals};
use crate::ruin::order::Ranks;

/// How many arcs the cuts share, beside their gaps. Short routes are copied whole with fewer.
const ARCS_AROUND: usize = 110;
const BLINK_RATE: f64 = 0.01;
/// How often unassigned visits go in before the rest.
const RECALLED_FIRST_RATE: f64 = 0.5;
/// How often a group of linked visits that is removed whole goes back at another time.
const RETIME_RATE: f64 = 0.8;
/// How often optional visits go in though they cost up to so many times their prize.
const GAMBLE_RATE: f64 = 0.3;
const MOST_GAMBLED: f32 = 3.0;
/// A rebuild is dropped early on the guess that the visits still to come cost at least this share
/// of what the ruin saved, times the square of their share of all.
const FORESIGHT: f32 = 0.3;
/// A step that changes the cost by less has most likely rebuilt the same routes.
const NO_CHANGE: f32 = 0.5;

/// What a step pays, and what it may do.
#[derive(Clone, Copy)]
pub(super) struct Terms<'a> {
    /// By route.
    pub(super) weights: &'a [PenaltyWeights],
    pub(super) unassigned: &'a UnassignedPenalties,
    /// By how much it may make the plan dearer.
    pub(super) allowance: f32,
}

pub(super) struct Stepper {
    cuts: Cuts,
    arcs: Arcs,
    ranks: Ranks,
    chains: Vec<Chain>,
    left_out: Vec<Node>,
    /// The linked visits whose targets the step has moved, each group with by how much.
    shifts: Vec<(Node, i32)>,
    /// What the step adds to the routes' cost and penalties.
    predicted: f64,
    /// The new routes, one after another, and where each ends.
    nodes: Vec<Node>,
    ends: Vec<usize>,
}

impl Stepper {
    pub(super) fn new<const RICH: bool>(network: &Network<RICH>, routes: &Routes<i32>) -> Self {
        let depot = network.fleet[0].depots[0];
        let nodes = (0..network.visit_nodes().end)
            .map(|it| (network.site(it), network.leg(depot, it).distance));
        Self {
            cuts: Cuts::new(routes),
            arcs: Arcs::new(),
            ranks: Ranks::new(nodes),
            chains: Vec::new(),
            left_out: Vec::new(),
            shifts: Vec::new(),
            predicted: 0.0,
            nodes: Vec::new(),
            ends: Vec::new(),
        }
    }

    /// Rebuilds the routes around `centre`, if that gives another plan that meets the terms.
    /// Returns whether it did.
    #[inline(always)]
    pub(super) fn step<const RICH: bool>(
        &mut self,
        network: &mut Network<RICH>,
        routes: &mut Routes<i32>,
        centre: Node,
        terms: Terms,
        random: &mut Random,
    ) -> bool {
        self.cuts.draw(network, routes, centre, random);
        let Some(cost) = self.ruin(network, routes, terms) else { return false };
        if RICH {
            self.retime(network, random);
        }
        // However low the penalties are, routes must remain for the next step to work on.
        let may_be_out = match network.prizes.is_empty() {
            true => (routes.visit_count() / 2).saturating_sub(routes.unassigned.len()),
            false => routes.served - 1,
        };
        let is_accepted = self.recreate(network, cost, terms, random)
            && self.left_out.len() <= self.cuts.recalled.len() + may_be_out;
        if is_accepted {
            self.commit(network, routes, terms);
        } else if RICH {
            for at in 0..self.shifts.len() {
                self.shift(network, self.shifts[at].0, -self.shifts[at].1);
            }
        }
        is_accepted
    }

    /// The routes that the latest step has cut.
    pub(super) fn routes(&self) -> impl Iterator<Item = usize> {
        self.chains.iter().map(|chain| chain.head_route)
    }

    /// Lays out the arcs that the cuts leave, and gives what that changes.
    #[inline(always)]
    fn ruin<const RICH: bool>(
        &mut self,
        network: &Network<RICH>,
        routes: &Routes<i32>,
        terms: Terms,
    ) -> Option<f32> {
        let Self { cuts, arcs, chains, .. } = self;
        arcs.clear();
        chains.clear();
        let (margin, mut cost) = (ARCS_AROUND.checked_div(2 * cuts.gaps.len())?, 0.0);
        for (index, head) in cuts.gaps.iter().enumerate() {
            let (gaps, weights) = ([head, cuts.tail_for(index)], terms.weights[head.route]);
            let (chain, totals) = lay(network, routes, gaps, margin, weights, arcs)?;
            cost += network.price(head.route, weights, [routes.all[head.route].totals, totals]);
            chains.push(chain);
        }
        (arcs.count() + cuts.removed.len() + cuts.recalled.len() <= MOST_ARCS).then_some(cost)
    }

    /// A group of linked visits that has lost all its routes is free to move to another time.
    #[inline(always)]
    fn retime<const RICH: bool>(&mut self, network: &mut Network<RICH>, random: &mut Random) {
        self.shifts.clear();
        for at in 0..self.cuts.removed.len() + self.cuts.recalled.len() {
            let Cuts { removed, recalled, .. } = &self.cuts;
            let node = removed.get(at).copied().unwrap_or_else(|| recalled[at - removed.len()]);
            if network.links.has(node)
                && let group = network.links.group(node)
                && group[0] == node
                && group.len() <= LARGEST_GROUP
                && group.iter().all(|it| removed.contains(it) || recalled.contains(it))
                && random.chance(RETIME_RATE)
            {
                let by = shift_for_insertion(network, &mut self.arcs, group, random);
                self.shift(network, node, by);
                self.shifts.push((node, by));
            }
        }
    }

    fn shift<const RICH: bool>(&mut self, network: &mut Network<RICH>, member: Node, by: i32) {
        self.nodes.clear();
        self.nodes.extend(network.links.group(member));
        network.shift(&self.nodes, by);
    }

    /// Puts each visit where it is cheapest, or leaves it out. `cost` is that of the ruin.
    #[inline(always)]
    fn recreate<const RICH: bool>(
        &mut self,
        network: &Network<RICH>,
        mut cost: f32,
        Terms { unassigned, allowance, .. }: Terms,
        random: &mut Random,
    ) -> bool {
        let Self { cuts, arcs, left_out, predicted, .. } = self;
        left_out.clear();
        let foreseen = FORESIGHT * (-cost).max(0.0);
        let mut first = &cuts.recalled[..];
        *predicted = cost.into();
        cost -= first.iter().map(|&node| unassigned.of(node)).sum::<f32>();
        if !first.is_empty() && !random.chance(RECALLED_FIRST_RATE) {
            cuts.removed.extend(std::mem::take(&mut first));
        }
        let gambles = RICH && !network.prizes.is_empty() && random.chance(GAMBLE_RATE);
        let greed = if gambles { 1.0 + (MOST_GAMBLED - 1.0) * random.unit() as f32 } else { 1.0 };
        let order = self.ranks.draw_order(&cuts.removed, random);
        let (mut to_come, each) = (1.0, 1.0 / (first.len() + cuts.removed.len()) as f32);
        for node in
            first.iter().copied().chain(order[..cuts.removed.len()].iter().map(|&it| it.into()))
        {
            let (mut offer, penalty) =
                (arcs.cheapest(network, node, network.site(node)), unassigned.of(node));
            for rival in network.rivals(node) {
                offer =
                    arcs.leaving(rival).map_or(offer, |arc| arcs.cheapest_off_the_chain_of(arc));
            }
            if random.chance(BLINK_RATE) {
                offer = arcs.runner_up(offer);
            }
            to_come -= each;
            if cost + offer.cost().min(penalty) + foreseen * to_come * to_come > allowance {
                return false;
            }
            if offer.cost() > penalty * if network.prize(node).is_some() { greed } else { 1.0 } {
                left_out.push(node);
                cost += penalty;
            } else {
                let added = arcs.insert(network, node, offer);
                cost += added;
                if crate::IS_CHECKED {
                    *predicted += f64::from(added);
                }
            }
        }
        cost.abs() > NO_CHANGE && cost <= allowance
    }

    #[inline(always)]
    fn commit<const RICH: bool>(
        &mut self,
        network: &Network<RICH>,
        routes: &mut Routes<i32>,
        terms: Terms,
    ) {
        let priced = |routes: &Routes<i32>, chains: &[Chain]| {
            let price = |route: usize| {
                network.price(
                    route,
                    terms.weights[route],
                    [Totals::default(), routes.all[route].totals],
                )
            };
            chains.iter().map(|it| f64::from(price(it.head_route))).sum::<f64>()
        };
        let before = crate::IS_CHECKED.then(|| priced(routes, &self.chains));
        routes.unassigned.retain(|node| !self.cuts.recalled.contains(node));
        self.left_out.iter().for_each(|&node| routes.unassign(node));
        self.nodes.clear();
        self.ends.clear();
        for chain in &self.chains {
            let (head, tail) = (&routes.all[chain.head_route], &routes.all[chain.tail_route]);
            self.nodes.extend(head.nodes(0..chain.head_end));
            self.nodes.extend(self.arcs.tails(chain.first_arc));
            self.nodes.extend(tail.nodes(chain.tail_start..tail.len() + 1));
            self.ends.push(self.nodes.len());
        }
        let (mut start, has_shifted) = (0, RICH && !self.shifts.is_empty());
        for (chain, &end) in self.chains.iter().zip(&self.ends) {
            let visits = &self.nodes[std::mem::replace(&mut start, end) + 1..end];
            if has_shifted || !routes.all[chain.head_route].visits().eq(visits.iter().copied()) {
                routes.set(network, chain.head_route, visits);
            }
        }
        if let Some(before) = before {
            let after = priced(routes, &self.chains);
            let error = (after - before - self.predicted).abs();
            assert!(
                error <= 1e-4 * before.max(after),
                "a step was mispriced by {error} of {before}"
            );
        }
    }
}
