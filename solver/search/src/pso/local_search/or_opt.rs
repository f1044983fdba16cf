//! Or-opt: one to three visits in a row move within their route. The best such move is made.

use std::ops::Range;

use crate::pso::tours::{Spot, Tours, visits_of};

const LONGEST_STRING: usize = 3;

pub(super) fn improve(tours: &mut Tours, own: Spot, others: &[Spot]) -> bool {
    let end = tours.calls(own.route).len() - 1;
    let mut best = (tours.least_gain(), None);
    for other in others.iter().filter(|other| other.route == own.route) {
        for string in (own.at + 1..=end.min(own.at + LONGEST_STRING)).map(|until| own.at..until) {
            for before in [other.at, other.at + 1] {
                let slide = Slide::new(own.route, string.clone(), before);
                if let Some(gain) = slide.as_ref().and_then(|slide| slide.price(tours, best.0)) {
                    best = (gain, slide);
                }
            }
        }
    }
    best.1.inspect(|slide| slide.apply(tours)).is_some()
}

/// Moving a string within its route makes two adjacent stretches change places.
pub(super) struct Slide {
    route: usize,
    front: Range<usize>,
    back: Range<usize>,
}

impl Slide {
    /// Puts `string` ahead of the call `before`. `None` if that is no move.
    pub(super) fn new(route: usize, string: Range<usize>, before: usize) -> Option<Self> {
        if before < string.start {
            Some(Self { route, front: before..string.start, back: string })
        } else {
            (before > string.end).then_some(Self { route, back: string.end..before, front: string })
        }
    }

    /// The gain, if the move is feasible and gains more than `least`.
    #[inline]
    pub(super) fn price(&self, tours: &Tours, least: f64) -> Option<f64> {
        let calls = tours.calls(self.route);
        let (from, to) = (&calls[self.front.start - 1], &calls[self.back.end]);
        let (front_last, back_last) = (&calls[self.front.end - 1], &calls[self.back.end - 1]);
        let gain = from.onward.distance + front_last.onward.distance + back_last.onward.distance
            - tours.link(from, &calls[self.back.start])
            - tours.link(back_last, &calls[self.front.start])
            - tours.link(front_last, to);
        (gain > least && tours.is_on_time(from, self.new_order(tours), to)).then_some(gain)
    }

    pub(super) fn apply(&self, tours: &mut Tours) {
        let visits: Vec<_> = self.new_order(tours).collect();
        tours.replace(self.route, self.front.start..self.back.end, &visits);
    }

    fn new_order(&self, tours: &Tours) -> impl Iterator<Item = u32> {
        let calls = tours.calls(self.route);
        visits_of(&calls[self.back.clone()]).chain(visits_of(&calls[self.front.clone()]))
    }
}
