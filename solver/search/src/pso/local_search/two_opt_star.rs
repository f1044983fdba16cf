//! 2-opt*: two routes exchange their tails. The best such move is made.

use super::gain;
use crate::pso::draft::Draft;
use crate::route::Spot;

pub(super) fn improve(draft: &mut Draft, own: Spot, others: &[Spot]) -> bool {
    let mut best = (draft.least_gain(), None);
    for &other in others.iter().filter(|other| other.route != own.route) {
        for starts in [[own.next(), other], [other.next(), own]] {
            if let Some(gain) = price(draft, starts, best.0) {
                best = (gain, Some(starts));
            }
        }
    }
    let Some(starts) = best.1 else { return false };
    let stops = starts.map(|spot| spot.at..draft.route(spot.route).len() + 1);
    let tails: [Vec<_>; 2] =
        [0, 1].map(|side| draft.route(starts[side].route).nodes(stops[side].clone()).collect());
    for side in 0..2 {
        draft.replace(starts[side].route, stops[side].clone(), &tails[1 - side]);
    }
    true
}

/// The gain of swapping the tails that start at these stops, if that is feasible and gains more
/// than `least`.
#[inline]
fn price(draft: &Draft, [first, second]: [Spot; 2], least: f64) -> Option<f64> {
    let saved = draft.arc_into(first) + draft.arc_into(second)
        - draft.link(first.previous(), second)
        - draft.link(second.previous(), first);
    let gain = gain(draft, saved, second.at == 1 && first.at > draft.route(first.route).len());
    let (graph, vehicle) = (&draft.fleet.graph, &draft.fleet.vehicle);
    let joins = |own: Spot, other: Spot| {
        let tail = draft.route(other.route).tail(graph, other.at);
        draft.routes.stop(own.previous()).head.join(graph, vehicle, tail).is_feasible()
    };
    (gain > least && joins(first, second) && joins(second, first)).then_some(gain)
}
