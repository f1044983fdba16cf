//! The rules put together. A move names its new route as a head, some visits and a tail.

use super::rules::capacity;
use super::rules::time_windows::{Backward, Forward};
use super::{Graph, LIMITS, Leg, Node, Number, Vehicle};

/// A route from its start up to and with a node.
#[derive(Clone, Copy, Default)]
pub(crate) struct Head<N> {
    pub(crate) node: Node,
    pub(crate) time: Forward<N>,
    pub(crate) load: N,
    /// Distance and preferences.
    pub(crate) cost: N,
}

/// A route from a node to its end, without the leg into that node.
#[derive(Clone, Copy, Default)]
pub(crate) struct Tail<N> {
    pub(crate) node: Node,
    pub(crate) time: Backward<N>,
    pub(crate) load: N,
    pub(crate) cost: N,
}

/// What a route keeps at each node. The sums of a tail follow from those of the heads.
#[derive(Clone, Copy, Default)]
pub(crate) struct Stop<N> {
    pub(crate) head: Head<N>,
    /// Of the leg that leads here.
    pub(crate) travel: N,
    pub(crate) onward: Backward<N>,
}

/// What a whole route costs, and by how much it breaks its limits.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Totals<N> {
    pub(crate) cost: N,
    pub(crate) time_warp: N,
    pub(crate) excess_load: N,
}

impl<N: Number> Totals<N> {
    #[inline(always)]
    pub(crate) fn violations(self) -> [N; LIMITS.len()] {
        [self.time_warp, self.excess_load]
    }

    /// Whether they differ by no more than the rounding of sums.
    pub(crate) fn is_close_to(self, other: Self) -> bool {
        let is_close = |a: N, b: N| {
            (a.into() - b.into()).abs() <= 1e-6 + 1e-9 * self.cost.into().max(a.into())
        };
        is_close(self.cost, other.cost)
            && self.violations().into_iter().zip(other.violations()).all(|(a, b)| is_close(a, b))
    }

    #[inline(always)]
    pub(crate) fn is_feasible(self) -> bool {
        !self.violations().into_iter().fold(false, |is_broken, it| is_broken | it.is_above_zero())
    }
}

impl<N: Number> Head<N> {
    #[inline(always)]
    pub(crate) fn at_start(graph: &impl Graph<Number = N>, vehicle: &Vehicle<N>) -> Self {
        let node = vehicle.depots[0];
        Self { node, time: Forward::at(graph.site(node)), ..Self::default() }
    }

    #[inline(always)]
    pub(crate) fn then(
        self,
        graph: &impl Graph<Number = N>,
        vehicle: &Vehicle<N>,
        node: Node,
    ) -> Self {
        self.over(graph, vehicle, graph.leg(self.node, node), node)
    }

    /// The same, for a caller that has the leg.
    #[inline(always)]
    pub(crate) fn over(
        self,
        graph: &impl Graph<Number = N>,
        vehicle: &Vehicle<N>,
        leg: Leg<N>,
        node: Node,
    ) -> Self {
        let site = graph.site(node);
        Self {
            node,
            time: self.time.then(leg.time, site),
            load: self.load.plus(site.demand),
            cost: self.cost.plus(leg.distance + graph.preference(vehicle, node)),
        }
    }

    /// What it has cost and broken so far. Going on never mends that.
    #[inline(always)]
    pub(crate) fn totals(self, vehicle: &Vehicle<N>) -> Totals<N> {
        let excess_load = capacity::excess(self.load, vehicle.capacity);
        Totals { cost: self.cost, time_warp: self.time.warp, excess_load }
    }

    #[inline(always)]
    pub(crate) fn join(
        self,
        graph: &impl Graph<Number = N>,
        vehicle: &Vehicle<N>,
        tail: Tail<N>,
    ) -> Totals<N> {
        let leg = graph.leg(self.node, tail.node);
        Totals {
            cost: self.cost.plus(leg.distance).plus(tail.cost),
            time_warp: self.time.join(leg.time, tail.time),
            excess_load: capacity::excess(self.load.plus(tail.load), vehicle.capacity),
        }
    }
}

impl<N: Number> Tail<N> {
    #[inline(always)]
    pub(crate) fn at_end(graph: &impl Graph<Number = N>, vehicle: &Vehicle<N>) -> Self {
        let node = vehicle.depots[1];
        Self { node, time: Backward::at(graph.site(node)), ..Self::default() }
    }

    pub(crate) fn after(
        self,
        graph: &impl Graph<Number = N>,
        vehicle: &Vehicle<N>,
        node: Node,
    ) -> Self {
        let (site, leg) = (graph.site(node), graph.leg(node, self.node));
        Self {
            node,
            time: self.time.after(site, leg.time),
            load: self.load.plus(site.demand),
            cost: self.cost.plus(leg.distance + graph.preference(vehicle, node)),
        }
    }
}

impl<N: Number> Stop<N> {
    #[inline(always)]
    pub(crate) fn node(&self) -> Node {
        self.head.node
    }

    /// `previous` is the stop before it, on a route of this vehicle.
    #[inline(always)]
    pub(crate) fn leg_from(
        &self,
        graph: &impl Graph<Number = N>,
        vehicle: &Vehicle<N>,
        previous: &Self,
    ) -> Leg<N> {
        let distance = self.head.cost - previous.head.cost - graph.preference(vehicle, self.node());
        Leg { time: self.travel, distance }
    }

    /// `previous` is the stop before it, and `end` its route's last.
    #[inline(always)]
    pub(super) fn tail(
        &self,
        graph: &impl Graph<Number = N>,
        vehicle: &Vehicle<N>,
        [previous, end]: [&Self; 2],
    ) -> Tail<N> {
        Tail {
            node: self.node(),
            time: self.onward,
            load: end.head.load - previous.head.load,
            cost: end.head.cost - self.head.cost + graph.preference(vehicle, self.node()),
        }
    }
}
