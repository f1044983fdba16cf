//! One ruin and recreate, tried on a copy of the arcs around the ruin.

use super::arcs::{Arcs, MOST_ARCS};
use super::network::{Network, Node};
use super::order::Ranks;
use super::prices::RoutePrices;
use super::prizes::Prizes;
use super::routes::{Routes, Tally};
use super::ruin::{Cut, Ruin};
use crate::random::Random;

/// How many arcs the cuts share, beside their gaps. Short routes are copied whole with fewer.
const ARCS_AROUND: usize = 110;
const BLINK_RATE: f64 = 0.01;
/// How often visits that were left out go in before the rest.
const RECALLED_FIRST_RATE: f64 = 0.5;
/// A rebuild is dropped early on the guess that the visits still to come cost at least this share
/// of what the ruin saved, times the square of their share of all.
const FORESIGHT: f32 = 0.3;
/// A step that changes the cost by less has most likely rebuilt the same routes.
const NO_CHANGE: f32 = 0.5;

/// What a step pays, and what it may do.
#[derive(Clone, Copy)]
pub(super) struct Terms<'a> {
    /// By route.
    pub(super) prices: &'a [RoutePrices],
    pub(super) prizes: &'a Prizes,
    pub(super) may_open: bool,
    /// By how much it may make the plan dearer.
    pub(super) allowance: f32,
}

/// A chain of copied arcs: it follows the stops before `head_end`, and leads to those from
/// `tail_start` on.
struct Chain {
    first_arc: usize,
    head_route: usize,
    head_end: usize,
    tail_route: usize,
    tail_start: usize,
}

pub(super) struct Stepper {
    ruin: Ruin,
    arcs: Arcs,
    ranks: Ranks,
    chains: Vec<Chain>,
    left_out: Vec<Node>,
    /// The new routes, one after another, and where each ends.
    nodes: Vec<Node>,
    ends: Vec<usize>,
}

impl Stepper {
    pub(super) fn new(network: &Network, routes: &Routes) -> Self {
        Self {
            ruin: Ruin::new(routes),
            arcs: Arcs::new(),
            ranks: Ranks::new(network),
            chains: Vec::new(),
            left_out: Vec::new(),
            nodes: Vec::new(),
            ends: Vec::new(),
        }
    }

    /// Whether a rebuild around `centre` gives another plan that meets the terms.
    #[inline(always)]
    pub(super) fn attempt(
        &mut self,
        network: &Network,
        routes: &Routes,
        centre: Node,
        terms: Terms,
        random: &mut Random,
    ) -> bool {
        let Self { ruin, arcs, chains, .. } = self;
        ruin.draw(network, routes, centre, terms.may_open, random);
        if ruin.cuts.is_empty() {
            return false;
        }
        arcs.clear();
        chains.clear();
        let (margin, mut cost) = (ARCS_AROUND / (2 * ruin.cuts.len()), 0.0);
        for (index, head) in ruin.cuts.iter().enumerate() {
            let (cuts, prices) = ([head, ruin.tail_for(index)], terms.prices[head.route]);
            let (chain, tally) = lay(network, routes, cuts, margin, prices, arcs);
            cost += prices.cost(tally.minus(routes.all[head.route].tally));
            chains.push(chain);
        }
        if arcs.count() + ruin.removed.len() + ruin.recalled.len() > MOST_ARCS {
            return false;
        }
        // However low the prizes are, routes must remain for the next step to work on.
        let may_be_out = (routes.visit_count() / 2).saturating_sub(routes.left_out.len());
        self.recreate(network, cost, terms, random)
            && self.left_out.len() <= self.ruin.recalled.len() + may_be_out
    }

