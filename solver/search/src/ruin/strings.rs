//! Slack induction by string removal (SISR; Christiaens and Vanden Berghe, 2020): a string is taken
//! from each of a few nearby routes, and may keep a stretch inside it.

use std::ops::Range;

use crate::random::Random;

/// The chance that a kept stretch grows by one more visit.
const KEEP_MORE: f64 = 0.7;
const MOST_KEPT: usize = 8;

#[derive(Clone, Copy)]
pub(crate) struct Strings {
    /// The most visits that one string removes.
    pub(crate) longest: usize,
    /// How often a string keeps a stretch.
    pub(crate) split_rate: f64,
}

/// Consecutive visits of a route.
pub(crate) struct Cut {
    /// How many of them come before the visit that it was drawn through.
    pub(crate) before: usize,
    pub(crate) len: usize,
    /// Those that stay, counted from its first.
    pub(crate) kept: Range<usize>,
}

impl Strings {
    /// How many strings to take, for so many visits in the mean from routes of this mean length.
    #[inline(always)]
    pub(crate) fn draw_count(self, removed: f64, route_len: f64, random: &mut Random) -> usize {
        let most = 4.0 * removed / (1.0 + route_len.clamp(1.0, self.longest as f64)) - 1.0;
        (1.0 + random.unit() * most) as usize
    }

    /// A string through a visit. `around` says how many visits come before and after that one, and
    /// need not count beyond the number that it is given.
    #[inline(always)]
    pub(crate) fn draw(
        self,
        route_len: usize,
        around: impl FnOnce(usize) -> [usize; 2],
        random: &mut Random,
    ) -> Cut {
        let removed = 1 + random.below(route_len.min(self.longest));
        let mut kept = 0;
        if removed > 1 && removed < route_len && random.chance(self.split_rate) {
            kept = 1;
            while removed + kept < route_len && kept < MOST_KEPT && random.chance(KEEP_MORE) {
                kept += 1;
            }
        }
        let others = removed + kept - 1;
        let [before, after] = around(others);
        let (fewest, most) = (others.saturating_sub(after), others.min(before));
        let before = most - random.below(most - fewest + 1);
        let keep_from = if kept > 0 { 1 + random.below(removed - 1) } else { 0 };
        Cut { before, len: others + 1, kept: keep_from..keep_from + kept }
    }
}
