//! Or-opt: one to three visits in a row move within their route. The best such move is made.

use std::ops::Range;

use crate::pso::draft::Draft;
use crate::route::Spot;

const LONGEST_STRING: usize = 3;

pub(super) fn improve(draft: &mut Draft, own: Spot, others: &[Spot]) -> bool {
    let end = draft.route(own.route).len() + 1;
    let mut best = (draft.least_gain(), None);
    for other in others.iter().filter(|other| other.route == own.route) {
        for string in (own.at + 1..=end.min(own.at + LONGEST_STRING)).map(|until| own.at..until) {
            for before in [other.at, other.at + 1] {
                let slide = Slide::new(own.route, string.clone(), before);
                if let Some(gain) = slide.as_ref().and_then(|slide| slide.price(draft, best.0)) {
                    best = (gain, slide);
                }
            }
        }
    }
    best.1.inspect(|slide| slide.apply(draft)).is_some()
}

/// Moving a string within its route makes two adjacent stretches change places.
pub(super) struct Slide {
    route: usize,
    front: Range<usize>,
    back: Range<usize>,
}

impl Slide {
    /// Puts `string` ahead of the stop `before`. `None` if that is no move.
    pub(super) fn new(route: usize, string: Range<usize>, before: usize) -> Option<Self> {
        if before < string.start {
            Some(Self { route, front: before..string.start, back: string })
        } else {
            (before > string.end).then_some(Self { route, back: string.end..before, front: string })
        }
    }

    /// The gain, if the move is feasible and gains more than `least`.
    #[inline]
    pub(super) fn price(&self, draft: &Draft, least: f64) -> Option<f64> {
        let [front, back, after] = [self.front.start, self.back.start, self.back.end]
            .map(|at| Spot { route: self.route, at });
        let gain = draft.arc_into(front) + draft.arc_into(back) + draft.arc_into(after)
            - draft.link(front.previous(), back)
            - draft.link(after.previous(), front)
            - draft.link(back.previous(), after);
        (gain > least && draft.allows(self.route, front.at..after.at, self.new_order(draft)))
            .then_some(gain)
    }

    pub(super) fn apply(&self, draft: &mut Draft) {
        let visits: Vec<_> = self.new_order(draft).collect();
        draft.replace(self.route, self.front.start..self.back.end, &visits);
    }

    fn new_order(&self, draft: &Draft) -> impl Iterator<Item = u32> + Clone {
        let route = draft.route(self.route);
        route.nodes(self.back.clone()).chain(route.nodes(self.front.clone()))
    }
}
