//! Bounds as they appear in JSON.

use serde::{Deserialize, Serialize};

use crate::{Problem, Witness};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Bounds {
    /// No complete plan uses fewer vehicles.
    pub vehicles: Option<usize>,
    /// No complete plan has a lower objective; under `fleet`, none with the plan's vehicles.
    pub objective: Option<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub vehicles_method: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub vehicles_witness: Option<WitnessReport>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub objective_method: Option<String>,
    /// How far the objective is above its bound, as a share of the objective's size.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub gap: Option<f64>,
    /// Oldest first.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub history: Vec<BoundStep>,
}

impl Bounds {
    /// `None` without a bound, or for an objective of 0 that is above its bound.
    pub fn gap_to(&self, objective: f64) -> Option<f64> {
        let excess = objective - self.objective?;
        Some(if excess > 0.0 { excess / objective.abs() } else { 0.0 })
            .filter(|gap| gap.is_finite())
    }
}

/// The best bounds at a moment when one of them rose.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct BoundStep {
    pub seconds: f64,
    pub vehicles: Option<usize>,
    pub objective: Option<f64>,
}

impl BoundStep {
    pub fn new(seconds: f64, vehicles: Option<usize>, objective: Option<f64>) -> Self {
        Self { seconds, vehicles, objective }
    }
}

/// A [`Witness`] with ids for indices, and without the parts that its method does not have.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct WitnessReport {
    pub sentence: String,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub visits: Vec<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub interval: Option<[f64; 2]>,
    /// One for each of the problem's visits, in their order.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub prices: Vec<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub needed: Option<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub per_vehicle: Option<f64>,
}

impl WitnessReport {
    pub fn new(problem: &Problem, witness: &Witness) -> Self {
        let visits = witness.visits.iter().filter_map(|&visit| problem.visits.get(visit));
        Self {
            sentence: witness.sentence.clone(),
            visits: visits.map(|visit| visit.id.clone()).collect(),
            // JSON has no infinity.
            interval: witness.interval.map(|ends| ends.map(|end| end.clamp(f64::MIN, f64::MAX))),
            prices: witness.prices.clone(),
            needed: witness.needed.filter(|amount| amount.is_finite()),
            per_vehicle: witness.per_vehicle.filter(|amount| amount.is_finite()),
        }
    }
}
