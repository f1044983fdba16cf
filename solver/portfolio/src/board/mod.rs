//! All that a job has found out: its best plan and its best bounds. Nothing gets here unchecked.

mod proofs;
#[cfg(test)]
mod tests;

use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::sync::Arc;

use syncroute_model::{
    BoundStep, Diagnosis, FleetBound, Improvement, MethodAccount, Plan, Problem, Verdict, check,
};

use crate::population::rank;
use crate::route_pool::RoutePool;
use proofs::Proofs;
pub use proofs::{DistanceProof, ObjectiveBound};

pub struct Board {
    problem: Arc<Problem>,
    /// By visit: whether no plan can serve it.
    is_hopeless: Vec<bool>,
    has_impossible_part: bool,
    best: Option<Verdict>,
    history: Vec<Improvement>,
    accounts: BTreeMap<String, MethodAccount>,
    proofs: Proofs,
    /// The routes of every feasible plan offered, once the job has a use for them.
    pub(crate) route_pool: Option<RoutePool>,
    /// The job's clock.
    pub seconds: f64,
}

impl Board {
    pub fn new(problem: Arc<Problem>, diagnosis: &Diagnosis) -> Self {
        let mut is_hopeless = vec![false; problem.visits.len()];
        diagnosis.impossible().iter().for_each(|&(visit, _)| is_hopeless[visit] = true);
        // A visit that only its gap rules out can still be served, if the other end is not.
        for gap in &problem.gaps {
            (is_hopeless[gap.first], is_hopeless[gap.then]) = (false, false);
        }
        Self {
            proofs: Proofs::new(&problem),
            problem,
            is_hopeless,
            has_impossible_part: diagnosis.is_infeasible(),
            best: None,
            history: Vec::new(),
            accounts: BTreeMap::new(),
            route_pool: None,
            seconds: 0.0,
        }
    }

    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    pub fn best(&self) -> Option<&Verdict> {
        self.best.as_ref()
    }

    pub fn complete_best(&self) -> Option<&Verdict> {
        self.best().filter(|best| best.is_complete())
    }

    pub fn history(&self) -> &[Improvement] {
        &self.history
    }

    /// By method.
    pub fn accounts(&self) -> &BTreeMap<String, MethodAccount> {
        &self.accounts
    }

    pub fn fleet_bound(&self) -> Option<usize> {
        self.proofs.fleet.as_ref().map(|bound| bound.vehicles)
    }

    pub fn best_fleet_bound(&self) -> Option<&FleetBound> {
        self.proofs.fleet.as_ref()
    }

    /// The best of each method.
    pub fn fleet_bounds(&self) -> impl Iterator<Item = &FleetBound> {
        self.proofs.by_method.values()
    }

    pub fn objective_bound(&self) -> Option<&ObjectiveBound> {
        self.proofs.objective.as_ref()
    }

    pub fn distance_proof(&self) -> Option<&DistanceProof> {
        self.proofs.distance.as_ref()
    }

    pub fn bound_history(&self) -> &[BoundStep] {
        &self.proofs.history
    }

    /// The visits that a plan leaves out and that are worth trying.
    pub(crate) fn wanted(&self, starts: &[Option<f64>]) -> Vec<usize> {
        (0..starts.len()).filter(|&it| starts[it].is_none() && !self.is_hopeless[it]).collect()
    }

    /// Checks a plan and keeps it if it is the best yet. Returns `None` if it breaks a rule.
    pub fn offer_plan(&mut self, plan: &Plan, method: &str) -> Option<Verdict> {
        self.offer_checked(check(self.problem(), plan), method)
    }

    /// The same for the checker's verdict on a plan, whose times are kept.
    pub fn offer_checked(&mut self, verdict: Verdict, method: &str) -> Option<Verdict> {
        if !verdict.is_feasible() {
            let cause = verdict.violations.first().map(|violation| &violation.message);
            tracing::error!(?method, ?cause, "dropped a plan that fails the checker");
            return None;
        }
        self.take(&verdict, method);
        Some(verdict)
    }

    /// The same for a plan that may well break a rule, as when two tasks took the last vehicle.
    pub(crate) fn try_plan(&mut self, plan: &Plan, method: &str) -> Option<Verdict> {
        Some(check(self.problem(), plan))
            .filter(Verdict::is_feasible)
            .inspect(|it| self.take(it, method))
    }

