//! The result file: a checked plan in ids, with its figures, bounds and history.

mod bounds;
mod describe;
mod history;
mod left_out;
mod routes;

use serde::{Deserialize, Serialize};

pub use bounds::{BoundStep, Bounds, WitnessReport};
pub use history::{Improvement, MethodAccount};
pub use left_out::{Skipped, Unserved};
pub use routes::{Activity, BreakReport, Partner, RouteReport, VisitReport};

use crate::remedy::{Scope, remedies};
use crate::{
    Diagnosis, FleetBound, Objective, Problem, ReplanReport, Rounding, Verdict, Violation,
};

const FITS: &str = "the plan leaves it out, though a vehicle has time and room for it";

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
    #[serde(default)]
    pub lateness: f64,
    #[serde(default)]
    pub max_lateness: f64,
    #[serde(default)]
    pub duration: f64,
    #[serde(default)]
    pub waiting: f64,
    #[serde(default)]
    pub overtime: f64,
    #[serde(default)]
    pub changes: usize,
    #[serde(default)]
    pub fixed_cost: f64,
    /// Those of the `skipped` visits.
    #[serde(default)]
    pub prizes: f64,
    /// The figures above under `weights`, with the fixed costs and the prizes.
    pub objective: f64,
    pub weights: Objective,
    pub bounds: Bounds,
    pub routes: Vec<RouteReport>,
    /// The required visits that are left out.
    pub unserved: Vec<Unserved>,
    #[serde(default)]
    pub skipped: Vec<Skipped>,
    /// What differs from the plan that the day began with.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub replan: Option<ReplanReport>,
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
        let mut report = Self::of_plan(problem, verdict);
        if let Some(reason) = diagnosis.reason(problem).filter(|_| !verdict.is_complete()) {
            (report.status, report.reason) = (Status::Infeasible, Some(reason));
        }
        if verdict.cost.unserved > 0 {
            let mut remedies = remedies(problem, verdict, Scope::default());
            for (index, reason) in diagnosis.explain(problem, verdict) {
                let (visit, remedies) =
                    (&problem.visits[index], std::mem::take(&mut remedies[index]));
                let fits = remedies.first().is_some_and(|remedy| remedy.changes.is_empty());
                let reason = if fits { FITS.into() } else { reason };
                let unserved = Unserved { id: visit.id.clone(), reason, remedies };
                report.unserved.extend(visit.prize.is_none().then_some(unserved));
            }
        }
        report
    }

    /// With nothing yet on the required visits that are left out.
    pub(crate) fn of_plan(problem: &Problem, verdict: &Verdict) -> Self {
        let (cost, visits) = (&verdict.cost, problem.visits.iter().zip(&verdict.starts));
        let left_out = visits.filter(|(_, start)| start.is_none());
        let skipped =
            left_out.filter_map(|(it, _)| Some(Skipped { prize: it.prize?, id: it.id.clone() }));
        Self {
            version: 1,
            name: problem.name.clone(),
            status: if verdict.is_complete() { Status::Feasible } else { Status::Unknown },
            reason: None,
            stopped: None,
            vehicles: cost.vehicles,
            distance: cost.distance,
            preference: cost.preference,
            balance: cost.balance,
            lateness: cost.lateness,
            max_lateness: cost.max_lateness,
            duration: cost.duration,
            waiting: cost.waiting,
            overtime: cost.overtime,
            changes: cost.changes,
            fixed_cost: cost.fixed_cost,
            prizes: cost.prizes,
            objective: cost.objective,
            weights: problem.objective,
            bounds: Bounds::default(),
            routes: describe::routes(problem, verdict),
            unserved: Vec::new(),
            skipped: skipped.collect(),
            replan: None,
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

    /// Takes from another result how its search went.
    pub fn take_run(&mut self, other: Self) {
        (self.stopped, self.seed, self.seconds) = (other.stopped, other.seed, other.seconds);
        (self.iterations, self.solver_version) = (other.iterations, other.solver_version);
        (self.method, self.methods, self.history) = (other.method, other.methods, other.history);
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
