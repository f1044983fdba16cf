//! Best insertion: each visit goes where it adds the least distance.

use super::tours::{Call, Spot, Tours, later};
use crate::instance::{Site, Star, with_star};

/// With more visits than this, the gaps beside a visit's neighbours are tried before all others.
const MOST_VISITS_TO_SCAN: usize = 250;
const NEIGHBOURS: usize = 40;

/// Returns whether `visit` found room on at most `most_routes` routes.
pub(super) fn insert(tours: &mut Tours, visit: u32, most_routes: usize) -> bool {
    let fleet = tours.fleet;
    if !fleet.has_skills_for(visit) {
        return false;
    }
    let place = fleet.site(visit).place;
    let Gap { detour, mut spot } =
        with_star!(&fleet.instance.legs, place, |star| best_gap(tours, visit, &star));
    if tours.used < most_routes
        && (spot.is_none() || !fleet.is_minimised)
        && fleet.length(&[visit]).is_some_and(|length| length < detour)
    {
        spot = Some(Spot { route: tours.empty_route(), at: 1 });
    }
    spot.inspect(|&Spot { route, at }| _ = tours.replace(route, at..at, &[visit])).is_some()
}

/// The best place so far, by the call that the visit would come before.
struct Gap {
    detour: f64,
    spot: Option<Spot>,
}

impl Gap {
    #[inline(always)]
    fn consider(&mut self, site: &Site, star: &impl Star, from: &Call, to: &Call, spot: Spot) {
        let (inward, outward) = (star.inward(from.place), star.outward(to.place));
        let detour = inward.distance + outward.distance - from.onward.distance;
        let start = later(from.leave + inward.time, site.open);
        // One branch that is seldom taken is quicker than three that cannot be predicted.
        if (detour < self.detour)
            & (start <= site.close)
            & (start + site.duration + outward.time <= to.latest)
        {
            *self = Self { detour, spot: Some(spot) };
        }
    }
}

fn best_gap(tours: &Tours, visit: u32, star: &impl Star) -> Gap {
    let (fleet, site) = (tours.fleet, tours.fleet.site(visit));
    let has_room = |route: usize| tours.routes[route].load() + site.demand <= fleet.capacity;
    let mut best = Gap { detour: f64::INFINITY, spot: None };
    if fleet.visit_count() > MOST_VISITS_TO_SCAN {
        let near = fleet.instance.neighbours(visit).iter().take(NEIGHBOURS);
        for Spot { route, at } in near.filter_map(|&other| tours.spot(other)) {
            if has_room(route) {
                let calls = tours.calls(route);
                best.consider(site, star, &calls[at - 1], &calls[at], Spot { route, at });
                best.consider(site, star, &calls[at], &calls[at + 1], Spot { route, at: at + 1 });
            }
        }
        if best.spot.is_some() {
            return best;
        }
    }
    for (route, tour) in tours.routes.iter().enumerate() {
        if tour.visit_count() > 0 && has_room(route) {
            for (arc, at) in tour.calls.windows(2).zip(1..) {
                best.consider(site, star, &arc[0], &arc[1], Spot { route, at });
            }
        }
    }
    best
}
