//! A plan's figures.

use std::cmp::Ordering;
use std::fmt;

use crate::limits::PRIORITIES;

/// A plan's figures, as the checker prices them.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Cost {
    /// Required visits that are left out.
    pub unserved: usize,
    pub vehicles: usize,
    /// The plain sum, with no vehicle's `distance_cost`.
    pub distance: f64,
    pub preference: f64,
    pub balance: f64,
    /// The weighted sum of the figures, with the fixed costs and the prizes.
    pub objective: f64,
    pub lateness: f64,
    pub max_lateness: f64,
    pub duration: f64,
    pub waiting: f64,
    pub overtime: f64,
    pub changes: usize,
    pub fixed_cost: f64,
    /// Those of the optional visits that are left out.
    pub prizes: f64,
    /// Optional visits that are left out.
    pub skipped: usize,
    /// `unserved`, by priority.
    pub shortfall: Shortfall,
}

impl Cost {
    /// Orders by the required visits left out, best first. Figures that come with no shortfall
    /// count as if all visits had one priority.
    pub fn compare_unserved(&self, other: &Self) -> Ordering {
        if self.unserved == 0 || other.unserved == 0 {
            return self.unserved.cmp(&other.unserved);
        }
        let shortfall = |cost: &Self| match cost.shortfall.total() {
            0 => Shortfall::from_counts(&[cost.unserved as u32]),
            _ => cost.shortfall,
        };
        shortfall(self).cmp(&shortfall(other))
    }
}

/// One for each priority, and one for visits that have none.
const RANKS: usize = PRIORITIES.most + 1;

/// How many required visits of each [rank](crate::Problem::priority_ranks) are left out. Less is
/// better, and one visit outweighs any number of later ranks. It is collected from the visits' ranks.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Shortfall([u32; RANKS]);

impl Shortfall {
    pub const NONE: Self = Self([0; RANKS]);

    /// The inverse of [`counts`](Self::counts). Ranks that no problem has are dropped.
    pub fn from_counts(counts: &[u32]) -> Self {
        Self(std::array::from_fn(|rank| counts.get(rank).copied().unwrap_or(0)))
    }

    /// Counts one more visit.
    pub fn add(&mut self, rank: usize) {
        self.0[rank] += 1;
    }

    /// By rank, up to the last that has any.
    pub fn counts(&self) -> &[u32] {
        &self.0[..self.0.iter().rposition(|&count| count > 0).map_or(0, |last| last + 1)]
    }

    pub fn total(&self) -> usize {
        self.0.iter().map(|&count| count as usize).sum()
    }
}

impl Default for Shortfall {
    fn default() -> Self {
        Self::NONE
    }
}

impl FromIterator<usize> for Shortfall {
    fn from_iter<I: IntoIterator<Item = usize>>(ranks: I) -> Self {
        let mut shortfall = Self::NONE;
        ranks.into_iter().for_each(|rank| shortfall.add(rank));
        shortfall
    }
}

impl fmt::Debug for Shortfall {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.counts().fmt(f)
    }
}
