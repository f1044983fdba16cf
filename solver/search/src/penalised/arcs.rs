//! The arcs that one step works on, copied out of their routes into columns.
//!
//! Pricing a visit on all of them is then one pass without branches, in vector instructions.

use std::array::from_fn;

use super::network::Network;
use super::spans::{AFTER, BEFORE, Spans};
use super::tables::Row;
use crate::route::rules::capacity::Curve;
use crate::route::rules::duration::Span;
use crate::route::rules::time_windows;
use crate::route::{Change, Graph, Leg, Node, PenaltyWeights, Site};

const LANES: usize = 8;
/// An arc's number is a byte, which needs no bounds check. The last number means none.
pub(super) const SLOTS: usize = 256;
pub(super) const MOST_ARCS: usize = SLOTS - LANES;
const NONE: u8 = u8::MAX;

/// A cost with an arc's number in its last byte. Costs are not negative, so their bits sort as they do.
#[derive(Clone, Copy)]
pub(super) struct Offer(i32);

impl Offer {
    #[inline(always)]
    fn new(cost: f32, arc: usize) -> Self {
        Self((cost.to_bits() as i32).max(0) & !0xff | arc as i32)
    }

    #[inline(always)]
    pub(super) fn cost(self) -> f32 {
        f32::from_bits(self.0 as u32 & !0xff)
    }

    #[inline(always)]
    pub(super) fn arc(self) -> usize {
        usize::from(self.0 as u8)
    }
}

/// What all arcs of a chain have from their route.
pub(super) struct Driver {
    pub(super) room: i32,
    pub(super) affinity: u32,
    pub(super) rate: f32,
    pub(super) weights: PenaltyWeights,
}

#[repr(C, align(64))]
pub(super) struct Arcs {
    time: [i32; SLOTS],
    length: [i32; SLOTS],
    /// From the tail.
    departure: [i32; SLOTS],
    /// At the head.
    latest: [i32; SLOTS],
    room: [i32; SLOTS],
    warp_weight: [f32; SLOTS],
    load_weight: [f32; SLOTS],
    rate: [f32; SLOTS],
    /// The first arc of the same chain.
    chain: [i32; SLOTS],
    offers: [i32; SLOTS],
    tail: [u16; SLOTS],
    head: [u16; SLOTS],
    affinity: [u16; SLOTS],
    next: [u8; SLOTS],
    previous: [u8; SLOTS],
    count: usize,
    spans: Spans,
}

impl Arcs {
    pub(super) fn new() -> Self {
        Self {
            time: [0; SLOTS],
            length: [0; SLOTS],
            departure: [0; SLOTS],
            latest: [0; SLOTS],
            room: [0; SLOTS],
            warp_weight: [0.0; SLOTS],
            load_weight: [0.0; SLOTS],
            rate: [0.0; SLOTS],
            spans: Spans::new(),
            chain: [0; SLOTS],
            offers: [0; SLOTS],
            tail: [0; SLOTS],
            head: [0; SLOTS],
            affinity: [0; SLOTS],
            next: [NONE; SLOTS],
            previous: [NONE; SLOTS],
            count: 0,
        }
    }

    #[inline(always)]
    pub(super) fn clear(&mut self) {
        self.count = 0;
    }

    #[inline(always)]
    pub(super) fn count(&self) -> usize {
        self.count
    }

    /// Adds to the chain that [`Self::close_chain`] will end.
    #[inline(always)]
    pub(super) fn push(&mut self, [tail, head]: [Node; 2], leg: Leg<i32>, departure: i32) {
        let arc = self.count % SLOTS;
        (self.tail[arc], self.head[arc]) = (tail as u16, head as u16);
        (self.time[arc], self.length[arc], self.departure[arc]) =
            (leg.time, leg.distance, departure);
        self.count += 1;
    }

    /// Links the arcs from `first` on. `latest` is that of the last one's head.
    #[inline(always)]
    pub(super) fn close_chain<const RICH: bool>(
        &mut self,
        network: &Network<RICH>,
        first: usize,
        mut latest: i32,
        Driver { room, affinity, rate, weights }: Driver,
    ) {
        for arc in (first..self.count).rev().map(|arc| arc % SLOTS) {
            (self.latest[arc], self.room[arc], self.chain[arc]) = (latest, room, first as i32);
            (self.warp_weight[arc], self.load_weight[arc]) =
                (weights.time_warp, weights.excess_load);
            if RICH {
                (self.affinity[arc], self.rate[arc]) = (affinity as u16, rate);
            }
            (self.next[arc], self.previous[arc]) = ((arc + 1) as u8, (arc as u8).wrapping_sub(1));
            latest = network.site(self.tail[arc].into()).latest(latest - self.time[arc]);
        }
        (self.next[(self.count - 1) % SLOTS], self.previous[first % SLOTS]) = (NONE, NONE);
    }

