//! 2-opt*: two routes exchange their tails. The best such move is made.

use super::gain;
use crate::pso::tours::{DEPOT, Spot, Tours, visits_of};

pub(super) fn improve(tours: &mut Tours, own: Spot, others: &[Spot]) -> bool {
    let mut best = (tours.least_gain(), None);
    for &other in others.iter().filter(|other| other.route != own.route) {
        for (last, next) in [(own, other), (other, own)] {
            if let Some(gain) = price(tours, last, next, best.0) {
                best = (gain, Some((last, next)));
            }
        }
    }
    let Some((last, next)) = best.1 else { return false };
    let first_tail = last.at + 1..tours.calls(last.route).len() - 1;
    let second_tail = next.at..tours.calls(next.route).len() - 1;
    let to_second: Vec<_> = visits_of(&tours.calls(last.route)[first_tail.clone()]).collect();
    let to_first: Vec<_> = visits_of(&tours.calls(next.route)[second_tail.clone()]).collect();
    tours.replace(last.route, first_tail, &to_first);
    tours.replace(next.route, second_tail, &to_second);
    true
}

/// The gain of going on from `last` to `next`, if that is feasible and gains more than `least`.
#[inline]
fn price(tours: &Tours, last: Spot, next: Spot, least: f64) -> Option<f64> {
    let (first, second) = (&tours.routes[last.route], &tours.routes[next.route]);
    let (head, tail) = (&first.calls[last.at], &first.calls[last.at + 1]);
    let (other_head, other_tail) = (&second.calls[next.at - 1], &second.calls[next.at]);
    let saved = head.onward.distance + other_head.onward.distance
        - tours.link(head, other_tail)
        - tours.link(other_head, tail);
    let empties = other_head.visit == DEPOT && tail.visit == DEPOT;
    let gain = gain(tours, saved, empties);
    let is_better = gain > least
        && head.load + second.load() - other_head.load <= tours.fleet.capacity
        && other_head.load + first.load() - head.load <= tours.fleet.capacity
        && tours.is_on_time(head, [], other_tail)
        && (empties || tours.is_on_time(other_head, [], tail));
    is_better.then_some(gain)
}
