//! Best insertion: each visit goes where it adds the least distance.

use super::draft::Draft;
use crate::instance::{Star, with_star};
use crate::route::rules::time_windows;
use crate::route::{Exact, Graph, Site, Spot, Stop};

/// With more visits than this, the arcs beside a visit's neighbours are tried before all others.
const MOST_VISITS_TO_SCAN: usize = 250;
const NEIGHBOURS: usize = 40;

/// Where a visit is cheapest.
#[derive(Clone, Copy)]
pub(super) struct Quote {
    /// Whether it takes a vehicle that counts, and the distance that it adds.
    pub(super) cost: (bool, f64),
    /// The stop that it would come before, or `None` for a new route.
    spot: Option<Spot>,
}

/// `None` if `visit` finds no room on at most `most_routes` routes.
pub(super) fn quote(draft: &Draft, visit: u32, most_routes: usize) -> Option<Quote> {
    let (fleet, graph) = (draft.fleet, &draft.fleet.graph);
    graph.admits(&fleet.vehicle, visit).then_some(())?;
    let (detour, spot) = with_star!(&graph.instance.legs, graph.place(visit), |star| {
        Scan { graph, star, site: graph.site(visit), best: (f64::INFINITY, None) }.run(draft, visit)
    });
    if draft.routes.used() < most_routes
        && (spot.is_none() || !fleet.is_minimised)
        && let Some(length) = fleet.length(&[visit]).filter(|&length| length < detour)
    {
        return Some(Quote { cost: (fleet.is_minimised, length), spot: None });
    }
    spot.map(|_| Quote { cost: (false, detour), spot })
}

/// Returns whether `visit` found room.
pub(super) fn insert(draft: &mut Draft, visit: u32, most_routes: usize) -> bool {
    let Some(quote) = quote(draft, visit, most_routes) else { return false };
    let Spot { route, at } =
        quote.spot.unwrap_or_else(|| Spot { route: draft.empty_route(), at: 1 });
    draft.replace(route, at..at, &[visit]);
    true
}

struct Scan<'a, S> {
    graph: &'a Exact<'a>,
    star: S,
    site: Site<f64>,
    /// The least detour so far, and the stop that the visit would then come before.
    best: (f64, Option<Spot>),
}

impl<S: Star> Scan<'_, S> {
    #[inline(always)]
    fn consider(&mut self, from: &Stop<f64>, to: &Stop<f64>, spot: Spot) {
        let inward = self.star.inward(self.graph.place(from.node()));
        let outward = self.star.outward(self.graph.place(to.node()));
        let detour = inward.distance + outward.distance - (to.head.cost - from.head.cost);
        let times = [from.head.time.departure, to.onward.latest];
        let warp =
            time_windows::of_insertion(self.site, [inward.time, outward.time, to.travel], times);
        // One branch that is seldom taken is quicker than two that cannot be predicted.
        if (detour < self.best.0) & (warp <= 0.0) {
            self.best = (detour, Some(spot));
        }
    }

    fn run(mut self, draft: &Draft, visit: u32) -> (f64, Option<Spot>) {
        let (routes, demand) = (&draft.routes, self.site.demand);
        if draft.fleet.visit_count() > MOST_VISITS_TO_SCAN && !draft.fleet.is_faithful {
            let near = self.graph.neighbours(visit).iter().take(NEIGHBOURS);
            for spot in near.filter_map(|&other| routes.spot(other)) {
                if routes.all[spot.route].room() >= demand {
                    self.consider(routes.stop(spot.previous()), routes.stop(spot), spot);
                    self.consider(routes.stop(spot), routes.stop(spot.next()), spot.next());
                }
            }
            if self.best.1.is_some() {
                return self.best;
            }
        }
        for (index, route) in routes.all.iter().enumerate() {
            if !route.is_empty() && route.room() >= demand {
                for ([from, to], at) in route.stops.array_windows().zip(1..) {
                    self.consider(from, to, Spot { route: index, at });
                }
            }
        }
        self.best
    }
}