    /// Gives the latest chain the spans of its route up to its first arc and from its last. Returns
    /// by how much that route is too long.
    #[inline(always)]
    pub(super) fn limit_chain(
        &mut self,
        graph: &impl Graph<Number = i32>,
        first: usize,
        [before, after]: [Span<i32>; 2],
        limit: i32,
    ) -> i32 {
        let (first, last) = (first % SLOTS, (self.count - 1) % SLOTS);
        self.spans.limit[first..=last].fill(limit);
        self.spans.set(BEFORE, first, before);
        self.spans.set(AFTER, last, after);
        self.spread_spans(graph, [first, last]);
        self.spans.get(BEFORE, last).then(self.time[last], after).overrun(limit)
    }

    /// Onward from the first of these arcs, and back from the second.
    #[inline(always)]
    fn spread_spans(&mut self, graph: &impl Graph<Number = i32>, [mut arc, last]: [usize; 2]) {
        let mut span = self.spans.get(BEFORE, arc);
        while self.next[arc] != NONE {
            span = span.then(self.time[arc], Span::at(graph.site(self.head[arc].into())));
            arc = self.next[arc].into();
            self.spans.set(BEFORE, arc, span);
        }
        (arc, span) = (last, self.spans.get(AFTER, last));
        while self.previous[arc] != NONE {
            span = Span::at(graph.site(self.tail[arc].into())).then(self.time[arc], span);
            arc = self.previous[arc].into();
            self.spans.set(AFTER, arc, span);
        }
    }

    /// The tails of a chain's arcs, in order.
    #[inline(always)]
    pub(super) fn tails(&self, first: usize) -> impl Iterator<Item = Node> {
        let onward = |&arc: &usize| Some(self.next[arc]).filter(|&it| it != NONE).map(usize::from);
        std::iter::successors(Some(first), onward).map(|arc| self.tail[arc].into())
    }

    /// The arc that leaves a visit, if it is here.
    #[inline(always)]
    pub(super) fn leaving(&self, visit: Node) -> Option<usize> {
        self.tail[..self.count].iter().position(|&tail| tail == visit as u16)
    }

    /// Prices the node on every arc, as if it had this site.
    #[inline(always)]
    pub(super) fn cheapest<const RICH: bool>(
        &mut self,
        network: &Network<RICH>,
        node: Node,
        site: Site<i32>,
    ) -> Offer {
        let (tables, count) = (&network.tables, self.count as i32);
        let (times, lengths) = (tables.star(tables.time, node), tables.star(tables.length, node));
        let (is_length_time, curve) = (tables.time == tables.length, network.curve);
        let by_affinity = (RICH && tables.has_affinity).then(|| tables.preferences(node));
        let mut best = [i32::MAX; LANES];
        for first in (0..self.count.min(SLOTS).div_ceil(LANES)).map(|chunk| chunk * LANES % SLOTS) {
            let (tail, head) = (lanes(&self.tail, first), lanes(&self.head, first));
            let (time_in, time_out) = (gather(times[0], tail), gather(times[1], head));
            let (length_in, length_out) = if is_length_time {
                (time_in, time_out)
            } else {
                (gather(lengths[0], tail), gather(lengths[1], head))
            };
            let preference = match by_affinity {
                Some(row) => gather(row, lanes(&self.affinity, first)),
                None => [0; LANES],
            };
            let overrun: [_; LANES] = match network.limits_duration() {
                true => from_fn(|lane| {
                    self.overrun(first + lane, site, [time_in[lane], time_out[lane]])
                }),
                false => [0; LANES],
            };
            let mut offers = [0; LANES];
            for (lane, offer) in offers.iter_mut().enumerate() {
                let (arc, added) =
                    (first + lane, length_in[lane] + length_out[lane] + preference[lane]);
                let (travel, added) = ([time_in[lane], time_out[lane]], [added, overrun[lane]]);
                let cost = self.price::<RICH>(arc, site, travel, added, curve);
                let cost = if preference[lane] < 0 { f32::INFINITY } else { cost };
                *offer = if (arc as i32) < count { Offer::new(cost, arc).0 } else { i32::MAX };
            }
            self.offers[first..first + LANES].copy_from_slice(&offers);
            best = from_fn(|lane| best[lane].min(offers[lane]));
        }
        Offer(best.into_iter().fold(i32::MAX, i32::min))
    }

    /// Withdraws the latest pricing's offers on one arc's chain, and gives the cheapest that is left.
    #[inline(always)]
    pub(super) fn cheapest_off_the_chain_of(&mut self, arc: usize) -> Offer {
        let (barred, mut best) = (self.chain[arc], i32::MAX);
        for (arc, (offer, &chain)) in
            self.offers[..self.count].iter_mut().zip(&self.chain).enumerate()
        {
            *offer = if chain == barred { Offer::new(f32::INFINITY, arc).0 } else { *offer };
            best = best.min(*offer);
        }
        Offer(best)
    }

    /// The next cheapest of the latest pricing, if there is another arc.
    pub(super) fn runner_up(&self, best: Offer) -> Offer {
        let others = self.offers[..self.count].iter().filter(|&&offer| offer != best.0);
        others.min().map_or(best, |&offer| Offer(offer))
    }

