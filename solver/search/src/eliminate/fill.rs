//! Swaps a visit for a lighter one on a route that has a little room, but not enough.
//!
//! A nearly full fleet has its room in small pieces on many routes. Each swap uses one up and
//! lightens the pool, until what is left fits as it is.

use crate::route::{Graph, Node, Number, Routes};

/// Makes the swap with the least detour for the load that it places. Returns the visit taken out.
pub(super) fn swap_for_lighter<G: Graph>(
    graph: &G,
    routes: &mut Routes<G::Number>,
    visit: Node,
) -> Option<Node> {
    let demand = graph.site(visit).demand;
    let mut best = (f64::INFINITY, None);
    for (index, route) in routes.all.iter().enumerate() {
        let room = route.room();
        if room >= demand || !graph.admits(&route.vehicle, visit) {
            continue;
        }
        for (out, gone) in route.visits().zip(1..) {
            let placed = demand - graph.site(out).demand;
            if !placed.is_above_zero() || placed > room || !graph.may_eject(out) {
                continue;
            }
            let saved = route.totals.cost - route.with(graph, gone..gone + 1, []).cost;
            for at in (1..route.stops.len()).filter(|&at| at != gone + 1) {
                // Elsewhere on the route, the time that the swap frees is not counted on.
                let totals = route.with(graph, at..at + usize::from(at == gone), [visit]);
                let detour = totals.cost
                    - route.totals.cost
                    - if at == gone { G::Number::default() } else { saved };
                let cost = detour.into() / placed.into();
                if cost < best.0 && !totals.time_warp.is_above_zero() {
                    best = (cost, Some((index, at, out)));
                }
            }
        }
    }
    let (index, at, out) = best.1?;
    let before: Vec<_> = routes.all[index].visits().collect();
    let mut after = before.clone();
    after.insert(at - 1, visit);
    after.retain(|&other| other != out);
    routes.replace(graph, index, &after);
    if routes.all[index].totals.is_feasible() {
        return Some(out);
    }
    // The visit taken out was a short cut.
    routes.replace(graph, index, &before);
    None
}
