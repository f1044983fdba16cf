//! The relaxation that the methods share: identical vehicles, no links, no optional visits, and
//! travel that obeys the triangle inequality.
//!
//! Each route that the checker accepts is a route of the network, and stays one when visits are
//! taken out of it or it is cut in two. So a bound on any subset holds for the whole, and a
//! network that fewer than `m` routes can serve is also served by exactly `m`.

mod build;
mod shipments;

use crate::bits::BitMatrix;
use crate::labelling::{End, Leg, Legs, Memory};

#[derive(Clone, Debug)]
pub(crate) struct Node {
    /// The problem's index for it.
    pub(crate) visit: usize,
    pub(crate) earliest: f64,
    /// Infinite when there is no limit.
    pub(crate) latest: f64,
    pub(crate) duration: f64,
    pub(crate) demand: f64,
    /// A node that stands for a group of which no route serves two; mostly the node itself.
    pub(crate) group: usize,
    /// Whether `together` or `gaps` ties its start to another's.
    pub(crate) is_tied: bool,
    pub(crate) may_start: bool,
    pub(crate) may_end: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Network {
    pub(crate) nodes: Vec<Node>,
    /// The largest load.
    pub(crate) room: f64,
    /// Finite, and around every finite window.
    pub(crate) horizon: [f64; 2],
    /// Which node may come directly after which.
    pub(crate) next: BitMatrix,
    /// Whether a choice has ruled arcs out, so that a route may no longer skip a visit.
    pub(crate) is_restricted: bool,
    /// Which node may come anywhere after which.
    later: BitMatrix,
    delays: Vec<f64>,
}

impl Network {
    pub(crate) fn len(&self) -> usize {
        self.nodes.len()
    }

    /// The least time from the start of one service to the start of the other.
    #[inline]
    pub(crate) fn delay(&self, from: usize, to: usize) -> f64 {
        self.delays[from * self.len() + to]
    }

    /// The delay, or the wait for the window if that is sure to be longer.
    #[inline]
    pub(crate) fn delay_with_wait(&self, from: usize, to: usize) -> f64 {
        self.delay(from, to).max(self.nodes[to].earliest - self.nodes[from].latest)
    }

    /// When `to` starts at the earliest if `from` starts at `start`; `None` if that is too late.
    #[inline]
    pub(crate) fn start_after(&self, from: usize, start: f64, to: usize) -> Option<f64> {
        let start = (start + self.delay(from, to)).max(self.nodes[to].earliest);
        (start <= self.nodes[to].latest && self.next.get(from, to)).then_some(start)
    }

    /// Whether no route serves both.
    #[inline]
    pub(crate) fn conflict(&self, one: usize, other: usize) -> bool {
        one != other && !self.later.get(one, other) && !self.later.get(other, one)
    }

    /// The problem's indices for `nodes`, in order.
    pub(crate) fn visits(&self, nodes: impl IntoIterator<Item = usize>) -> Vec<usize> {
        let mut visits: Vec<_> = nodes.into_iter().map(|node| self.nodes[node].visit).collect();
        visits.sort_unstable();
        visits
    }

    /// An ng-route's memory, of nothing yet.
    pub(crate) fn memory(&self) -> Memory<'_> {
        let mut groups = vec![Vec::new(); self.len()];
        (0..).zip(&self.nodes).for_each(|(index, node)| groups[node.group].push(index));
        let partners = |(index, node): (u32, &Node)| {
            groups[node.group].iter().copied().filter(|&other| other != index).collect()
        };
        Memory::new((0..).zip(&self.nodes).map(partners).collect(), &self.delays)
    }

    /// Whether `route` keeps to the windows and the arcs. It may repeat nodes and be overloaded.
    pub(crate) fn is_timely(&self, route: &[u32]) -> bool {
        let (Some(&first), Some(&last)) = (route.first(), route.last()) else { return false };
        let (first, last) = (&self.nodes[first as usize], &self.nodes[last as usize]);
        let step = |start, arc: &[u32]| self.start_after(arc[0] as usize, start, arc[1] as usize);
        first.may_start && last.may_end && route.windows(2).try_fold(first.earliest, step).is_some()
    }

    pub(crate) fn forbid(&mut self, from: usize, to: usize) {
        self.is_restricted = true;
        self.next.set(from, to, false);
    }

    /// Makes `to` come directly after `from`.
    pub(crate) fn force(&mut self, from: usize, to: usize) {
        for other in 0..self.len() {
            if other != to {
                self.forbid(from, other);
            }
            if other != from {
                self.forbid(other, to);
            }
        }
        self.forbid(to, from);
        self.nodes[from].may_end = false;
        self.nodes[to].may_start = false;
    }

    pub(crate) fn is_forced(&self, from: usize, to: usize) -> bool {
        !self.nodes[from].may_end && !self.nodes[to].may_start && self.next.members(from).eq([to])
    }

    /// The network of `members` alone. This one must not be restricted.
    pub(crate) fn subset(&self, members: &[usize]) -> Self {
        let group = |node: usize| self.nodes[node].group;
        let nodes = members.iter().map(|&member| Node {
            group: members.iter().take_while(|&&other| group(other) != group(member)).count(),
            ..self.nodes[member].clone()
        });
        let mut later = BitMatrix::new(members.len());
        let mut delays = Vec::new();
        for (row, &from) in members.iter().enumerate() {
            for (column, &to) in members.iter().enumerate() {
                later.set(row, column, self.later.get(from, to));
                delays.push(self.delay(from, to));
            }
        }
        Self { nodes: nodes.collect(), next: later.clone(), later, delays, ..*self }
    }
}

/// No leg costs anything.
impl Legs for Network {
    fn node_count(&self) -> usize {
        self.len()
    }

    fn window(&self, node: usize) -> [f64; 2] {
        [self.nodes[node].earliest, self.nodes[node].latest]
    }

    fn onward(&self, from: usize) -> impl Iterator<Item = (usize, Leg)> {
        self.next.members(from).map(move |to| (to, Leg { cost: 0.0, delay: self.delay(from, to) }))
    }

    fn ends(&self, node: usize) -> [Option<End>; 2] {
        let Node { may_start, may_end, earliest, latest, .. } = self.nodes[node];
        [(may_start, earliest), (may_end, latest)]
            .map(|(may, time)| may.then_some(End { cost: 0.0, time }))
    }
}
