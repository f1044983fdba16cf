//! What this SA-ILS adds to the thesis's, and the values that turn it off.

use syncroute_model::Objective;

#[derive(Clone, Copy)]
pub(super) struct Additions {
    /// The temperature's factor for each iteration.
    pub(super) cooling: f64,
    /// Before each of the thesis's iterations come this many without local search. Together they
    /// cost about as much as it does, and they find the rare rebuilds that tight plans need.
    pub(super) light_steps: usize,
    /// The thesis removes at most one vehicle's worth of visits. That grows by this many more as
    /// patience runs out, since the last gains need long chains of swaps.
    pub(super) widening: f64,
    /// Pure greed rebuilds the same plan from the same visits. So a rebuild overlooks this share of
    /// the positions, and of the waiting visits.
    pub(super) blink_rate: f64,
    pub(super) overlook_rate: f64,
    /// Priorities fade, or the visits that failed early on would always go first.
    pub(super) fading_rate: f64,
}

impl Additions {
    pub(super) const ALL: Self = Self {
        cooling: 0.995,
        light_steps: 80,
        widening: 2.0,
        blink_rate: 0.05,
        overlook_rate: 0.6,
        fading_rate: 0.002,
    };

    /// With the cooling of section 5.2.1.
    pub(super) fn none(objective: Objective) -> Self {
        let is_preference = objective.distance + objective.balance == 0.0;
        let cooling = if is_preference { 0.95 } else { 0.99 };
        Self {
            cooling,
            light_steps: 0,
            widening: 0.0,
            blink_rate: 0.0,
            overlook_rate: 0.0,
            fading_rate: 0.0,
        }
    }
}
