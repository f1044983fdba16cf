//! What a state is worth: the true objective, and a smoother figure to steer by.

use crate::state::State;

/// The share of the range in the unevenness, when balance is all that counts.
const RANGE_SHARE: f64 = 0.2;

/// `f64::max` without its handling of NaN, which the inner loops would pay for.
#[inline(always)]
pub(crate) fn larger(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

#[inline(always)]
pub(crate) fn smaller(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Score {
    /// What comes before any cost: the weight of the visits left out, then vehicles if they count.
    pub(crate) rank: (u128, usize),
    /// The weighted sum that the user asked for.
    pub(crate) objective: f64,
    /// What moves are judged by.
    pub(crate) guide: f64,
    /// See [`Workloads::unevenness`]; 0 where balance does not count.
    pub(crate) unevenness: f64,
}

impl Score {
    #[inline]
    pub(crate) fn of(state: &State) -> Self {
        let (instance, totals) = (state.instance, state.totals());
        let weights = instance.objective;
        let vehicles = if weights.fleet_first { state.used_routes().len() } else { 0 };
        let forfeit = instance.stakes.total_prize - totals.prizes;
        let mut score = Self {
            rank: (state.shortfall(), vehicles),
            objective: weights.distance * totals.distance
                + totals.regret
                + totals.preference_floor
                + Self::charges(state)
                + forfeit,
            guide: Self::of_routes(state) + forfeit + state.service_weight * totals.service,
            unevenness: 0.0,
        };
        if weights.balance > 0.0 {
            let workloads = Workloads::of(state, |route| state.route(route).service, None);
            score.objective += weights.balance * workloads.range;
            score.guide += weights.balance * workloads.unevenness;
            score.unevenness = workloads.unevenness;
        }
        score
    }

    /// The part of the guide that insertions are priced in.
    #[inline]
    pub(crate) fn of_routes(state: &State) -> f64 {
        let totals = state.totals();
        state.instance.distance_weight * totals.distance
            + totals.regret
            + state.overload_cost()
            + Self::charges(state)
    }

    #[inline(always)]
    fn charges(state: &State) -> f64 {
        let weight = state.instance.objective.max_lateness;
        state.totals().charges + if weight > 0.0 { weight * state.max_lateness() } else { 0.0 }
    }

    pub(crate) fn beats(&self, other: &Self) -> bool {
        self.rank < other.rank
            || (self.rank == other.rank && self.objective < other.objective - other.noise())
    }

    /// Whether a move from `current` to this is within `allowance`, which may be negative.
    #[inline]
    pub(crate) fn is_within(&self, current: &Self, allowance: f64) -> bool {
        self.rank < current.rank
            || (self.rank == current.rank && self.guide <= current.guide + allowance)
    }

    /// A change no larger than this may be rounding.
    pub(crate) fn noise(&self) -> f64 {
        1e-11 * self.objective.abs().max(self.guide.abs()).max(1e-3)
    }
}

/// How service time is spread over the vehicles.
pub(crate) struct Workloads {
    /// Largest minus smallest.
    pub(crate) range: f64,
    /// The range ignores all but two vehicles, so most moves leave it flat. This blends it with
    /// the length of the vector of deviations from the mean, which every move changes.
    pub(crate) unevenness: f64,
}

impl Workloads {
    /// Over the used routes and the `opened` one, with the rest of the fleet idle.
    #[inline]
    pub(crate) fn of(state: &State, service: impl Fn(u32) -> f64, opened: Option<u32>) -> Self {
        let instance = state.instance;
        let idle = instance.fleet_size - state.used_routes().len() - usize::from(opened.is_some());
        let mean = instance.total_service / instance.fleet_size as f64;
        let mut squares = idle as f64 * mean * mean;
        let (mut lightest, mut heaviest) = (if idle > 0 { 0.0 } else { f64::INFINITY }, 0.0);
        for load in state.used_routes().iter().copied().chain(opened).map(service) {
            squares += (load - mean) * (load - mean);
            lightest = smaller(lightest, load);
            heaviest = larger(heaviest, load);
        }
        let range = heaviest - lightest;
        let share = if instance.objective.distance + instance.objective.preference > 0.0 {
            0.8
        } else {
            RANGE_SHARE
        };
        Self { range, unevenness: share * range + (1.0 - share) * squares.sqrt() }
    }
}
