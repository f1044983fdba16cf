//! A job's best bounds, and what they prove about its best plan.

use std::collections::BTreeMap;

use syncroute_model::{BoundStep, Cost, FleetBound, Problem, Visit};

/// The most that a solver may fall short of a plan that it has proved optimal, as a share of the
/// objective's size.
const MOST_TOLERANCE: f64 = 1e-5;
/// Steps of the history that are closer than this share of the time so far become one.
const HISTORY_RESOLUTION: f64 = 0.02;

/// A proof that no complete plan has a lower objective.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct ObjectiveBound {
    pub objective: f64,
    pub method: String,
    /// Under `fleet`: the proof is only about plans with at most this many vehicles.
    pub most_vehicles: Option<usize>,
    /// What a finished solver took off `objective` to cover its own inaccuracy.
    pub tolerance: f64,
}

/// A bound by column generation, and the dual values that it can be checked from.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct DistanceProof {
    pub objective: f64,
    pub distance: f64,
    pub most_vehicles: Option<usize>,
    /// In a form of the caller's.
    pub solution: Vec<u8>,
}

pub(super) struct Proofs {
    pub(super) fleet: Option<FleetBound>,
    /// The best fleet bound of each method.
    pub(super) by_method: BTreeMap<String, FleetBound>,
    pub(super) objective: Option<ObjectiveBound>,
    /// Kept even if a bound without such values is higher.
    pub(super) distance: Option<DistanceProof>,
    pub(super) history: Vec<BoundStep>,
    /// The most that preferences could add to or take from the objective.
    preference_size: f64,
    /// Twice the most that they could take from it. With that, it covers all the terms of a plan.
    cancelling: f64,
    /// The relative error of summing a plan's costs.
    precision: f64,
}

impl Proofs {
    pub(super) fn new(problem: &Problem) -> Self {
        let largest = |visit: &Visit| {
            visit.preferences.iter().map(|(_, value)| value.abs()).fold(0.0, f64::max)
        };
        let lowest = |visit: &Visit| visit.preferences.iter().map(|it| it.1).fold(0.0, f64::min);
        Self {
            cancelling: -2.0
                * problem.objective.preference
                * problem.visits.iter().map(lowest).sum::<f64>(),
            fleet: None,
            by_method: BTreeMap::new(),
            objective: None,
            distance: None,
            history: Vec::new(),
            preference_size: problem.objective.preference
                * problem.visits.iter().map(largest).sum::<f64>(),
            precision: (problem.visits.len() + 4) as f64 * f64::EPSILON,
        }
    }

    pub(super) fn offer_fleet(&mut self, bound: FleetBound, seconds: f64) {
        if self.by_method.get(&bound.method).is_none_or(|own| bound.vehicles > own.vehicles) {
            self.by_method.insert(bound.method.clone(), bound.clone());
        }
        if self.fleet.as_ref().is_none_or(|known| bound.vehicles > known.vehicles) {
            self.fleet = Some(bound);
            self.record(seconds);
        }
    }

    /// Keeps the higher bound, with a tolerance that reaches as far as either's. A finished proof
    /// gives up a margin, so it may well be lower than a quick bound that came before it.
    pub(super) fn offer_objective(&mut self, mut bound: ObjectiveBound, seconds: f64) {
        if !(bound.objective.is_finite() && bound.tolerance >= 0.0) {
            return;
        }
        bound.tolerance = bound.tolerance.min(MOST_TOLERANCE * self.size(bound.objective));
        let strength = |bound: &ObjectiveBound| (bound.objective, bound.tolerance);
        let known = self.objective.take();
        let is_news = known.as_ref().is_none_or(|known| strength(&bound) > strength(known));
        let (mut higher, lower) = match known {
            Some(known) if !is_news => (known, Some(bound)),
            known => (bound, known),
        };
        if let Some(lower) = lower {
            let reach = lower.objective - higher.objective + lower.tolerance;
            higher.tolerance = higher.tolerance.max(reach);
        }
        self.objective = Some(higher);
        if is_news {
            self.record(seconds);
        }
    }

    fn record(&mut self, seconds: f64) {
        if let [.., before, _] = &self.history[..]
            && seconds - before.seconds <= HISTORY_RESOLUTION * seconds
        {
            self.history.pop();
        }
        let vehicles = self.fleet.as_ref().map(|bound| bound.vehicles);
        let objective = self.objective.as_ref().map(|bound| bound.objective);
        self.history.push(BoundStep::new(seconds, vehicles, objective));
    }

    /// Whether no plan beats `objective` by more than the share `gap` of it.
    pub(super) fn is_within(&self, objective: f64, gap: f64) -> bool {
        self.objective.as_ref().is_some_and(|bound| {
            let shortfall = bound.tolerance.max(gap * objective.abs());
            let error = self.precision * self.size(bound.objective);
            (-error..=error + shortfall).contains(&(objective - bound.objective))
        })
    }

    /// Of the terms of a plan near this objective. A preference that no such plan has does not count.
    fn size(&self, objective: f64) -> f64 {
        objective.abs() + self.cancelling
    }

    /// Describes a proof that a complete plan of this cost refutes.
    pub(super) fn refuted_by(&self, cost: &Cost) -> Option<String> {
        let refuted = |method: &str, claim: String, actual: String| {
            format!(
                "internal error: the {method:?} bound claims {claim}, but a checked plan has {actual}"
            )
        };
        if let Some(bound) = self.fleet.as_ref().filter(|bound| bound.vehicles > cost.vehicles) {
            let claim = format!("{} vehicles", bound.vehicles);
            return Some(refuted(&bound.method, claim, cost.vehicles.to_string()));
        }
        let bound = self.objective.as_ref()?;
        // The bound may have summed preferences that the plan avoids.
        let error = self.precision * (self.size(bound.objective) + self.preference_size);
        (bound.objective > cost.objective + error).then(|| {
            let claim = format!("an objective of {}", bound.objective);
            refuted(&bound.method, claim, cost.objective.to_string())
        })
    }
}
