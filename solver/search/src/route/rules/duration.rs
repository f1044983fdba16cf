//! A limit on a route's duration, which it may leave late to meet (Vidal, Crainic, Gendreau and Prins,
//! 2013). What it runs over counts as time warp.
//!
//! Stops keep no spans, so that other problems do not pay for them. Heads and tails therefore know
//! nothing of this limit, and a move that joins them adds [`overrun`] itself.

use crate::route::{Graph, Node, Number, Site, Vehicle};

/// Consecutive nodes, from the start of the first to the end of the last.
#[derive(Clone, Copy, Default)]
pub(crate) struct Span<N> {
    /// Travel and service.
    pub(crate) busy: N,
    /// Beginning before the first of these means waiting, and after the second being late.
    pub(crate) earliest: N,
    pub(crate) latest: N,
}

impl<N: Number> Span<N> {
    #[inline(always)]
    pub(crate) fn at(site: Site<N>) -> Self {
        Self { busy: site.duration, earliest: site.open, latest: site.close }
    }

    #[inline(always)]
    pub(crate) fn then(self, travel: N, next: Self) -> Self {
        let offset = self.busy + travel;
        Self {
            busy: offset + next.busy,
            earliest: self.earliest.at_least(next.earliest - offset),
            latest: self.latest.at_most(next.latest - offset),
        }
    }

    #[inline(always)]
    pub(crate) fn overrun(self, limit: N) -> N {
        (self.busy + self.earliest.over(self.latest)).over(limit)
    }

    /// Of these nodes, which must not be none.
    #[inline(always)]
    pub(crate) fn of(
        graph: &impl Graph<Number = N>,
        nodes: impl IntoIterator<Item = Node>,
    ) -> Self {
        let mut nodes = nodes.into_iter();
        let mut last = nodes.next().unwrap_or_default();
        nodes.fold(Self::at(graph.site(last)), |span, node| {
            let travel = graph.leg(std::mem::replace(&mut last, node), node).time;
            span.then(travel, Self::at(graph.site(node)))
        })
    }
}

/// By how much a route with these visits is too long for the vehicle.
#[inline(always)]
pub(crate) fn overrun<G: Graph>(
    graph: &G,
    vehicle: &Vehicle<G::Number>,
    visits: impl IntoIterator<Item = Node>,
) -> G::Number {
    let ([start, end], limit) = (vehicle.depots, graph.max_duration(vehicle));
    limit.map_or_else(Default::default, |limit| {
        Span::of(graph, [start].into_iter().chain(visits).chain([end])).overrun(limit)
    })
}
