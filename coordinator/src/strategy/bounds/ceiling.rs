//! A little route elimination for a job that only bounds the fleet: a plan that meets the bound
//! shows that no method can raise it.

use syncroute_proto::plan_of;
use syncroute_proto::v1::task::Work;
use syncroute_proto::v1::task_ended::Outcome;
use syncroute_proto::v1::{EliminateTask, Stopped};

use crate::board::Board;
use crate::strategy::{Budget, Draft, Method};

const NAME: &str = "route-elimination";
/// A slice, and how long it may go without success before it has stalled, in seconds per visit.
const SLICE: f64 = 0.000_5;
const PATIENCE: f64 = 0.004;
const SHORTEST_SLICE: f64 = 0.02;
/// The most of the job's slot time that it takes, before and after it stalls.
const SHARE: f64 = 0.5;
const STALLED_SHARE: f64 = 0.15;

#[derive(Default)]
pub(in crate::strategy) struct Ceiling {
    attempt: Option<EliminateTask>,
    /// When the task that is out began.
    began: Option<f64>,
    tickets: u64,
    spent: f64,
    fruitless: f64,
}

impl Method for Ceiling {
    fn next_task(&mut self, board: &Board, budget: Budget) -> Option<Draft> {
        let (problem, best, bound) = (board.problem(), board.best()?, board.fleet_bound()?);
        let has_stalled = self.fruitless > PATIENCE * problem.visits.len() as f64;
        let share = if has_stalled { STALLED_SHARE } else { SHARE };
        let has_turn = self.spent <= share * budget.used * budget.share as f64;
        if self.began.is_some() || !has_turn || self.conclusion(board).is_some() {
            return None;
        }
        let route_limit = problem.fleet_size().min(problem.visits.len());
        let attempt = self.attempt.take().unwrap_or_else(|| EliminateTask {
            plan: Some((&best.plan).into()),
            route_limit: route_limit as u32,
            ..EliminateTask::default()
        });
        let work =
            Work::Eliminate(EliminateTask { target: bound.min(route_limit) as u32, ..attempt });
        (self.began, self.tickets) = (Some(budget.used), self.tickets + 1);
        Some(Draft {
            seconds: Some(SHORTEST_SLICE.max(SLICE * problem.visits.len() as f64)),
            ..Draft::unlimited(self.tickets, work, NAME, "looking for a plan that meets the bound")
        })
    }

    fn task_ended(&mut self, _: u64, outcome: Outcome, _: u64, board: &mut Board) {
        let seconds = self.began.take().map_or(0.0, |began| board.seconds - began);
        self.spent += seconds;
        self.fruitless += seconds;
        let Outcome::Eliminate(outcome) = outcome else { return };
        let fleet = |board: &Board| board.complete_best().map(|best| best.cost.vehicles);
        let before = fleet(board);
        if let Some(complete) = &outcome.complete {
            board.offer_plan(&complete.into(), NAME);
        }
        if fleet(board) != before {
            self.fruitless = 0.0;
        }
        self.attempt =
            outcome.attempt.filter(|it| board.offer_plan(&plan_of(&it.plan), NAME).is_some());
    }

    fn conclusion(&self, board: &Board) -> Option<Stopped> {
        (board.is_fleet_proved() || board.is_infeasible()).then_some(Stopped::Converged)
    }
}
