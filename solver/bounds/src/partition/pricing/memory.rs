//! Which repeats a priced route must avoid: the ng-route relaxation (Baldacci, Mingozzi and
//! Roberti). A stop stays barred for as long as each stop that the route passes remembers it.

use crate::partition::column::Column;
use crate::partition::layout::Layout;
use crate::partition::set::{Set, has, only, set_of};

const FIRST_NEIGHBOURS: usize = 8;

/// By stop.
pub(in crate::partition) struct Memory(pub(super) Vec<Set>);

impl Memory {
    /// Each stop remembers those with the shortest round trip.
    pub(super) fn nearest(layout: &Layout) -> Self {
        let nearest = |stop: usize| {
            let trip =
                |other: usize| layout.least_delay(stop, other) + layout.least_delay(other, stop);
            let can_return = |&other: &usize| {
                let start = layout.earliest[other] + layout.least_delay(other, stop);
                start <= layout.latest[stop]
                    && start.max(layout.earliest[stop]) + layout.least_delay(stop, other)
                        <= layout.latest[other]
            };
            let mut others: Vec<_> = (0..layout.len()).filter(can_return).collect();
            others.sort_by(|&a, &b| trip(a).total_cmp(&trip(b)));
            set_of(others.into_iter().take(FIRST_NEIGHBOURS))
        };
        Self((0..layout.len()).map(nearest).collect())
    }

    pub(in crate::partition) fn allows(&self, layout: &Layout, column: &Column) -> bool {
        let step = |barred: Set, stop: usize| {
            (!has(barred, stop)).then(|| barred & self.0[stop] | layout.bars[stop])
        };
        column.stops().try_fold(0, step).is_some()
    }

    /// Forbids the shortest cycle in `stops`, unless a stop on it already remembers `most` others.
    /// Returns whether anything changed.
    pub(in crate::partition) fn forbid_cycle(
        &mut self,
        layout: &Layout,
        stops: &[usize],
        most: u32,
    ) -> bool {
        let cycle = |end: usize| {
            let start = stops[..end].iter().rposition(|&it| has(layout.bars[it], stops[end]))?;
            Some((stops[end], &stops[start + 1..end]))
        };
        let Some((stop, between)) = (0..stops.len()).filter_map(cycle).min_by_key(|it| it.1.len())
        else {
            return false;
        };
        let forgetful: Vec<_> = between.iter().filter(|&&it| !has(self.0[it], stop)).collect();
        if forgetful.iter().any(|&&it| self.0[it].count_ones() >= most) {
            return false;
        }
        forgetful.iter().for_each(|&&it| self.0[it] |= only(stop));
        !forgetful.is_empty()
    }
}
