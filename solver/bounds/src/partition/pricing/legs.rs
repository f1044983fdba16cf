//! One kind's routes at a node of the tree, as the labelling takes them.

use crate::labelling::{End, Leg, Legs};
use crate::partition::domain::Domain;
use crate::partition::layout::Layout;

pub(super) struct KindLegs<'a> {
    pub(super) layout: &'a Layout,
    pub(super) domain: &'a Domain,
    pub(super) kind: usize,
}

impl Legs for KindLegs<'_> {
    fn node_count(&self) -> usize {
        self.layout.len()
    }

    fn window(&self, stop: usize) -> [f64; 2] {
        [self.domain.times.earliest[stop], self.domain.times.latest[stop] + self.layout.margin]
    }

    fn onward(&self, from: usize) -> impl Iterator<Item = (usize, Leg)> {
        let stops = self.domain.next[self.kind].members(from).filter(|&to| to < self.layout.len());
        stops.map(move |to| (to, self.layout.kinds[self.kind].leg(from, to)))
    }

    fn ends(&self, stop: usize) -> [Option<End>; 2] {
        let (kind, next) = (&self.layout.kinds[self.kind], &self.domain.next[self.kind]);
        let depot = self.layout.len();
        let (out, back) = (kind.leg(depot, stop), kind.leg(stop, depot));
        [
            next.get(depot, stop)
                .then_some(End { cost: out.cost, time: kind.shift[0] + out.delay }),
            next.get(stop, depot)
                .then_some(End { cost: back.cost, time: kind.shift[1] - back.delay }),
        ]
    }
}
