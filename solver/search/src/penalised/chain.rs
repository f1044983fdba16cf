//! Copies the arcs around a cut out of their routes.

use super::arcs::{Arcs, Driver};
use super::cuts::Gap;
use super::network::Network;
use crate::route::rules::duration::Span;
use crate::route::{Graph, PenaltyWeights, Routes, Totals};

/// A chain of copied arcs: it follows the stops before `head_end`, and leads to those from
/// `tail_start` on.
pub(super) struct Chain {
    pub(super) first_arc: usize,
    pub(super) head_route: usize,
    pub(super) head_end: usize,
    pub(super) tail_route: usize,
    pub(super) tail_start: usize,
}

/// Copies the arcs near the join of one gap's head to another's tail, and gives the totals of that
/// route. `None` if the head's vehicle lacks the skills for it.
#[inline(always)]
pub(super) fn lay<const RICH: bool>(
    network: &Network<RICH>,
    routes: &Routes<i32>,
    [head, tail]: [&Gap; 2],
    margin: usize,
    weights: PenaltyWeights,
    arcs: &mut Arcs,
) -> Option<(Chain, Totals<i32>)> {
    let (before, after) = (&routes.all[head.route], &routes.all[tail.route]);
    let chain = Chain {
        first_arc: arcs.count(),
        head_route: head.route,
        head_end: (head.stops.start - 1).saturating_sub(margin),
        tail_route: tail.route,
        tail_start: (tail.stops.end + margin).min(after.len() + 1),
    };
    let vehicle = &before.vehicle;
    let rest = match RICH {
        true => after.tail_for(network, chain.tail_start, vehicle)?,
        false => after.tail(network, chain.tail_start),
    };
    for [from, to] in before.stops[chain.head_end..head.stops.start].array_windows() {
        arcs.push(
            [from.node(), to.node()],
            to.leg_from(network, vehicle, from),
            from.head.time.departure,
        );
    }
    let mut last = before.stops[head.stops.start - 1].head;
    for stretch in
        [&before.stops[head.kept.clone()], &after.stops[tail.stops.end..chain.tail_start]]
    {
        for node in stretch.iter().map(|stop| stop.node()) {
            let leg = network.admits(vehicle, node).then(|| network.leg(last.node, node))?;
            arcs.push([last.node, node], leg, last.time.departure);
            last = last.over(network, vehicle, leg, node);
        }
    }
    arcs.push([last.node, rest.node], network.leg(last.node, rest.node), last.time.departure);
    let driver = Driver {
        room: vehicle.capacity - last.load - rest.load,
        affinity: vehicle.affinity,
        rate: network.rate(head.route),
        weights,
    };
    arcs.close_chain(network, chain.first_arc, rest.time.latest, driver);
    let mut totals = last.join(network, vehicle, rest);
    if let Some(limit) = network.max_duration(vehicle) {
        let tail = after.nodes(chain.tail_start..after.len() + 1).chain([vehicle.depots[1]]);
        let spans =
            [Span::of(network, before.nodes(0..chain.head_end + 1)), Span::of(network, tail)];
        let overrun = arcs.limit_chain(network, chain.first_arc, spans, limit);
        totals.time_warp = totals.time_warp.saturating_add(overrun);
    }
    Some((chain, totals))
}