    fn take(&mut self, verdict: &Verdict, method: &str) {
        if let Some(pool) = &mut self.route_pool {
            pool.add(&self.problem, verdict);
        }
        let (order, best) = match &self.best {
            Some(best) => (self.problem.objective.compare(&verdict.cost, &best.cost), best),
            None => (Ordering::Less, verdict),
        };
        if order == Ordering::Less {
            let (old, new) = (best.cost, verdict.cost);
            self.history.push(Improvement::new(self.seconds, &new, method));
            let account = account_of(&mut self.accounts, method);
            account.improvements += 1;
            let (old_rank, new_rank) = (rank(&self.problem, &old), rank(&self.problem, &new));
            if old_rank == new_rank && old.shortfall == new.shortfall {
                account.objective_saved += old.objective - new.objective;
            } else if old_rank.0 == new_rank.0 {
                account.vehicles_saved += old_rank.1.saturating_sub(new_rank.1);
            }
        }
        // Times that someone chose win a tie. Other ties go by the last digits and then by the
        // routes, so that the order in which plans arrive does not matter.
        let order = (order.then(best.has_own_times.cmp(&verdict.has_own_times)))
            .then(verdict.cost.objective.total_cmp(&best.cost.objective));
        if order.then_with(|| listing(&verdict.plan).cmp(listing(&best.plan))) == Ordering::Less {
            self.best = Some(verdict.clone());
        }
    }

    pub(crate) fn book(&mut self, method: &str, slot_seconds: f64) {
        let account = account_of(&mut self.accounts, method);
        account.slot_seconds += slot_seconds;
        account.tasks += 1;
    }

    pub fn offer_fleet_bound(&mut self, bound: FleetBound) {
        self.proofs.offer_fleet(bound, self.seconds);
    }

    /// A bound on small fleets is dropped unless the best plan has one. Later plans then do too.
    pub fn offer_objective_bound(&mut self, bound: ObjectiveBound) {
        let covers_best = |most: usize| {
            self.problem().objective.fleet_first
                && self.complete_best().is_some_and(|best| best.cost.vehicles <= most)
        };
        if bound.most_vehicles.is_none_or(covers_best) {
            self.proofs.offer_objective(bound, self.seconds);
        }
    }

    pub fn offer_distance_proof(&mut self, proof: DistanceProof) {
        let DistanceProof { objective, most_vehicles, .. } = proof;
        let method = crate::methods::COLUMNS.into();
        self.offer_objective_bound(ObjectiveBound {
            objective,
            method,
            most_vehicles,
            tolerance: 0.0,
        });
        if self.distance_proof().is_none_or(|known| objective > known.objective) {
            self.proofs.distance = Some(proof);
        }
    }

    /// Takes back the past of a resumed job, once its plan and bounds have been offered again.
    pub fn restore_past(
        &mut self,
        history: Vec<Improvement>,
        bound_history: Vec<BoundStep>,
        accounts: BTreeMap<String, MethodAccount>,
    ) {
        if self.best.is_some() && !history.is_empty() {
            self.history = history;
        }
        (self.proofs.history, self.accounts) = (bound_history, accounts);
    }

    pub fn is_infeasible(&self) -> bool {
        self.has_impossible_part
            || self.fleet_bound().is_some_and(|bound| bound > self.problem().fleet_size())
    }

    pub(crate) fn is_fleet_proved(&self) -> bool {
        self.complete_best().is_some_and(|best| Some(best.cost.vehicles) == self.fleet_bound())
    }

    /// Whether it is proved that no plan beats the best by more than the share `gap` of it.
    pub fn is_within(&self, gap: f64) -> bool {
        self.complete_best().is_some_and(|best| self.proofs.is_within(best.cost.objective, gap))
            && (self.is_fleet_proved() || !self.problem().objective.fleet_first)
    }

    /// Describes a proof that a checked plan refutes, which can only be a fault of ours.
    pub fn contradiction(&self) -> Option<String> {
        self.proofs.refuted_by(&self.complete_best()?.cost)
    }
}

fn account_of<'a>(
    accounts: &'a mut BTreeMap<String, MethodAccount>,
    method: &str,
) -> &'a mut MethodAccount {
    accounts.entry(method.into()).or_insert_with(|| MethodAccount::new(method))
}

fn listing(plan: &Plan) -> impl Iterator<Item = (usize, &[usize])> {
    plan.routes.iter().map(|route| (route.vehicle, route.visits.as_slice()))
}
