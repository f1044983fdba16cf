//! Shift: a visit moves to another place in the giant tour. The first move that gains is made.

use super::gain;
use super::or_opt::Slide;
use crate::pso::tours::{Spot, Tours};

pub(super) fn improve(tours: &mut Tours, own: Spot, others: &[Spot]) -> bool {
    let mut targets = others.iter().flat_map(|&other| [other, Spot { at: other.at + 1, ..other }]);
    targets.any(|target| {
        if target.route != own.route {
            return to_other_route(tours, own, target);
        }
        Slide::new(own.route, own.at..own.at + 1, target.at)
            .filter(|slide| slide.price(tours, tours.least_gain()).is_some())
            .inspect(|slide| slide.apply(tours))
            .is_some()
    })
}

#[inline]
fn to_other_route(tours: &mut Tours, own: Spot, target: Spot) -> bool {
    let (source, host) = (&tours.routes[own.route], &tours.routes[target.route]);
    let [before, moved, after] = [own.at - 1, own.at, own.at + 1].map(|at| &source.calls[at]);
    let (from, to) = (&host.calls[target.at - 1], &host.calls[target.at]);
    let saved = before.onward.distance + moved.onward.distance + from.onward.distance
        - tours.link(before, after)
        - tours.link(from, moved)
        - tours.link(moved, to);
    let (visit, empties) = (moved.visit, source.visit_count() == 1);
    let is_better = gain(tours, saved, empties) > tours.least_gain()
        && host.load() + tours.fleet.site(visit).demand <= tours.fleet.capacity
        && tours.is_on_time(from, [visit], to)
        && (empties || tours.is_on_time(before, [], after));
    if is_better {
        tours.replace(own.route, own.at..own.at + 1, &[]);
        tours.replace(target.route, target.at..target.at, &[visit]);
    }
    is_better
}
