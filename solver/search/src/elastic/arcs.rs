//! The arcs that one step works on, copied out of their routes into columns.
//!
//! Pricing a visit on all of them is then one pass without branches, in vector instructions.

use std::array::from_fn;

use super::network::{Network, Node, Row, Site, Strain};
use super::prices::RoutePrices;
use super::routes::Tally;

const LANES: usize = 8;
/// An arc's number is a byte, which needs no bounds check. The last number means none.
const SLOTS: usize = 256;
pub(super) const MOST_ARCS: usize = SLOTS - LANES;
const NONE: u8 = u8::MAX;

/// A cost with an arc's number in its last byte. Costs are not negative, so their bits sort as they do.
#[derive(Clone, Copy)]
pub(super) struct Offer(i32);

impl Offer {
    #[inline(always)]
    pub(super) fn cost(self) -> f32 {
        f32::from_bits(self.0 as u32 & !0xff)
    }

    #[inline(always)]
    fn arc(self) -> usize {
        usize::from(self.0 as u8)
    }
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
    lateness_price: [f32; SLOTS],
    overload_price: [f32; SLOTS],
    /// The first arc of the same chain.
    chain: [i32; SLOTS],
    offers: [i32; SLOTS],
    tail: [Node; SLOTS],
    head: [Node; SLOTS],
    next: [u8; SLOTS],
    previous: [u8; SLOTS],
    count: usize,
}

impl Arcs {
    pub(super) fn new() -> Self {
        Self {
            time: [0; SLOTS],
            length: [0; SLOTS],
            departure: [0; SLOTS],
            latest: [0; SLOTS],
            room: [0; SLOTS],
            lateness_price: [0.0; SLOTS],
            overload_price: [0.0; SLOTS],
            chain: [0; SLOTS],
            offers: [0; SLOTS],
            tail: [0; SLOTS],
            head: [0; SLOTS],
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
    pub(super) fn push(
        &mut self,
        [tail, head]: [Node; 2],
        (time, length): (i32, i32),
        departure: i32,
    ) {
        let arc = self.count % SLOTS;
        (self.tail[arc], self.head[arc]) = (tail, head);
        (self.time[arc], self.length[arc], self.departure[arc]) = (time, length, departure);
        self.count += 1;
    }

    /// Links the arcs from `first` on. `latest` is that of the last one's head.
    #[inline(always)]
    pub(super) fn close_chain(
        &mut self,
        network: &Network,
        first: usize,
        mut latest: i32,
        room: i32,
        prices: RoutePrices,
    ) {
        for arc in (first..self.count).rev().map(|arc| arc % SLOTS) {
            (self.latest[arc], self.room[arc], self.chain[arc]) = (latest, room, first as i32);
            (self.lateness_price[arc], self.overload_price[arc]) =
                (prices.lateness, prices.overload);
            (self.next[arc], self.previous[arc]) = ((arc + 1) as u8, (arc as u8).wrapping_sub(1));
            latest = network.site(self.tail[arc]).latest(latest - self.time[arc]);
        }
        (self.next[(self.count - 1) % SLOTS], self.previous[first % SLOTS]) = (NONE, NONE);
    }

    /// The tails of a chain's arcs, in order.
    #[inline(always)]
    pub(super) fn tails(&self, first: usize) -> impl Iterator<Item = Node> {
        let onward = |&arc: &usize| Some(self.next[arc]).filter(|&it| it != NONE).map(usize::from);
        std::iter::successors(Some(first), onward).map(|arc| self.tail[arc])
    }

    #[inline(always)]
    pub(super) fn cheapest(&mut self, network: &Network, node: Node) -> Offer {
        let (site, count) = (network.site(node), self.count as i32);
        let (times, lengths) =
            (network.star(network.time, node), network.star(network.length, node));
        let (is_length_time, strain) = (network.time == network.length, network.strain);
        let mut best = [i32::MAX; LANES];
        for first in (0..self.count.min(SLOTS).div_ceil(LANES)).map(|chunk| chunk * LANES % SLOTS) {
            let (tail, head) = (lanes(&self.tail, first), lanes(&self.head, first));
            let (time_in, time_out) = (gather(times[0], tail), gather(times[1], head));
            let (length_in, length_out) = if is_length_time {
                (time_in, time_out)
            } else {
                (gather(lengths[0], tail), gather(lengths[1], head))
            };
            let mut offers = [0; LANES];
            for (lane, offer) in offers.iter_mut().enumerate() {
                let arc = first + lane;
                let legs = [(time_in[lane], length_in[lane]), (time_out[lane], length_out[lane])];
                let cost = self.prices(arc).cost(self.change(arc, site, legs, strain));
                let priced = (cost.to_bits() as i32).max(0) & !0xff | arc as i32;
                *offer = if (arc as i32) < count { priced } else { i32::MAX };
            }
            self.offers[first..first + LANES].copy_from_slice(&offers);
            best = from_fn(|lane| best[lane].min(offers[lane]));
        }
        Offer(best.into_iter().fold(i32::MAX, i32::min))
    }

    /// The next cheapest of the latest pricing, if there is another arc.
    pub(super) fn runner_up(&self, best: Offer) -> Offer {
        let others = self.offers[..self.count].iter().filter(|&&offer| offer != best.0);
        others.min().map_or(best, |&offer| Offer(offer))
    }

    #[inline(always)]
    fn prices(&self, arc: usize) -> RoutePrices {
        RoutePrices::new(self.lateness_price[arc], self.overload_price[arc])
    }

    #[inline(always)]
    fn change(&self, arc: usize, site: Site, legs: [(i32, i32); 2], strain: Strain) -> Tally {
        let times = [self.departure[arc], self.latest[arc]];
        Tally::of_detour(
            site,
            legs,
            (self.time[arc], self.length[arc]),
            times,
            self.room[arc],
            strain,
        )
    }

    /// Splits the offer's arc at the node. Returns the exact cost.
    #[inline(always)]
    pub(super) fn insert(&mut self, network: &Network, node: Node, offer: Offer) -> f32 {
        let (arc, new, site) = (offer.arc(), self.count % SLOTS, network.site(node));
        let legs = [network.leg(self.tail[arc], node), network.leg(node, self.head[arc])];
        let cost = self.prices(arc).cost(self.change(arc, site, legs, network.strain));
        self.push([node, self.head[arc]], legs[1], site.departure(self.departure[arc] + legs[0].0));
        (self.head[arc], (self.time[arc], self.length[arc])) = (node, legs[0]);
        self.lateness_price[new] = self.lateness_price[arc];
        self.overload_price[new] = self.overload_price[arc];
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
        cost
    }

    /// Updates the times before and after an arc, as far as they change.
    #[inline(always)]
    fn spread_times(&mut self, network: &Network, changed: usize) {
        let mut arc = changed;
        while self.next[arc] != NONE {
            let departure =
                network.site(self.head[arc]).departure(self.departure[arc] + self.time[arc]);
            arc = self.next[arc].into();
            if std::mem::replace(&mut self.departure[arc], departure) == departure {
                break;
            }
        }
        arc = changed;
        while self.previous[arc] != NONE {
            let latest = network.site(self.tail[arc]).latest(self.latest[arc] - self.time[arc]);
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
fn gather(row: Row, nodes: [Node; LANES]) -> [i32; LANES] {
    from_fn(|lane| row.at(nodes[lane]))
}
