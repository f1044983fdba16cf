//! Swap: two visits change places in the giant tour. The first move that gains is made.

use crate::pso::draft::Draft;
use crate::route::Spot;

pub(super) fn improve(draft: &mut Draft, own: Spot, others: &[Spot]) -> bool {
    // Swapping two visits in a row is a shift.
    let is_apart = |other: &&Spot| other.route != own.route || other.at.abs_diff(own.at) > 1;
    let Some(&other) = others.iter().filter(is_apart).find(|&&other| is_better(draft, own, other))
    else {
        return false;
    };
    let [first, second] = [own, other].map(|spot| draft.node(spot));
    draft.replace(own.route, own.at..own.at + 1, &[]);
    let at = other.at - usize::from(own.route == other.route && own.at < other.at);
    draft.replace(other.route, at..at + 1, &[first]);
    draft.replace(own.route, own.at..own.at, &[second]);
    true
}

#[inline]
fn is_better(draft: &Draft, own: Spot, other: Spot) -> bool {
    let saved = |old: Spot, new: Spot| {
        draft.arc_into(old) + draft.arc_into(old.next())
            - draft.link(old.previous(), new)
            - draft.link(new, old.next())
    };
    if saved(own, other) + saved(other, own) <= draft.least_gain() {
        return false;
    }
    if own.route == other.route {
        let (route, early, late) =
            (draft.route(own.route), own.at.min(other.at), own.at.max(other.at));
        let order = [late..late + 1, early + 1..late, early..early + 1].into_iter();
        return draft.allows(own.route, early..late + 1, order.flat_map(|it| route.nodes(it)));
    }
    let fits = |old: Spot, new| draft.allows(old.route, old.at..old.at + 1, [draft.node(new)]);
    fits(own, other) && fits(other, own)
}
