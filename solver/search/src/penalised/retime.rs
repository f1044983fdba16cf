//! Moves the target starts of linked visits to where their routes have time for them.

use super::arcs::Arcs;
use super::network::Network;
use crate::random::Random;
use crate::route::rules::time_windows::starts_between;
use crate::route::{Graph, Node, PenaltyWeights, Routes, Totals};

/// How often a target goes to one end of its range, which gives one side all the slack.
const EXTREME_RATE: f64 = 0.5;
/// Of a group that is placed anew, so many visits have a say in its time.
const MOST_ASKED: usize = 3;
/// Larger groups move crew by crew, unless exact gaps forbid that. Moving one takes quadratic time.
pub(super) const LARGEST_GROUP: usize = 8;
const LARGEST_RIGID_GROUP: usize = 64;

/// The shifts that are left, as visits say which they want.
#[derive(Clone, Copy)]
struct Leeway([i32; 2]);

impl Leeway {
    /// If the wish is crossed or lies outside, the shifts that miss it least are left.
    fn narrowed(self, target: i32, starts: [i32; 2]) -> Self {
        let [first, last] = starts.map(|start| (start - target).clamp(self.0[0], self.0[1]));
        Self([first.min(last), first.max(last)])
    }

    fn draw(self, random: &mut Random) -> i32 {
        match random.chance(EXTREME_RATE) {
            true => random.pick(&self.0),
            false => self.0[0] + random.below((self.0[1] - self.0[0]) as usize + 1) as i32,
        }
    }
}

/// For a group that has no routes: a shift at which its visits are cheap to put on these arcs.
#[inline(always)]
pub(super) fn shift_for_insertion<const RICH: bool>(
    network: &Network<RICH>,
    arcs: &mut Arcs,
    group: &[Node],
    random: &mut Random,
) -> i32 {
    let (mut leeway, mut taken) = (Leeway(network.links.leeway(group)), None);
    let from = random.below(group.len());
    for &node in group[from..].iter().chain(&group[..from]).take(MOST_ASKED) {
        let (target, mut site) = (network.links.target(node), network.site(node));
        [site.open, site.close] = leeway.0.map(|shift| target + shift);
        let mut offer = arcs.cheapest(network, node, site);
        if let Some(other) = taken.filter(|_| network.rivals(node).next().is_some()) {
            offer = arcs.cheapest_off_the_chain_of(other);
        }
        leeway = leeway.narrowed(target, arcs.starts(network, node, offer));
        taken = Some(offer.arc());
    }
    leeway.draw(random)
}

#[derive(Default)]
pub(super) struct Retimer {
    moved: Vec<Node>,
    /// The routes that the move touches, as they were.
    touched: Vec<(usize, Totals<i32>)>,
}

impl Retimer {
    /// Shifts a linked visit's crew or its whole group, if that costs no more than `allowance`.
    /// Returns whether it did.
    pub(super) fn retime<const RICH: bool>(
        &mut self,
        network: &mut Network<RICH>,
        routes: &mut Routes<i32>,
        weights: &[PenaltyWeights],
        (node, allowance): (Node, f32),
        random: &mut Random,
    ) -> bool {
        let (Self { moved, touched }, links) = (self, &network.links);
        let is_whole = match links.group(node).len() {
            ..=LARGEST_GROUP => random.chance(0.5),
            size => size <= LARGEST_RIGID_GROUP && links.leeway(links.crew(node)) == [0, 0],
        };
        moved.clear();
        moved.extend(if is_whole { links.group(node) } else { links.crew(node) });
        let (mut leeway, from) = (Leeway(links.leeway(moved)), random.below(moved.len()));
        for &node in moved[from..].iter().chain(&moved[..from]) {
            let Some(spot) = routes.spot(node) else { continue };
            let [before, own, after] =
                [spot.previous(), spot, spot.next()].map(|it| routes.stop(it));
            let times = [before.head.time.departure, after.onward.latest];
            let starts =
                starts_between(network.site(node).duration, [own.travel, after.travel], times);
            leeway = leeway.narrowed(links.target(node), starts);
        }
        let shift = leeway.draw(random);
        if shift == 0 {
            return false;
        }
        touched.clear();
        let nodes = moved.iter().flat_map(|&node| links.partners(node).chain([node]));
        for route in nodes.filter_map(|node| Some(routes.spot(node)?.route)) {
            if touched.iter().all(|it| it.0 != route) {
                touched.push((route, routes.all[route].totals));
            }
        }
        let apply = |network: &mut Network<RICH>, routes: &mut Routes<i32>, shift| {
            network.shift(moved, shift);
            touched.iter().for_each(|&(route, _)| routes.refresh(network, route));
        };
        apply(network, routes, shift);
        let price = |&(route, old): &(usize, _)| {
            network.price(route, weights[route], [old, routes.all[route].totals])
        };
        let is_accepted = touched.iter().map(price).sum::<f32>() <= allowance;
        if !is_accepted {
            apply(network, routes, -shift);
        }
        is_accepted
    }
}
