//! The moves that repair and shake routes: each makes two given visits adjacent, or swaps them.

use crate::route::{Graph, Routes, Spot, Totals};

#[derive(Clone, Copy, Debug)]
pub(super) enum Move {
    /// 2-opt*: the routes swap everything from these two stops on.
    SwapTails(Spot, Spot),
    /// The first goes to another route, ahead of the second.
    Relocate(Spot, Spot),
    /// Between routes.
    Swap(Spot, Spot),
    /// The first goes ahead of the second, within its route.
    Shift(Spot, Spot),
}

/// Shifts are priced by walking, so only short ones are tried.
const LONGEST_SHIFT: usize = 8;

impl Move {
    pub(super) const VARIANTS: usize = 9;

    /// One of the moves between a visit and its neighbour.
    #[inline(always)]
    pub(super) fn between<G: Graph>(
        routes: &Routes<G::Number>,
        own: Spot,
        other: Spot,
        variant: usize,
    ) -> Option<Self> {
        if own.route == other.route {
            let before = *[other.next(), other].get(variant)?;
            let moves = before != own && before != own.next();
            return (moves && own.at.abs_diff(other.at) < LONGEST_SHIFT)
                .then_some(Self::Shift(own, before));
        }
        let visits = 1..=routes.all[other.route].len();
        let swap = |partner: Spot| visits.contains(&partner.at).then_some(Self::Swap(own, partner));
        Some(match variant {
            0 => Self::Relocate(own, other.next()),
            1 => Self::Relocate(own, other),
            2 => Self::Relocate(other, own.next()),
            3 => Self::Relocate(other, own),
            4 => Self::SwapTails(own.next(), other),
            5 => Self::SwapTails(own, other.next()),
            6 => swap(other.previous())?,
            7 => swap(other.next())?,
            _ => swap(other)?,
        })
    }

    #[inline(always)]
    pub(super) fn routes(self) -> [usize; 2] {
        let (Self::SwapTails(a, b) | Self::Relocate(a, b) | Self::Swap(a, b) | Self::Shift(a, b)) =
            self;
        [a.route, b.route]
    }

    /// The totals that the first (0) or second (1) of its routes would have, or `None` if that
    /// lacks a skill. A shift has no second route, and gives 0 for it.
    #[inline(always)]
    pub(super) fn totals<G: Graph>(
        self,
        graph: &G,
        routes: &Routes<G::Number>,
        side: usize,
    ) -> Option<Totals<G::Number>> {
        let taking = |host: Spot, gone: usize, guest: Spot| {
            let (route, visit) = (&routes.all[host.route], routes.stop(guest).node());
            graph
                .admits(&route.vehicle, visit)
                .then(|| route.with(graph, host.at..host.at + gone, [visit]))
        };
        match (self, side) {
            (Self::SwapTails(a, b), 0) | (Self::SwapTails(b, a), _) => {
                let vehicle = &routes.all[a.route].vehicle;
                let tail = routes.all[b.route].tail_for(graph, b.at, vehicle)?;
                Some(routes.stop(a.previous()).head.join(graph, vehicle, tail))
            }
            (Self::Swap(a, b), 0) | (Self::Swap(b, a), _) => taking(a, 1, b),
            (Self::Relocate(a, _), 0) => Some(routes.all[a.route].with(graph, a.at..a.at + 1, [])),
            (Self::Relocate(a, b), _) => taking(b, 0, a),
            (Self::Shift(a, b), 0) => {
                let route = &routes.all[a.route];
                let [from, turn, to] =
                    if a.at < b.at { [a.at, a.at + 1, b.at] } else { [b.at, a.at, a.at + 1] };
                Some(route.with(
                    graph,
                    from..to,
                    route.nodes(turn..to).chain(route.nodes(from..turn)),
                ))
            }
            (Self::Shift(..), _) => Some(Totals::default()),
        }
    }

    /// The change in cost, if the routes stay feasible.
    #[inline(always)]
    pub(super) fn price<G: Graph>(self, graph: &G, routes: &Routes<G::Number>) -> Option<f64> {
        let cost = |side| {
            Some(self.totals(graph, routes, side).filter(|it| it.is_feasible())?.cost.into())
        };
        let (new, [first, second]): (f64, _) = (cost(1)? + cost(0)?, self.routes());
        let old = |route: usize| routes.all[route].totals.cost.into();
        Some(new - old(first) - if first == second { 0.0 } else { old(second) })
    }

    pub(super) fn apply<G: Graph>(self, graph: &G, routes: &mut Routes<G::Number>) {
        let predicted = crate::IS_CHECKED.then(|| self.totals(graph, routes, 0)).flatten();
        match self {
            Self::SwapTails(a, b) => routes.swap_tails(graph, [a, b]),
            Self::Swap(a, b) => {
                let visits = [a, b].map(|spot| routes.stop(spot).node());
                routes.splice(graph, a.route, a.at..a.at + 1, &visits[1..]);
                routes.splice(graph, b.route, b.at..b.at + 1, &visits[..1]);
            }
            Self::Relocate(a, b) | Self::Shift(a, b) => {
                let (visit, at) =
                    (routes.stop(a).node(), b.at - usize::from(a.route == b.route && a.at < b.at));
                routes.splice(graph, a.route, a.at..a.at + 1, &[]);
                routes.splice(graph, b.route, at..at, &[visit]);
            }
        }
        if let Some(predicted) = predicted {
            let real = routes.all[self.routes()[0]].totals;
            assert!(predicted.is_close_to(real), "{self:?} was mispriced");
        }
    }
}
