//! For each copied arc, the span of its route up to it and from it on, where durations are limited.

use super::arcs::SLOTS;
use crate::route::rules::duration::Span;

/// In columns, as the arcs are.
#[repr(C, align(64))]
pub(super) struct Spans {
    /// By side, and then busy, earliest and latest.
    sides: [[[i32; SLOTS]; 3]; 2],
    pub(super) limit: [i32; SLOTS],
}

pub(super) const BEFORE: usize = 0;
pub(super) const AFTER: usize = 1;

impl Spans {
    pub(super) fn new() -> Self {
        Self { sides: [[[0; SLOTS]; 3]; 2], limit: [0; SLOTS] }
    }

    #[inline(always)]
    pub(super) fn get(&self, side: usize, arc: usize) -> Span<i32> {
        let [busy, earliest, latest] = &self.sides[side];
        Span { busy: busy[arc], earliest: earliest[arc], latest: latest[arc] }
    }

    #[inline(always)]
    pub(super) fn set(&mut self, side: usize, arc: usize, span: Span<i32>) {
        let [busy, earliest, latest] = &mut self.sides[side];
        (busy[arc], earliest[arc], latest[arc]) = (span.busy, span.earliest, span.latest);
    }

    /// What a visit adds to the route's overrun. `travel` is that to it, from it, and on the arc.
    #[inline(always)]
    pub(super) fn of_insertion(&self, arc: usize, visit: Span<i32>, travel: [i32; 3]) -> i32 {
        let (before, after, limit) = (self.get(BEFORE, arc), self.get(AFTER, arc), self.limit[arc]);
        before.then(travel[0], visit).then(travel[1], after).overrun(limit)
            - before.then(travel[2], after).overrun(limit)
    }
}
