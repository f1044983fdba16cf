//! Which vehicles a slice has, and how routes change vehicle.

use super::Penalised;
use super::network::Network;
use crate::Instance;
use crate::random::Random;
use crate::route::rules::duration::overrun;
use crate::route::{Graph, Head, PenaltyWeights, Routes, Spot, Totals};

pub(super) const MOST_OPENINGS: usize = 16;
/// Where vehicles differ, unused ones are also there to choose from.
const MOST_CHOICES: usize = 48;

/// The kind of each route's vehicle, and then those of the unused ones. `None` if one is unknown.
pub(super) fn kinds(instance: &Instance, start: &Penalised, seed: u64) -> Option<Vec<usize>> {
    let mut kinds: Vec<_> = start.current.plan.routes.iter().map(|route| route.vehicle).collect();
    let (first, count) = (*kinds.first()?, instance.kinds.len());
    if kinds.iter().any(|&kind| kind >= count) || start.spare_vehicles.len() > count {
        return None;
    }
    let openings = start.openings.min(MOST_OPENINGS);
    if start.spare_vehicles.is_empty() {
        kinds.extend(std::iter::repeat_n(first, openings));
        return Some(kinds);
    }
    // One of each kind comes before a second of any.
    let turns = (0..MOST_OPENINGS).flat_map(|taken| {
        let all = (0..count).map(move |kind| (kind + (seed % count as u64) as usize) % count);
        all.filter(move |&kind| start.spare_vehicles.get(kind).is_some_and(|&it| it > taken))
    });
    kinds.extend(turns.take(if instance.is_fleet_uniform { openings } else { MOST_CHOICES }));
    Some(kinds)
}

/// Tries to let a random route change vehicles with another, which may be unused. Returns whether
/// it did.
pub(super) fn exchange_vehicles<const RICH: bool>(
    network: &Network<RICH>,
    routes: &mut Routes<i32>,
    weights: &mut [PenaltyWeights],
    allowance: f32,
    random: &mut Random,
) -> Option<()> {
    let visits = network.visit_nodes();
    let visit = visits.start + random.below(visits.len()) as u32;
    let own = routes.spot(visit)?.route;
    let other = match network.neighbours(visit) {
        near if near.is_empty() || random.chance(0.5) => random.below(routes.all.len()),
        near => routes.spot(random.pick(near))?.route,
    };
    let price = |route: usize, driver: usize| {
        let (old, vehicle) = (&routes.all[route], &routes.all[driver].vehicle);
        let tail = old.tail_for(network, 1, vehicle)?;
        let mut new = Head::at_start(network, vehicle).join(network, vehicle, tail);
        new.time_warp = new.time_warp.saturating_add(overrun(network, vehicle, old.visits()));
        let price =
            |on: usize, totals| network.price(on, weights[route], [Totals::default(), totals]);
        Some(price(driver, new) - price(route, old.totals))
    };
    let differ = routes.all[own].vehicle.number != routes.all[other].vehicle.number;
    (differ && price(own, other)? + price(other, own)? <= allowance).then(|| {
        routes.swap_tails(network, [own, other].map(|route| Spot { route, at: 1 }));
        weights.swap(own, other);
    })
}
