//! Swaps a visit for a lighter one on a route that has a little room, but not enough.
//!
//! A nearly full fleet has its room in small pieces on many routes. Each swap uses one up and
//! lightens the pool, until what is left fits as it is.

use super::tours::Tours;

/// Makes the swap with the least detour for the load that it places. Returns the visit taken out.
pub(super) fn swap_for_lighter(tours: &mut Tours, visit: u32) -> Option<u32> {
    let demand = tours.label(visit).demand;
    let mut best = (f64::INFINITY, None);
    for (tour, route) in tours.tours.iter().zip(0..) {
        let room = tour.capacity - tours.label(tour.nodes[0]).load_after;
        if room >= demand || !tours.is_able(route, visit) {
            continue;
        }
        for &out in &tour.nodes[1..tour.nodes.len() - 1] {
            let label = tours.label(out);
            let placed = demand - label.demand;
            if placed <= 0.0 || placed > room || !tours.instance.links.of(out).is_empty() {
                continue;
            }
            let saved = tours.detour(label.previous, out, label.next);
            for (at, &tail) in tour.nodes[..tour.nodes.len() - 1].iter().enumerate() {
                let head = tour.nodes[at + 1];
                let head = if head == out { label.next } else { head };
                let cost = (tours.detour(tail, visit, head) - saved) / placed;
                if tail != out && cost < best.0 && tours.splice(tail, &[visit], head).warp <= 0.0 {
                    best = (cost, Some((route, tail, out)));
                }
            }
        }
    }
    let (route, after, out) = best.1?;
    let before = tours.tour(route).nodes.clone();
    tours.replace(visit, after, &[out]);
    if tours.tour(route).excess.is_none() {
        return Some(out);
    }
    // The visit taken out was a short cut.
    tours.tours[route as usize].nodes = before;
    tours.refresh(route);
    tours.mark_unserved(visit);
    None
}
