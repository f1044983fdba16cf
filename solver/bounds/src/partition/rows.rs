//! The master's rows beyond those of the stops: fleet limits, branches and cuts.

use std::ops::RangeInclusive;
use std::rc::Rc;

use super::column::Column;
use super::cuts::Cut;

/// Some of the legs that a route may take. A kind of `None` stands for every kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Tally {
    /// Those that leave the depot.
    Routes { kind: Option<usize> },
    /// Those that lead to a stop.
    Calls { kind: usize, stop: usize },
    /// Those between two places, either of which may be the depot.
    Leg { kind: Option<usize>, from: usize, to: usize, is_either_way: bool },
}

impl Tally {
    pub(super) fn is_about(self, wanted: usize) -> bool {
        match self {
            Self::Routes { kind } | Self::Leg { kind, .. } => {
                kind.is_none_or(|kind| kind == wanted)
            }
            Self::Calls { kind, .. } => kind == wanted,
        }
    }

    pub(super) fn legs(self, depot: usize) -> Vec<(usize, usize)> {
        match self {
            Self::Routes { .. } => (0..depot).map(|to| (depot, to)).collect(),
            Self::Calls { stop, .. } => (0..=depot).map(|from| (from, stop)).collect(),
            Self::Leg { from, to, is_either_way: true, .. } => vec![(from, to), (to, from)],
            Self::Leg { from, to, .. } => vec![(from, to)],
        }
    }

    #[inline]
    pub(super) fn count(self, column: &Column, depot: usize) -> usize {
        let passes = |place: usize| place == depot || column.has(place);
        match self {
            _ if !self.is_about(column.kind) => 0,
            Self::Routes { .. } => 1,
            Self::Calls { stop, .. } if passes(stop) => {
                column.stops().filter(|&it| it == stop).count()
            }
            Self::Leg { from, to, is_either_way, .. } if passes(from) && passes(to) => {
                let is_counted = |&leg: &_| leg == (from, to) || is_either_way && leg == (to, from);
                column.legs(depot).filter(is_counted).count()
            }
            Self::Calls { .. } | Self::Leg { .. } => 0,
        }
    }
}

/// A limit on a tally. `least` is minus infinity where there is none.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Limit {
    pub(super) tally: Tally,
    pub(super) least: f64,
    pub(super) most: f64,
}

impl Limit {
    pub(super) fn at_most(tally: Tally, most: f64) -> Self {
        Self { tally, least: f64::NEG_INFINITY, most }
    }
}

#[derive(Clone)]
pub(super) enum Row {
    Limit(Limit),
    Cut(Rc<Cut>),
}

impl Row {
    pub(super) fn range(&self) -> RangeInclusive<f64> {
        match self {
            Self::Limit(limit) => limit.least..=limit.most,
            Self::Cut(_) => f64::NEG_INFINITY..=1.0,
        }
    }

    #[inline]
    pub(super) fn count(&self, column: &Column, depot: usize) -> usize {
        match self {
            Self::Limit(limit) => limit.tally.count(column, depot),
            Self::Cut(cut) => cut.count(column),
        }
    }

    pub(super) fn is_cut(&self) -> bool {
        matches!(self, Self::Cut(_))
    }
}