    /// Of a visit with this travel to and from it, whose legs and preference cost `added`.
    #[inline(always)]
    fn price<const RICH: bool>(
        &self,
        arc: usize,
        site: Site<i32>,
        [to, from]: [i32; 2],
        [added, overrun]: [i32; 2],
        curve: Curve,
    ) -> f32 {
        let times = [self.departure[arc], self.latest[arc]];
        let change = Change {
            cost: added - self.length[arc],
            time_warp: time_windows::of_insertion(site, [to, from, self.time[arc]], times)
                + overrun,
            excess_load: curve.of_insertion(site.demand, self.room[arc]),
        };
        let rate = if RICH { self.rate[arc] } else { 1.0 };
        PenaltyWeights::new(self.warp_weight[arc], self.load_weight[arc]).price(rate, change)
    }

    #[inline(always)]
    fn overrun(&self, arc: usize, site: Site<i32>, [to, from]: [i32; 2]) -> i32 {
        self.spans.of_insertion(arc, Span::at(site), [to, from, self.time[arc]])
    }

    #[inline(always)]
    fn legs(&self, graph: &impl Graph<Number = i32>, node: Node, arc: usize) -> [Leg<i32>; 2] {
        [graph.leg(self.tail[arc].into(), node), graph.leg(node, self.head[arc].into())]
    }

    /// The first and last start that the offer's arc leaves the node.
    pub(super) fn starts(
        &self,
        graph: &impl Graph<Number = i32>,
        node: Node,
        offer: Offer,
    ) -> [i32; 2] {
        let (arc, duration) = (offer.arc(), graph.site(node).duration);
        let travel = self.legs(graph, node, arc).map(|leg| leg.time);
        time_windows::starts_between(duration, travel, [self.departure[arc], self.latest[arc]])
    }

    /// Splits the offer's arc at the node. Returns the exact cost.
    #[inline(always)]
    pub(super) fn insert<const RICH: bool>(
        &mut self,
        network: &Network<RICH>,
        node: Node,
        offer: Offer,
    ) -> f32 {
        let (arc, new, site) = (offer.arc(), self.count % SLOTS, network.site(node));
        let [to, from] = self.legs(network, node, arc);
        let mut added = to.distance + from.distance;
        if RICH {
            (self.affinity[new], self.rate[new]) = (self.affinity[arc], self.rate[arc]);
            added += network.tables.preference(node, self.affinity[arc].into());
        }
        let travel = [to.time, from.time];
        let overrun = if network.limits_duration() { self.overrun(arc, site, travel) } else { 0 };
        let cost = self.price::<RICH>(arc, site, travel, [added, overrun], network.curve);
        self.push(
            [node, self.head[arc].into()],
            from,
            site.departure(self.departure[arc] + to.time),
        );
        (self.head[arc], self.time[arc], self.length[arc]) = (node as u16, to.time, to.distance);
        (self.warp_weight[new], self.load_weight[new]) =
            (self.warp_weight[arc], self.load_weight[arc]);
        (self.latest[new], self.next[new]) = (self.latest[arc], self.next[arc]);
        (self.next[arc], self.previous[new]) = (new as u8, arc as u8);
        self.previous[usize::from(self.next[new])] = new as u8;

        let (chain, room) = (self.chain[arc], self.room[arc] - site.demand);
        for first in (0..new.div_ceil(LANES)).map(|chunk| chunk * LANES % SLOTS) {
            let (chains, rooms) = (lanes(&self.chain, first), lanes(&self.room, first));
            let rooms: [_; LANES] =
                from_fn(|at| if chains[at] == chain { room } else { rooms[at] });
            self.room[first..first + LANES].copy_from_slice(&rooms);
        }
        (self.chain[new], self.room[new]) = (chain, room);
        self.spread_times(network, new);
        if network.limits_duration() {
            self.spans.limit[new] = self.spans.limit[arc];
            self.spans.set(AFTER, new, self.spans.get(AFTER, arc));
            self.spread_spans(network, [arc, new]);
        }
        cost
    }

    /// Updates the times before and after an arc, as far as they change.
    #[inline(always)]
    fn spread_times(&mut self, graph: &impl Graph<Number = i32>, changed: usize) {
        let mut arc = changed;
        while self.next[arc] != NONE {
            let departure =
                graph.site(self.head[arc].into()).departure(self.departure[arc] + self.time[arc]);
            arc = self.next[arc].into();
            if std::mem::replace(&mut self.departure[arc], departure) == departure {
                break;
            }
        }
        arc = changed;
        while self.previous[arc] != NONE {
            let latest =
                graph.site(self.tail[arc].into()).latest(self.latest[arc] - self.time[arc]);
            let is_new = arc == changed;
            arc = self.previous[arc].into();
            if std::mem::replace(&mut self.latest[arc], latest) == latest && !is_new {
                break;
            }
        }
    }
}

#[inline(always)]
fn lanes<T: Copy>(column: &[T; SLOTS], first: usize) -> [T; LANES] {
    from_fn(|lane| column[first + lane])
}

#[inline(always)]
fn gather(row: Row, indices: [u16; LANES]) -> [i32; LANES] {
    from_fn(|lane| row.at(indices[lane]))
}
