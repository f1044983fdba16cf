//! Temperatures, scaled to the problem so that no setting depends on its units.

use crate::state::State;

/// The first temperature, and the last before the quench, in units of a typical move's cost.
const HOTTEST: f64 = 1.0;
const COLDEST: f64 = 0.03;
/// Choosing vehicles freezes at a higher temperature than ordering visits does.
const COLDEST_FOR_PREFERENCE: f64 = 0.18;
/// Longer routes change shape only through larger detours, so they start hotter in proportion.
const SHORT_ROUTE: f64 = 12.0;
const MOST_EXTRA_HEAT: f64 = 4.0;
/// The last share of the run, over which the temperature falls to 0.
const QUENCH: f64 = 0.08;
/// What share of a typical regret, and of a typical duration, a move changes.
const REGRET_UNIT: f64 = 0.3;
const DURATION_UNIT: f64 = 0.1;

pub(crate) struct Cooling {
    /// The cost of a typical move.
    pub(crate) unit: f64,
    hottest: f64,
    coldest: f64,
}

impl Cooling {
    pub(crate) fn new(state: &State) -> Self {
        let unit = temperature_unit(state);
        let mean_len = state.totals().served as f64 / state.used_routes().len().max(1) as f64;
        let hottest = HOTTEST * (mean_len / SHORT_ROUTE).clamp(1.0, MOST_EXTRA_HEAT);
        let of_preference = if unit > 0.0 {
            REGRET_UNIT * state.instance.affinity.typical_regret / unit
        } else {
            0.0
        };
        Self {
            unit,
            hottest,
            coldest: COLDEST + (COLDEST_FOR_PREFERENCE - COLDEST) * of_preference,
        }
    }

    /// `cooled` runs from 0 to 1.
    pub(crate) fn temperature(&self, cooled: f64) -> f64 {
        let quench = ((1.0 - cooled) / QUENCH).clamp(0.0, 1.0);
        self.unit * self.hottest * (self.coldest / self.hottest).powf(cooled) * quench
    }
}

/// The cost of a typical move in this state, which temperatures are multiples of.
pub(crate) fn temperature_unit(state: &State) -> f64 {
    let instance = state.instance;
    let cost = |index: u32| {
        instance.rate(state.kind(state.route_of(index))) * state.node(index).wiring.distance_to_next
    };
    let travel = Some(typical_travel(state)).filter(|time| time.is_finite()).unwrap_or(0.0);
    typical(&mut tails(state).map(cost).collect())
        + instance.time_weight() * travel
        + REGRET_UNIT * instance.affinity.typical_regret
        + DURATION_UNIT * instance.objective.balance * instance.typical_duration()
}

/// The mean, but that a few huge entries, such as forbidden arcs, do not set the scale.
fn typical(arcs: &mut Vec<f64>) -> f64 {
    let count = arcs.len().max(1) as f64;
    arcs.retain(|&arc| arc > 0.0);
    if arcs.is_empty() {
        return 0.0;
    }
    let middle = arcs.len() / 2;
    let cap = 200.0 * *arcs.select_nth_unstable_by(middle, f64::total_cmp).1;
    arcs.iter().map(|arc| arc.min(cap)).sum::<f64>() / count
}

/// The time of a typical leg, or infinity if legs take none.
pub(crate) fn typical_travel(state: &State) -> f64 {
    let times =
        tails(state).map(|index| state.node(index).wiring.lead - state.node(index).duration);
    Some(typical(&mut times.collect())).filter(|&time| time > 0.0).unwrap_or(f64::INFINITY)
}

fn tails(state: &State) -> impl Iterator<Item = u32> {
    let routes = state.used_routes().iter();
    routes.flat_map(|&route| std::iter::once(state.start(route)).chain(state.visits_of(route)))
}
