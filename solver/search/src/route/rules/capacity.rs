//! A vehicle's capacity. Loads add up along a route.

use crate::route::{Number, Penalty};

/// Full routes trade freely only if about as many are overloaded as not. A rising least weight
/// makes that rare by the end.
pub(crate) const PENALTY: Penalty = Penalty {
    first: 1.0,
    broken_share: [0.5, 0.1],
    is_share_per_visit: false,
    most_share: 1.0,
    least: [0.12, 2.0],
    can_be_strict: false,
    is_eased_by_links: false,
};

/// An excess of one typical demand counts this many times over, beside counting once.
const GROWTH: f32 = 10.0;

#[inline(always)]
pub(crate) fn excess<N: Number>(load: N, capacity: N) -> N {
    load.over(capacity)
}

/// What excess load weighs. It grows with the square, so that nearly full routes can trade visits of
/// unequal demand cheaply, and yet none takes on much more than it can carry.
#[derive(Clone, Copy)]
pub(crate) struct Curve(f32);

impl Curve {
    pub(crate) fn new(typical_demand: f32) -> Self {
        Self(GROWTH / typical_demand)
    }

    #[inline(always)]
    pub(crate) fn weigh(self, excess: i32) -> f32 {
        excess as f32 * (1.0 + self.0 * excess as f32)
    }

    /// What a visit adds to that on a route with so much room, which may be negative.
    #[inline(always)]
    pub(crate) fn of_insertion(self, demand: i32, room: i32) -> f32 {
        self.weigh(excess(demand, room)) - self.weigh(excess(0, room))
    }
}