    /// Puts each visit where it is cheapest, or leaves it out. `cost` is that of the ruin.
    #[inline(always)]
    fn recreate(
        &mut self,
        network: &Network,
        mut cost: f32,
        Terms { prizes, allowance, .. }: Terms,
        random: &mut Random,
    ) -> bool {
        let Self { ruin, arcs, left_out, .. } = self;
        left_out.clear();
        let foreseen = FORESIGHT * (-cost).max(0.0);
        let mut first = &ruin.recalled[..];
        cost -= first.iter().map(|&node| prizes.of(node)).sum::<f32>();
        if !first.is_empty() && !random.chance(RECALLED_FIRST_RATE) {
            ruin.removed.extend(std::mem::take(&mut first));
        }
        let order = self.ranks.draw_order(&ruin.removed, random);
        let (mut to_come, each) = (1.0, 1.0 / (first.len() + ruin.removed.len()) as f32);
        for &node in first.iter().chain(&order[..ruin.removed.len()]) {
            let (mut offer, prize) = (arcs.cheapest(network, node), prizes.of(node));
            if random.chance(BLINK_RATE) {
                offer = arcs.runner_up(offer);
            }
            to_come -= each;
            if cost + offer.cost().min(prize) + foreseen * to_come * to_come > allowance {
                return false;
            }
            if offer.cost() > prize {
                left_out.push(node);
                cost += prize;
            } else {
                cost += arcs.insert(network, node, offer);
            }
        }
        cost.abs() > NO_CHANGE && cost <= allowance
    }

    /// Makes the latest attempt, which succeeded, the plan.
    #[inline(always)]
    pub(super) fn commit(&mut self, network: &Network, routes: &mut Routes) {
        routes.left_out.retain(|node| !self.ruin.recalled.contains(node));
        self.left_out.iter().for_each(|&node| routes.leave_out(node));
        self.nodes.clear();
        self.ends.clear();
        for chain in &self.chains {
            let head = &routes.all[chain.head_route].stops[..chain.head_end];
            let tail = &routes.all[chain.tail_route].stops[chain.tail_start..];
            self.nodes.extend(head.iter().map(|stop| stop.node));
            self.nodes.extend(self.arcs.tails(chain.first_arc));
            self.nodes.extend(tail.iter().map(|stop| stop.node));
            self.ends.push(self.nodes.len());
        }
        let mut start = 0;
        for (chain, &end) in self.chains.iter().zip(&self.ends) {
            let nodes = &self.nodes[std::mem::replace(&mut start, end)..end];
            if !routes.all[chain.head_route].stops.iter().map(|stop| &stop.node).eq(nodes) {
                routes.set(network, chain.head_route, nodes);
            }
        }
    }
}

/// Copies the arcs near the join of one cut's head to another's tail, and tallies that route.
#[inline(always)]
fn lay(
    network: &Network,
    routes: &Routes,
    [head, tail]: [&Cut; 2],
    margin: usize,
    prices: RoutePrices,
    arcs: &mut Arcs,
) -> (Chain, Tally) {
    let (before, after) = (&routes.all[head.route].stops, &routes.all[tail.route].stops);
    let chain = Chain {
        first_arc: arcs.count(),
        head_route: head.route,
        head_end: (head.gap.start - 1).saturating_sub(margin),
        tail_route: tail.route,
        tail_start: (tail.gap.end + margin).min(after.len() - 1),
    };
    for [from, to] in before[chain.head_end..head.gap.start].array_windows() {
        arcs.push([from.node, to.node], (to.time, to.length - from.length), from.departure);
    }
    let mut last = before[head.gap.start - 1];
    for stretch in [&before[head.kept.clone()], &after[tail.gap.end..chain.tail_start]] {
        for stop in stretch {
            let (site, leg) = (network.site(stop.node), network.leg(last.node, stop.node));
            arcs.push([last.node, stop.node], leg, last.departure);
            let arrival = last.departure + leg.0;
            (last.node, last.departure) = (stop.node, site.departure(arrival));
            last.lateness_so_far += (arrival - site.close).max(0);
            (last.length, last.load) = (last.length + leg.1, last.load + site.demand);
        }
    }
    let (join, end) = (after[chain.tail_start], after[after.len() - 1]);
    let leg = network.leg(last.node, join.node);
    arcs.push([last.node, join.node], leg, last.departure);
    let room = network.capacity - last.load - (end.load - after[chain.tail_start - 1].load);
    arcs.close_chain(network, chain.first_arc, join.latest, room, prices);
    let at_join = (last.departure + leg.0 - join.latest).max(0);
    let tally = Tally {
        length: last.length + leg.1 + (end.length - join.length),
        lateness: last.lateness_so_far + at_join + join.lateness_to_come,
        strain: network.strain.with(room),
    };
    (chain, tally)
}
