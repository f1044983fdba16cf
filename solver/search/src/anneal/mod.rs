//! Ruin and recreate under simulated annealing, with exchanges between routes mixed in.

mod rebuild;
mod search;
mod waiting;

use syncroute_model::Plan;

use crate::cooling::{Cooling, typical_travel};
use crate::effort::Meter;
use crate::overload::OverloadPenalty;
use crate::score::Score;
use crate::state::State;
use crate::{Effort, Instance};
use search::Search;

const BATCH: u64 = 16;
/// Where not all visits fit, a unit of service costs at first as this much travel does. That ends
/// when the run has cooled so far.
const THRIFT: f64 = 1.0;
const THRIFTY_UNTIL: f64 = 0.85;

/// A slice of an annealing run, on a whole plan or on some of its routes.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Annealing {
    pub plan: Plan,
    /// How many vehicles of each kind it may use, its own included.
    pub vehicles: Vec<usize>,
    /// Unserved visits that it should try to serve.
    pub wanted: Vec<usize>,
    /// Visits that must keep their start, because they are linked to routes outside `plan`.
    pub pins: Vec<(usize, f64)>,
    /// Where on the way from hot (0) to cold (1) it starts and ends.
    pub cooling: [f64; 2],
    /// What the slice before this one gave, if there was one.
    pub overload_price: Option<f64>,
}

#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Annealed {
    /// No worse than the plan given.
    pub best: Plan,
    /// The current solution, for the next slice to go on from.
    pub current: Plan,
    pub current_cost: f64,
    /// How dear overloading a vehicle should be at the start of the next slice.
    pub overload_price: Option<f64>,
    pub iterations: u64,
}

/// Returns `None` if the plan given is not feasible.
pub fn anneal(instance: &Instance, annealing: &Annealing, effort: &Effort) -> Option<Annealed> {
    let state = State::new(instance, &annealing.plan, &annealing.vehicles, &annealing.pins)?;
    let mut search = Search::new(state, &annealing.wanted, effort.seed);
    let mut meter = Meter::new(effort);
    let cooling = Cooling::new(&search.state);
    let penalty = OverloadPenalty::new(&search.state, cooling.unit, annealing.overload_price)
        .filter(|_| search.waiting.is_empty());
    let of_service = THRIFT * cooling.unit / typical_travel(&search.state);
    let [from, to] = annealing.cooling;
    let mut last_within_capacity = 0.0;
    while let Some(batch) = meter.next_batch(BATCH).filter(|_| !search.members.is_empty()) {
        let progress = meter.progress();
        let cooled = from + (to - from) * progress;
        let temperature = cooling.temperature(cooled);
        if let Some(penalty) = &penalty {
            search.state.overload_weight = penalty.weight_at(progress);
        }
        let is_thrifty = search.waiting.has_required() && cooled < THRIFTY_UNTIL;
        search.state.service_weight = if is_thrifty { of_service } else { 0.0 };
        search.score = Score::of(&search.state);
        for _ in 0..batch {
            search.ruin_and_recreate(temperature);
            search.exchange(temperature);
            if !search.state.is_overloaded() {
                last_within_capacity = progress;
            }
        }
    }
    Some(Annealed {
        best: search.best.to_plan(),
        current: search.latest.to_plan(),
        current_cost: search.latest.score.objective,
        overload_price: penalty
            .map(|penalty| penalty.next_opening_weight(meter.progress() - last_within_capacity)),
        iterations: meter.iterations,
    })
}
