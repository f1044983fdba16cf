//! What routes are reckoned in: whole numbers for speed, or the problem's own.

use std::ops::{Add, Sub};

pub(crate) trait Number:
    Copy + Default + PartialOrd + Add<Output = Self> + Sub<Output = Self> + Into<f64>
{
    /// For sums along a route, which a route that breaks its limits could overflow.
    fn plus(self, other: Self) -> Self;

    /// `f64::max` without its handling of NaN, which the inner loops would pay for.
    #[inline(always)]
    fn at_least(self, other: Self) -> Self {
        if self > other { self } else { other }
    }

    #[inline(always)]
    fn at_most(self, other: Self) -> Self {
        if self < other { self } else { other }
    }

    /// By how much it passes the limit, or 0.
    #[inline(always)]
    fn over(self, limit: Self) -> Self {
        (self - limit).at_least(Self::default())
    }

    #[inline(always)]
    fn is_above_zero(self) -> bool {
        self > Self::default()
    }
}

impl Number for i32 {
    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        self.saturating_add(other)
    }
}

impl Number for f64 {
    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        self + other
    }
}
