//! Swap: two visits change places in the giant tour. The first move that gains is made.

use crate::pso::tours::{Call, Spot, Tours, visits_of};

pub(super) fn improve(tours: &mut Tours, own: Spot, others: &[Spot]) -> bool {
    // Swapping two visits in a row is a shift.
    let is_apart = |other: &&Spot| other.route != own.route || other.at.abs_diff(own.at) > 1;
    let Some(&other) = others.iter().filter(is_apart).find(|&&other| is_better(tours, own, other))
    else {
        return false;
    };
    let [first, second] = [own, other].map(|spot| call(tours, spot).visit);
    tours.replace(own.route, own.at..own.at + 1, &[]);
    let at = other.at - usize::from(own.route == other.route && own.at < other.at);
    tours.replace(other.route, at..at + 1, &[first]);
    tours.replace(own.route, own.at..own.at, &[second]);
    true
}

fn call<'a>(tours: &'a Tours, spot: Spot) -> &'a Call {
    &tours.calls(spot.route)[spot.at]
}

#[inline]
fn is_better(tours: &Tours, own: Spot, other: Spot) -> bool {
    let around =
        |spot: Spot| [spot.at - 1, spot.at, spot.at + 1].map(|at| &tours.calls(spot.route)[at]);
    let saved = |spot: Spot, new: &Call| {
        let [from, old, to] = around(spot);
        from.onward.distance + old.onward.distance - tours.link(from, new) - tours.link(new, to)
    };
    if saved(own, call(tours, other)) + saved(other, call(tours, own)) <= tours.least_gain() {
        return false;
    }
    if own.route == other.route {
        let (calls, early, late) =
            (tours.calls(own.route), own.at.min(other.at), own.at.max(other.at));
        let between = visits_of(&calls[early + 1..late]);
        let order = [calls[late].visit].into_iter().chain(between).chain([calls[early].visit]);
        return tours.is_on_time(&calls[early - 1], order, &calls[late + 1]);
    }
    let fits = |spot: Spot, new: &Call| {
        let ([from, old, to], fleet) = (around(spot), tours.fleet);
        let change = fleet.site(new.visit).demand - fleet.site(old.visit).demand;
        tours.routes[spot.route].load() + change <= fleet.capacity
            && tours.is_on_time(from, [new.visit], to)
    };
    fits(own, call(tours, other)) && fits(other, call(tours, own))
}
