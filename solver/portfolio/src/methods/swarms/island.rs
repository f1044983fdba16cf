//! One swarm between its tasks, and the route elimination that takes turns with its epochs.

use syncroute_model::{Plan, Verdict};
use syncroute_search::{Eliminated, Elimination, Swarm};

use super::{ELIMINATION, NAME};
use crate::shared::Shared;
use crate::{Board, SwarmSettings, SwarmTask, Work};

/// After `n` fruitless slices of route elimination, `n² / BACK_OFF` epochs come before the next.
const BACK_OFF: u64 = 8;

pub(super) struct Island {
    /// `None` before the first epoch and after converging.
    swarm: Option<Swarm>,
    /// The best plan that the island has found or been sent. It outlives the swarm.
    record: Verdict,
    swarm_has_record: bool,
    /// The best personal bests of the latest epoch, best first.
    pub(super) emigrants: Vec<Plan>,
    attempt: Option<Elimination>,
    fruitless_slices: u64,
    epochs_before_slice: u64,
}

impl Island {
    pub(super) fn new(start: Verdict) -> Self {
        Self {
            swarm: None,
            record: start,
            swarm_has_record: false,
            emigrants: Vec::new(),
            attempt: None,
            fruitless_slices: 0,
            // Short routes make elimination easier.
            epochs_before_slice: 1,
        }
    }

    /// Takes note of a plan from outside the swarm.
    pub(super) fn hear_of(&mut self, plan: &Verdict, board: &Board) {
        if self.improve_record(plan, board) {
            self.swarm_has_record = false;
        }
    }

    fn improve_record(&mut self, plan: &Verdict, board: &Board) -> bool {
        let (new, old) = (plan.cost, self.record.cost);
        let is_better = board.problem().objective.compare(&new, &old).is_lt();
        if is_better {
            self.record = plan.clone();
            if (new.unserved, new.vehicles) != (old.unserved, old.vehicles) {
                (self.attempt, self.fruitless_slices, self.epochs_before_slice) = (None, 0, 0);
            }
        }
        is_better
    }

    /// A slice of route elimination, if one is due.
    pub(super) fn slice(&mut self, board: &Board) -> Option<Work> {
        let problem = board.problem();
        let route_limit = problem.fleet_size().min(problem.visits.len());
        let lower_bound = board.fleet_bound().unwrap_or(0).max(1);
        let target =
            if problem.objective.fleet_first { lower_bound.min(route_limit) } else { route_limit };
        let has_work = if self.record.is_complete() {
            self.record.cost.vehicles > target
        } else {
            !board.is_infeasible()
        };
        (has_work && self.epochs_before_slice == 0).then(|| {
            let mut attempt = self.attempt.take().unwrap_or_else(|| {
                let mut fresh = Elimination::default();
                (fresh.plan, fresh.route_limit) = (self.record.plan.clone(), route_limit);
                fresh
            });
            attempt.target = target;
            Work::Eliminate(attempt)
        })
    }

    pub(super) fn slice_ended(&mut self, outcome: Eliminated, board: &mut Board) {
        self.fruitless_slices += 1;
        self.epochs_before_slice = self.fruitless_slices.pow(2) / BACK_OFF;
        if let Some(plan) = outcome.complete.and_then(|plan| board.offer_plan(&plan, ELIMINATION)) {
            self.hear_of(&plan, board);
        }
        self.attempt = Some(outcome.attempt).filter(|attempt| {
            let can_gain =
                !self.record.is_complete() || attempt.route_limit < self.record.cost.vehicles;
            can_gain && board.offer_plan(&attempt.plan, ELIMINATION).is_some()
        });
    }

    pub(super) fn epoch(
        &mut self,
        settings: &SwarmSettings,
        immigrants: Vec<Plan>,
        board: &Board,
    ) -> Work {
        let problem = board.problem();
        self.epochs_before_slice = self.epochs_before_slice.saturating_sub(1);
        let is_news = !std::mem::replace(&mut self.swarm_has_record, true) || self.swarm.is_none();
        let record = is_news.then(|| self.record.plan.clone());
        let vehicles = if problem.objective.fleet_first && self.record.is_complete() {
            self.record.cost.vehicles
        } else {
            problem.fleet_size().min(problem.visits.len())
        };
        let vehicles = (settings.elimination && !board.is_infeasible()).then_some(vehicles);
        let migrants = record.into_iter().chain(immigrants).collect();
        Work::Swarm(SwarmTask { vehicles, swarm: self.swarm.clone(), migrants })
    }

    pub(super) fn epoch_ended(
        &mut self,
        swarm: Swarm,
        has_converged: bool,
        emigrants: usize,
        shared: &mut Shared,
    ) {
        let Shared { board, population, .. } = shared;
        let mut bests: Vec<_> =
            swarm.personal_bests.iter().filter_map(|plan| board.offer_plan(plan, NAME)).collect();
        if board.route_pool.is_some() {
            swarm.positions.iter().for_each(|plan| drop(board.offer_plan(plan, NAME)));
        }
        // A selection, as plans that differ only by rounding have no strict order to sort by.
        self.emigrants.clear();
        while self.emigrants.len() < emigrants.max(1) {
            let order = |&a: &usize, &b: &usize| {
                board.problem().objective.compare(&bests[a].cost, &bests[b].cost)
            };
            let Some(index) = (0..bests.len()).min_by(order) else { break };
            let best = bests.remove(index);
            self.improve_record(&best, board);
            population.challenge(board.problem(), &best);
            self.emigrants.push(best.plan);
        }
        self.emigrants.truncate(emigrants);
        self.swarm = (!has_converged).then_some(swarm);
    }
}
