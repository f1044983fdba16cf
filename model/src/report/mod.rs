//! The result file: a checked plan in ids, with its figures, bounds and history.

mod bounds;
mod routes;

use serde::{Deserialize, Serialize};

pub use bounds::{BoundStep, Bounds, WitnessReport};
pub use routes::{Partner, RouteReport, VisitReport};

use crate::{Cost, Diagnosis, FleetBound, Objective, Problem, Rounding, Verdict, Violation};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Status {
    /// Proved best, for the whole objective.
    Optimal,
    Feasible,
    /// Proved to have no complete plan.
    Infeasible,
    /// No complete plan was found.
    Unknown,
}

impl Status {
    pub fn is_complete(self) -> bool {
        matches!(self, Self::Optimal | Self::Feasible)
    }
}

/// Why the search ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Stopped {
    Proved,
    Time,
    Iterations,
    Converged,
    Interrupted,
    Cancelled,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Unserved {
    pub id: String,
    pub reason: String,
}

/// A plan that was the best so far when it was found.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Improvement {
    pub seconds: f64,
    pub unserved: usize,
    pub vehicles: usize,
    pub distance: f64,
    /// This and `balance` are not in a result's JSON.
    #[serde(skip)]
    pub preference: f64,
    #[serde(skip)]
    pub balance: f64,
    pub objective: f64,
    pub method: String,
}

impl Improvement {
    pub fn new(seconds: f64, cost: &Cost, method: &str) -> Self {
        let Cost { unserved, vehicles, distance, preference, balance, objective, .. } = *cost;
        let method = method.into();
        Self { seconds, unserved, vehicles, distance, preference, balance, objective, method }
    }

    pub fn cost(&self) -> Cost {
        let Self { unserved, vehicles, distance, preference, balance, objective, .. } = *self;
        Cost { unserved, vehicles, distance, preference, balance, objective, ..Cost::default() }
    }
}

/// The slot time that a method had, and what it did for the best plan.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct MethodAccount {
    pub method: String,
    pub slot_seconds: f64,
    pub tasks: u64,
    /// How often it gave a better plan.
    pub improvements: u64,
    /// What those plans took off the fleet, and off the objective where the fleet stayed.
    pub vehicles_saved: usize,
    pub objective_saved: f64,
}

impl MethodAccount {
    pub fn new(method: &str) -> Self {
        Self { method: method.into(), ..Self::default() }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Report {
    /// Of the file format.
    pub version: u32,
    pub name: String,
    pub status: Status,
    /// Why the problem is infeasible.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    pub stopped: Option<Stopped>,
    pub vehicles: usize,
    pub distance: f64,
    pub preference: f64,
    pub balance: f64,
    /// The sum of the three above under `weights`.
    pub objective: f64,
    pub weights: Objective,
    pub bounds: Bounds,
    pub routes: Vec<RouteReport>,
    pub unserved: Vec<Unserved>,
    /// Given by `check` only.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub violations: Option<Vec<Violation>>,
    pub rounding: Rounding,
    pub seed: Option<u64>,
    pub solver_version: String,
    pub seconds: f64,
    pub iterations: u64,
    /// The method that found the plan.
    pub method: Option<String>,
    pub history: Vec<Improvement>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub methods: Vec<MethodAccount>,
}

impl Report {
    /// The plan and its figures. What only a search knows is left for the caller to fill in.
    pub fn new(problem: &Problem, verdict: &Verdict, diagnosis: &Diagnosis) -> Self {
        let (status, reason) = match diagnosis.reason(problem) {
            _ if verdict.is_complete() => (Status::Feasible, None),
            Some(reason) => (Status::Infeasible, Some(reason)),
            None => (Status::Unknown, None),
        };
        let unserved = diagnosis.explain(problem, verdict).into_iter();
        let Cost { vehicles, distance, preference, balance, objective, .. } = verdict.cost;
        Self {
            version: 1,
            name: problem.name.clone(),
            status,
            reason,
            stopped: None,
            vehicles,
            distance,
            preference,
            balance,
            objective,
            weights: problem.objective,
            bounds: Bounds::default(),
            routes: routes::describe(problem, verdict),
            unserved: unserved
                .map(|(visit, reason)| Unserved { id: problem.visits[visit].id.clone(), reason })
                .collect(),
            violations: None,
            rounding: problem.rounding,
            seed: None,
            solver_version: env!("CARGO_PKG_VERSION").into(),
            seconds: 0.0,
            iterations: 0,
            method: None,
            history: Vec::new(),
            methods: Vec::new(),
        }
    }

    /// Records the bound. One above the fleet's size proves the problem infeasible.
    pub fn set_fleet_bound(&mut self, problem: &Problem, bound: &FleetBound) {
        self.bounds.vehicles = Some(bound.vehicles);
        self.bounds.vehicles_method = Some(bound.method.clone());
        self.bounds.vehicles_witness = Some(WitnessReport::new(problem, &bound.witness));
        let (needed, fleet) = (bound.vehicles, problem.fleet_size());
        // An impossible visit is the more useful reason, and a complete plan refutes the bound.
        if needed <= fleet || self.status != Status::Unknown {
            return;
        }
        let proof = bound.witness.sentence.trim_end_matches('.');
        let reason =
            format!("at least {needed} vehicles are needed and the fleet has {fleet}: {proof}");
        for visit in &mut self.unserved {
            visit.reason = format!("{}; {reason}", visit.reason);
        }
        self.status = Status::Infeasible;
        self.reason = Some(reason);
    }
}
