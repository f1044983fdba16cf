//! What one tree has found: its best plan, and the bound on everything that it has closed.
//!
//! The tree's costs leave out balance. Here they are turned into objectives, by adding its lower bound.

use syncroute_model::{Plan, Problem, Verdict, check};

use super::Finding;
use super::layout::Layout;
use crate::grid::round_up;
use crate::objective::balance_bound;

/// A node is closed when it comes within this share of the best plan's size.
const CLOSING_TOLERANCE: f64 = 1e-9;
/// The share that a finished tree may fall short by, as its last nodes are no more accurate.
const FINAL_TOLERANCE: f64 = 1e-8;
/// A bound is passed on when it closes this share of the gap.
const NEWS: f64 = 0.02;

pub(super) struct Ledger<'a> {
    problem: &'a Problem,
    layout: &'a Layout,
    sink: &'a mut dyn FnMut(Finding),
    /// The tree is about plans with no more routes than this.
    pub(super) most_routes: usize,
    pub(super) best: Option<Verdict>,
    /// The size of the best plan's terms, which may cancel.
    size: f64,
    weighted_balance_bound: f64,
    /// The least that a plan can cost in a node that was given up.
    given_up: f64,
    /// The least that a plan can cost in the nodes that wait.
    pub(super) waiting: f64,
    reported: f64,
}

impl<'a> Ledger<'a> {
    pub(super) fn new(
        (problem, layout): (&'a Problem, &'a Layout),
        most_routes: usize,
        best: Option<Verdict>,
        sink: &'a mut dyn FnMut(Finding),
    ) -> Self {
        let mut ledger = Self {
            problem,
            layout,
            sink,
            most_routes,
            best: None,
            size: 0.0,
            weighted_balance_bound: problem.objective.balance * balance_bound(problem),
            given_up: f64::INFINITY,
            waiting: f64::INFINITY,
            reported: f64::NEG_INFINITY,
        };
        best.into_iter().for_each(|best| ledger.keep(best));
        ledger
    }

    fn keep(&mut self, best: Verdict) {
        let (problem, weight) = (self.problem, self.problem.objective.preference);
        let preferences = best.plan.routes.iter().flat_map(|route| {
            route.visits.iter().map(|&visit| problem.visits[visit].preference(route.vehicle).abs())
        });
        self.size =
            best.cost.objective + weight * (preferences.sum::<f64>() - best.cost.preference);
        self.best = Some(best);
    }

    /// Returns whether the checker accepts the plan.
    pub(super) fn offer(&mut self, plan: &Plan) -> bool {
        let verdict = check(self.problem, plan);
        let is_complete = verdict.is_complete();
        let beats =
            |best: &Verdict| self.problem.objective.compare(&verdict.cost, &best.cost).is_lt();
        if is_complete && self.best.as_ref().is_none_or(beats) {
            (self.sink)(Finding::Plan(verdict.plan.clone()));
            self.keep(verdict);
        }
        is_complete
    }

    /// Whether vehicles come first, and the best plan needs fewer than the tree allows.
    pub(super) fn is_outdated(&self) -> bool {
        self.problem.objective.fleet_first
            && self.best.as_ref().is_some_and(|best| best.cost.vehicles < self.most_routes)
    }

    pub(super) fn give_up(&mut self, bound: f64) {
        self.given_up = self.given_up.min(bound);
    }

    pub(super) fn has_given_up(&self) -> bool {
        self.given_up.is_finite()
    }

    /// What a node must be shown to cost before it is closed. Once there is a plan, there is no use
    /// in showing more than for a node that was given up.
    fn target(&self) -> f64 {
        let beyond_any_plan = || 1.001 * self.layout.cost_range[1] + self.layout.cost_unit;
        let target = self.best.as_ref().map_or_else(beyond_any_plan, |best| {
            (best.cost.objective - self.weighted_balance_bound).min(self.given_up)
                - CLOSING_TOLERANCE * self.size
        });
        round_up(self.layout.grid, target)
    }

    /// A bound that reaches this proves the target, once it is rounded up.
    pub(super) fn cutoff(&self) -> f64 {
        let target = self.target();
        let step = self.layout.grid.map_or(0.0, |grid| 0.999 * grid.step());
        target - (step - 16.0 * f64::EPSILON * target.abs()).max(0.0)
    }

    /// Passes on the tree's bound if it has risen much, given that of the node at hand.
    pub(super) fn note(&mut self, bound: f64) {
        let bound = self.overall(bound);
        let aim = self.best.as_ref().map_or(bound + bound.abs(), |best| best.cost.objective);
        if bound - self.reported > NEWS * (aim - bound) {
            self.report(bound, 0.0);
        }
    }

    /// Passes on the tree's last bound.
    pub(super) fn close(&mut self) {
        let is_exhausted = self.waiting == f64::INFINITY;
        if !is_exhausted || self.best.is_some() || self.has_given_up() {
            let tolerance = if is_exhausted { self.tolerance() } else { 0.0 };
            self.report(self.overall(f64::INFINITY), tolerance);
        }
    }

    pub(super) fn tolerance(&self) -> f64 {
        FINAL_TOLERANCE * self.size
    }

    fn overall(&self, bound: f64) -> f64 {
        self.objective_of(bound.min(self.waiting))
    }

    /// The bound on the objective over all that is closed and over a node with this bound.
    pub(super) fn objective_of(&self, bound: f64) -> f64 {
        let cost = round_up(self.layout.grid, bound.min(self.given_up));
        let bound = cost.min(self.target()) + self.weighted_balance_bound;
        self.best.as_ref().map_or(bound, |best| bound.min(best.cost.objective))
    }

    fn report(&mut self, objective: f64, tolerance: f64) {
        // Without a plan, a bound for part of the fleet may be about no plan at all.
        let is_general =
            self.most_routes >= self.problem.fleet_size().min(self.problem.visits.len());
        if objective.is_finite() && (is_general || self.best.is_some()) {
            self.reported = objective;
            let most_vehicles = self.problem.objective.fleet_first.then_some(self.most_routes);
            (self.sink)(Finding::Objective { objective, most_vehicles, tolerance });
        }
    }
}
