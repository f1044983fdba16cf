//! Shift: a visit moves to another place in the giant tour. The first move that gains is made.

use super::gain;
use super::or_opt::Slide;
use crate::pso::draft::Draft;
use crate::route::Spot;

pub(super) fn improve(draft: &mut Draft, own: Spot, others: &[Spot]) -> bool {
    others.iter().flat_map(|&other| [other, other.next()]).any(|target| {
        if target.route != own.route {
            return to_other_route(draft, own, target);
        }
        Slide::new(own.route, own.at..own.at + 1, target.at)
            .filter(|slide| slide.price(draft, draft.least_gain()).is_some())
            .inspect(|slide| slide.apply(draft))
            .is_some()
    })
}

#[inline]
fn to_other_route(draft: &mut Draft, own: Spot, target: Spot) -> bool {
    let saved = draft.arc_into(own) + draft.arc_into(own.next()) + draft.arc_into(target)
        - draft.link(own.previous(), own.next())
        - draft.link(target.previous(), own)
        - draft.link(own, target);
    let (visit, empties) = (draft.node(own), draft.route(own.route).len() == 1);
    let is_better = gain(draft, saved, empties) > draft.least_gain()
        && draft.allows(target.route, target.at..target.at, [visit])
        && draft.allows(own.route, own.at..own.at + 1, []);
    if is_better {
        draft.replace(own.route, own.at..own.at + 1, &[]);
        draft.replace(target.route, target.at..target.at, &[visit]);
    }
    is_better
}
