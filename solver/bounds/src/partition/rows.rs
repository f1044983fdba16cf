//! The master's rows beyond those of the stops: fleet limits, branches and cuts.

use std::ops::RangeInclusive;

use super::column::Column;
use super::set::{ALL, Set, has, only};

/// Something that is counted over a plan's routes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Tally {
    /// Legs that vehicles of these kinds take from one set to another. The sets may hold the depot.
    Legs { kinds: Set, from: Set, to: Set },
    /// Pairs among a route's kind, if it is one of `kinds`, and its `stops`. A route forgets an odd
    /// one when it leaves `memory`, which holds the stops.
    Pairs { kinds: Set, stops: Set, memory: Set },
}

impl Tally {
    pub(super) fn routes(kinds: Set, depot: usize) -> Self {
        Self::Legs { kinds, from: only(depot), to: ALL }
    }

    pub(super) fn calls(kinds: Set, stop: usize) -> Self {
        Self::Legs { kinds, from: ALL, to: only(stop) }
    }

    #[inline]
    pub(super) fn count(&self, column: &Column, depot: usize) -> usize {
        match *self {
            Self::Legs { kinds, from, to } => {
                let places = column.set | only(depot);
                if !has(kinds, column.kind) || places & from == 0 || places & to == 0 {
                    return 0;
                }
                column.legs(depot).filter(|leg| has(from, leg.0) && has(to, leg.1)).count()
            }
            Self::Pairs { stops, .. } if column.set & stops == 0 => 0,
            Self::Pairs { kinds, stops, memory } => {
                let (mut pairs, mut is_odd) = (0, has(kinds, column.kind));
                for stop in column.stops() {
                    is_odd &= has(memory, stop);
                    pairs += usize::from(is_odd && has(stops, stop));
                    is_odd ^= has(stops, stop);
                }
                pairs
            }
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Row {
    pub(super) tally: Tally,
    /// Minus infinity where there is no limit, as for every cut.
    pub(super) least: f64,
    pub(super) most: f64,
}

impl Row {
    pub(super) fn at_most(tally: Tally, most: f64) -> Self {
        Self { tally, least: f64::NEG_INFINITY, most }
    }

    pub(super) fn range(&self) -> RangeInclusive<f64> {
        self.least..=self.most
    }

    pub(super) fn is_cut(&self) -> bool {
        matches!(self.tally, Tally::Pairs { .. })
    }
}
