//! All that a job has found out: its best plan and its best bounds. Nothing gets here unchecked.

mod proofs;

use std::cmp::Ordering;
use std::sync::Arc;

use syncroute_model::{FleetBound, Plan, Problem, Verdict, check};
use syncroute_proto::v1;
use syncroute_proto::v1::finding::Found;

use crate::route_pool::RoutePool;
use crate::submission::Subject;
use proofs::Proofs;

pub(crate) struct Board {
    pub(crate) subject: Arc<Subject>,
    best: Option<Verdict>,
    history: Vec<v1::Improvement>,
    proofs: Proofs,
    /// The routes of every sound plan offered, if the job has a use for them.
    pub(crate) route_pool: Option<RoutePool>,
    /// The job's clock, for the history.
    pub(crate) seconds: f64,
}

impl Board {
    pub(crate) fn new(subject: Arc<Subject>) -> Self {
        Self {
            proofs: Proofs::new(&subject.problem),
            subject,
            best: None,
            history: Vec::new(),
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
        self.proofs.fleet.as_ref().map(|bound| bound.vehicles)
    }

    pub(crate) fn best_fleet_bound(&self) -> Option<&FleetBound> {
        self.proofs.fleet.as_ref()
    }

    pub(crate) fn objective_bound(&self) -> Option<&v1::ObjectiveBound> {
        self.proofs.objective.as_ref()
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
            Some(best) => (self.problem().objective.compare(&verdict.cost, &best.cost), best),
            None => (Ordering::Less, &verdict),
        };
        if order == Ordering::Less {
            let cost = Some((&verdict.cost).into());
            self.history.push(v1::Improvement {
                seconds: self.seconds,
                cost,
                method: method.into(),
            });
        }
        // Ties go by the last digits and then by the routes, so that the objective never rises and
        // the order in which plans arrive does not matter.
        let order = order.then(verdict.cost.objective.total_cmp(&best.cost.objective));
        if order.then_with(|| listing(&verdict.plan).cmp(listing(&best.plan))) == Ordering::Less {
            self.best = Some(verdict.clone());
        }
        Some(verdict)
    }

    pub(crate) fn offer_fleet_bound(&mut self, bound: FleetBound) {
        self.proofs.offer_fleet(bound, self.seconds);
    }

    /// A bound on small fleets is dropped unless the best plan has one. Later plans then do too.
    pub(crate) fn offer_objective_bound(&mut self, bound: v1::ObjectiveBound) {
        let covers_best = |most: u32| {
            self.problem().objective.fleet_first
                && self.complete_best().is_some_and(|best| best.cost.vehicles <= most as usize)
        };
        if bound.most_vehicles.is_none_or(covers_best) {
            self.proofs.offer_objective(bound, self.seconds);
        }
    }

    pub(crate) fn take_finding(&mut self, finding: v1::Finding) {
        match finding.found {
            Some(Found::Plan(plan)) => drop(self.offer_plan(&Plan::from(&plan), &finding.method)),
            Some(Found::FleetBound(bound)) => self.offer_wire_fleet_bound(&bound),
            Some(Found::ObjectiveBound(bound)) => self.offer_objective_bound(bound),
            None => {}
        }
    }

    fn offer_wire_fleet_bound(&mut self, bound: &v1::FleetBound) {
        match bound.to_model(self.problem().visits.len()) {
            Some(bound) => self.offer_fleet_bound(bound),
            None => tracing::error!("dropped a bound whose witness does not fit the problem"),
        }
    }

    /// Takes back what [`Self::result`] gave. The plan is checked again.
    pub(crate) fn restore(&mut self, result: &v1::JobResult) {
        if let Some(plan) = &result.plan
            && self.offer_plan(&plan.into(), "initial").is_some()
            && !result.history.is_empty()
        {
            self.history.clone_from(&result.history);
        }
        for bound in result.fleet_bound.iter().chain(&result.method_bounds) {
            self.offer_wire_fleet_bound(bound);
        }
        if let Some(bound) = &result.objective_bound {
            self.offer_objective_bound(bound.clone());
        }
        self.proofs.history.clone_from(&result.bound_history);
    }

    pub(crate) fn is_infeasible(&self) -> bool {
        self.subject.diagnosis.is_infeasible()
            || self.fleet_bound().is_some_and(|bound| bound > self.problem().fleet_size())
    }

    pub(crate) fn is_fleet_proved(&self) -> bool {
        self.complete_best().is_some_and(|best| Some(best.cost.vehicles) == self.fleet_bound())
    }

    /// Whether it is proved that no plan beats the best by more than the share `gap` of it.
    pub(crate) fn is_within(&self, gap: f64) -> bool {
        self.complete_best().is_some_and(|best| self.proofs.is_within(best.cost.objective, gap))
            && (self.is_fleet_proved() || !self.problem().objective.fleet_first)
    }

    /// Describes a proof that a checked plan refutes, which can only be a fault of ours.
    pub(crate) fn contradiction(&self) -> Option<String> {
        self.proofs.refuted_by(&self.complete_best()?.cost)
    }

    /// Without the parts that go by id. Refuted bounds are left out.
    pub(crate) fn result(&self) -> v1::JobResult {
        let is_trusted = self.contradiction().is_none();
        let status = match self.complete_best() {
            Some(_) if is_trusted && self.is_within(0.0) => v1::Status::Optimal,
            Some(_) => v1::Status::Feasible,
            None if self.is_infeasible() => v1::Status::Infeasible,
            None => v1::Status::Unknown,
        };
        let mut result = v1::JobResult {
            status: status.into(),
            plan: self.best().map(|best| (&best.plan).into()),
            history: self.history.clone(),
            solver_version: env!("CARGO_PKG_VERSION").into(),
            ..v1::JobResult::default()
        };
        if is_trusted {
            result.fleet_bound = self.proofs.fleet.as_ref().map(Into::into);
            result.objective_bound = self.proofs.objective.clone();
            result.method_bounds = self.proofs.by_method.values().map(Into::into).collect();
            result.bound_history = self.proofs.history.clone();
        }
        result
    }
}

fn listing(plan: &Plan) -> impl Iterator<Item = (usize, &[usize])> {
    plan.routes.iter().map(|route| (route.vehicle, route.visits.as_slice()))
}
