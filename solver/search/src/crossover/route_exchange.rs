//! Selective route exchange (SREX; Nagata and Kobayashi, 2010).
//!
//! A few of the donor's routes take the place of as many of the parent's, those that overlap them
//! most. Visits that are then served twice lose one place, and the missing are left out.

use std::collections::BTreeSet;

use syncroute_model::Route;

use super::Child;
use crate::random::Random;

/// `route_of` gives the parent's route of each visit in `given`. `None` if the parent has these
/// routes already.
pub(crate) fn exchange_routes(
    parent: &[Route],
    route_of: impl Fn(usize) -> usize,
    given: &[&Route],
    random: &mut Random,
) -> Option<Child> {
    let is_new = |route: &&&Route| parent[route_of(route.visits[0])] != ***route;
    let given: Vec<_> = given.iter().filter(is_new).collect();
    let incoming: BTreeSet<_> = given.iter().flat_map(|route| &route.visits).copied().collect();
    let mut overlaps = vec![0_usize; parent.len()];
    incoming.iter().for_each(|&visit| overlaps[route_of(visit)] += 1);
    let mut touched: Vec<_> = (0..parent.len()).filter(|&route| overlaps[route] > 0).collect();
    random.shuffle(&mut touched);
    touched.sort_by_key(|&route| std::cmp::Reverse(overlaps[route]));
    let (dropped, robbed) = touched.split_at(given.len().min(touched.len()));
    let keeping = |route: &Route, keeps: &dyn Fn(usize) -> bool| Route {
        vehicle: route.vehicle,
        visits: route.visits.iter().copied().filter(|&visit| keeps(visit)).collect(),
    };
    let lost = dropped.iter().flat_map(|&route| &parent[route].visits);
    let mut child = Child {
        replaced: dropped.to_vec(),
        left_out: lost.copied().filter(|visit| !incoming.contains(visit)).collect(),
        ..Child::default()
    };
    if random.chance(0.5) {
        child.routes.extend(given.iter().map(|&&route| route.clone()));
        let stays = |visit| !incoming.contains(&visit);
        child.routes.extend(robbed.iter().map(|&route| keeping(&parent[route], &stays)));
        child.replaced.extend(robbed);
    } else {
        let is_free = |visit| dropped.contains(&route_of(visit));
        child.routes.extend(given.iter().map(|route| keeping(route, &is_free)));
    }
    child.routes.retain(|route| !route.visits.is_empty());
    let moved = incoming.iter().copied().filter(|&visit| robbed.contains(&route_of(visit)));
    child.changes = child.left_out.iter().copied().chain(moved).collect();
    child.changes.extend(given.iter().map(|route| route.visits[0]));
    (!given.is_empty()).then_some(child)
}
