//! All that a job has found out: its best plan and its best bounds. Nothing gets here unchecked.

use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::sync::Arc;

use syncroute_model::{FleetBound, Plan, Problem, Verdict, Visit, check};
use syncroute_proto::v1;

use crate::route_pool::RoutePool;
use crate::submission::Subject;

pub(crate) struct Board {
    pub(crate) subject: Arc<Subject>,
    best: Option<Verdict>,
    history: Vec<v1::Improvement>,
    fleet_bound: Option<FleetBound>,
    /// The best of each method.
    method_bounds: BTreeMap<String, FleetBound>,
    objective_bound: Option<v1::ObjectiveBound>,
    /// The routes of every sound plan offered, if the job has a use for them.
    pub(crate) route_pool: Option<RoutePool>,
    /// The most that preferences could add to or take from the objective.
    preference_size: f64,
    /// The job's clock, for the history.
    pub(crate) seconds: f64,
}

impl Board {
    pub(crate) fn new(subject: Arc<Subject>) -> Self {
        let largest = |visit: &Visit| {
            visit.preferences.iter().map(|(_, value)| value.abs()).fold(0.0, f64::max)
        };
        let problem = &subject.problem;
        Self {
            preference_size: problem.objective.preference
                * problem.visits.iter().map(largest).sum::<f64>(),
            subject,
            best: None,
            history: Vec::new(),
            fleet_bound: None,
            method_bounds: BTreeMap::new(),
            objective_bound: None,
            route_pool: None,
            seconds: 0.0,
        }
    }

    pub(crate) fn problem(&self) -> &Problem {
        &self.subject.problem
    }

    pub(crate) fn best(&self) -> Option<&Verdict> {
        self.best.as_ref()
    }

    pub(crate) fn complete_best(&self) -> Option<&Verdict> {
        self.best().filter(|best| best.is_complete())
    }

    pub(crate) fn history(&self) -> &[v1::Improvement] {
        &self.history
    }

    pub(crate) fn fleet_bound(&self) -> Option<usize> {
        self.fleet_bound.as_ref().map(|bound| bound.vehicles)
    }

    pub(crate) fn best_fleet_bound(&self) -> Option<&FleetBound> {
        self.fleet_bound.as_ref()
    }

    /// Checks a plan and keeps it if it is the best yet. Returns `None` if it breaks a rule.
    pub(crate) fn offer_plan(&mut self, plan: &Plan, method: &str) -> Option<Verdict> {
        let verdict = check(self.problem(), plan);
        if !verdict.is_sound() {
            let cause = verdict.violations.first().map(|violation| &violation.message);
            tracing::error!(?method, ?cause, "dropped a plan that fails the checker");
            return None;
        }
        if let Some(pool) = &mut self.route_pool {
            pool.add(&self.subject.problem, &verdict);
        }
        let (order, best) = match &self.best {
            Some(best) => (self.problem().objective.compare(&verdict.cost, &best.cost), &best.plan),
            None => (Ordering::Less, &verdict.plan),
        };
        if order == Ordering::Less {
            let cost = Some((&verdict.cost).into());
            self.history.push(v1::Improvement {
                seconds: self.seconds,
                cost,
                method: method.into(),
            });
        }
        // Ties go by the routes, so that the order in which plans arrive does not matter.
        if order.then_with(|| listing(&verdict.plan).cmp(listing(best))) == Ordering::Less {
            self.best = Some(verdict.clone());
        }
        Some(verdict)
    }

    pub(crate) fn offer_fleet_bound(&mut self, bound: FleetBound) {
        if self.method_bounds.get(&bound.method).is_none_or(|own| bound.vehicles > own.vehicles) {
            self.method_bounds.insert(bound.method.clone(), bound.clone());
        }
        if self.fleet_bound().is_none_or(|known| bound.vehicles > known) {
            self.fleet_bound = Some(bound);
        }
    }

    pub(crate) fn offer_objective_bound(&mut self, objective: f64, method: &str) {
        if objective.is_finite()
            && self.objective_bound.as_ref().is_none_or(|known| objective > known.objective)
        {
            self.objective_bound = Some(v1::ObjectiveBound { objective, method: method.into() });
        }
    }

    pub(crate) fn is_infeasible(&self) -> bool {
        self.subject.diagnosis.is_infeasible()
            || self.fleet_bound().is_some_and(|bound| bound > self.problem().fleet_size())
    }

    pub(crate) fn is_fleet_proved(&self) -> bool {
        self.complete_best().is_some_and(|best| Some(best.cost.vehicles) == self.fleet_bound())
    }

    pub(crate) fn is_optimal(&self) -> bool {
        let (Some(best), Some(bound)) = (self.complete_best(), &self.objective_bound) else {
            return false;
        };
        (best.cost.objective - bound.objective).abs() <= self.rounding_error(bound.objective)
            && (self.is_fleet_proved() || !self.problem().objective.fleet_first)
    }

    /// Preferences of both signs may cancel, so their sizes count and not their sum.
    fn rounding_error(&self, objective: f64) -> f64 {
        (self.problem().visits.len() + 4) as f64
            * f64::EPSILON
            * (objective.abs() + self.preference_size)
    }

    /// Describes a proof that a checked plan refutes, which can only be a fault of ours.
    pub(crate) fn contradiction(&self) -> Option<String> {
        let cost = self.complete_best()?.cost;
        let refuted = |method: &str, claim: String| {
            format!("internal error: the {method:?} bound claims {claim}")
        };
        if let Some(bound) =
            self.fleet_bound.as_ref().filter(|bound| bound.vehicles > cost.vehicles)
        {
            let claim =
                format!("{} vehicles, but a checked plan has {}", bound.vehicles, cost.vehicles);
            return Some(refuted(&bound.method, claim));
        }
        let bound = self.objective_bound.as_ref()?;
        (bound.objective > cost.objective + self.rounding_error(bound.objective)).then(|| {
            refuted(
                &bound.method,
                format!(
                    "an objective of {}, but a checked plan has {}",
                    bound.objective, cost.objective
                ),
            )
        })
    }

    /// Without the parts that go by id. Refuted bounds are left out.
    pub(crate) fn result(&self) -> v1::JobResult {
        let is_trusted = self.contradiction().is_none();
        let status = match self.complete_best() {
            Some(_) if is_trusted && self.is_optimal() => v1::Status::Optimal,
            Some(_) => v1::Status::Feasible,
            None if self.is_infeasible() => v1::Status::Infeasible,
            None => v1::Status::Unknown,
        };
        v1::JobResult {
            status: status.into(),
            plan: self.best().map(|best| (&best.plan).into()),
            fleet_bound: self.fleet_bound.as_ref().filter(|_| is_trusted).map(Into::into),
            objective_bound: self.objective_bound.clone().filter(|_| is_trusted),
            method_bounds: self
                .method_bounds
                .values()
                .filter(|_| is_trusted)
                .map(Into::into)
                .collect(),
            history: self.history.clone(),
            solver_version: env!("CARGO_PKG_VERSION").into(),
            ..v1::JobResult::default()
        }
    }
}

fn listing(plan: &Plan) -> impl Iterator<Item = (usize, &[usize])> {
    plan.routes.iter().map(|route| (route.vehicle, route.visits.as_slice()))
}
