//! What a node of the tree still allows: each stop's window, and each kind's legs.

use super::column::Column;
use super::layout::Layout;
use super::rows::Tally;
use crate::bits::BitMatrix;

#[derive(Clone)]
pub(super) struct Times {
    pub(super) earliest: Vec<f64>,
    /// Routes may be later by the layout's margin.
    pub(super) latest: Vec<f64>,
}

impl Times {
    /// Narrows a stop's window, and those of the stops tied to it. Returns the stops that changed.
    pub(super) fn narrow(
        &mut self,
        layout: &Layout,
        stop: usize,
        [open, close]: [f64; 2],
    ) -> Vec<usize> {
        let mut changed = Vec::new();
        for &other in layout.links.tied.iter().chain([&stop]) {
            let open = open + layout.links.lag(stop, other);
            let close = close - layout.links.lag(other, stop);
            if open > self.earliest[other] {
                self.earliest[other] = open;
                changed.push(other);
            }
            if close < self.latest[other] {
                self.latest[other] = close;
                changed.push(other);
            }
        }
        changed
    }

    pub(super) fn is_empty(&self) -> bool {
        self.earliest.iter().zip(&self.latest).any(|(earliest, latest)| earliest > latest)
    }

    /// Each of the column's stops, with its earliest start.
    pub(super) fn starts<'a>(
        &'a self,
        layout: &'a Layout,
        column: &'a Column,
    ) -> impl Iterator<Item = (usize, f64)> + 'a {
        let kind = &layout.kinds[column.kind];
        column.stops().scan((layout.len(), kind.shift[0]), |last, stop| {
            *last = (stop, (last.1 + kind.leg(last.0, stop).delay).max(self.earliest[stop]));
            Some(*last)
        })
    }

    /// Each of the column's stops from the last to the first, with its latest start.
    pub(super) fn deadlines<'a>(
        &'a self,
        layout: &'a Layout,
        column: &'a Column,
    ) -> impl Iterator<Item = (usize, f64)> + 'a {
        let kind = &layout.kinds[column.kind];
        column.stops().rev().scan((layout.len(), kind.shift[1]), |next, stop| {
            let close = self.latest[stop] + layout.margin;
            *next = (stop, (next.1 - kind.leg(stop, next.0).delay).min(close));
            Some(*next)
        })
    }

    pub(super) fn allow(&self, layout: &Layout, column: &Column) -> bool {
        let (kind, mut back) = (&layout.kinds[column.kind], 0.0);
        self.starts(layout, column).all(|(stop, start)| {
            back = start + kind.leg(stop, layout.len()).delay;
            start <= self.latest[stop] + layout.margin
        }) && back <= kind.shift[1]
    }
}

#[derive(Clone)]
pub(super) struct Domain {
    pub(super) times: Times,
    /// By kind: from which stop or depot a route may go to which.
    pub(super) next: Vec<BitMatrix>,
}

impl Domain {
    pub(super) fn new(layout: &Layout) -> Self {
        let depot = layout.len();
        let mut times = Times { earliest: layout.earliest.clone(), latest: layout.latest.clone() };
        for &stop in &layout.links.tied {
            times.narrow(layout, stop, [layout.earliest[stop], layout.latest[stop]]);
        }
        let may_follow = |from: usize, to: usize| {
            let delay = layout.kinds[0].leg(from, to).delay;
            layout.arcs.may_precede(from, to)
                && delay + layout.links.lag(to, from) <= 2.0 * layout.margin
        };
        let next = layout.kinds.iter().map(|kind| {
            let mut next = BitMatrix::new(depot + 1);
            for from in kind.able.members() {
                next.set(depot, from, true);
                next.set(from, depot, true);
                kind.able.members().for_each(|to| next.set(from, to, may_follow(from, to)));
            }
            next
        });
        Self { times, next: next.collect() }
    }

    /// Removes the legs by which a route would add to `tally`.
    pub(super) fn forbid(&mut self, layout: &Layout, tally: Tally) {
        for (_, next) in self.next.iter_mut().enumerate().filter(|it| tally.is_about(it.0)) {
            tally.legs(layout.len()).into_iter().for_each(|(from, to)| next.set(from, to, false));
        }
    }

    pub(super) fn allows(&self, layout: &Layout, column: &Column) -> bool {
        column.legs(layout.len()).all(|(from, to)| self.next[column.kind].get(from, to))
            && self.times.allow(layout, column)
    }
}
