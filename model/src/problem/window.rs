//! Intervals of time, and how exactly limits are met.

/// How far a time or a load may pass `limit` and still meet it, since sums of doubles are inexact.
///
/// The checker allows all of this and the search half, so that rounding never sets them at odds.
/// A bound must hold for every plan that the checker accepts.
pub fn tolerance(limit: f64) -> f64 {
    if limit.is_finite() { 1e-7 + 1e-14 * limit.abs() } else { 0.0 }
}

/// A closed interval of time; `close` is infinite when there is no limit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Window {
    pub open: f64,
    pub close: f64,
}

impl Window {
    pub fn new(open: f64, close: f64) -> Self {
        Self { open, close }
    }

    /// From the first of `windows` to the last, and the intervals between them. Where two overlap,
    /// the interval closes before it opens.
    pub(super) fn hull(windows: &[Self]) -> (Self, Vec<Self>) {
        let mut sorted = windows.to_vec();
        sorted.sort_by(Self::order);
        let ends = sorted.first().zip(sorted.last());
        let hull =
            ends.map_or_else(Self::default, |(first, last)| Self::new(first.open, last.close));
        (hull, sorted.windows(2).map(|pair| Self::new(pair[0].close, pair[1].open)).collect())
    }

    pub(crate) fn order(&self, other: &Self) -> std::cmp::Ordering {
        self.open.total_cmp(&other.open).then(self.close.total_cmp(&other.close))
    }
}

impl Default for Window {
    fn default() -> Self {
        Self::new(0.0, f64::INFINITY)
    }
}
