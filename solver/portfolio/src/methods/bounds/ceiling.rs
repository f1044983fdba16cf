//! A little route elimination for a job that only bounds the fleet: a plan that meets the bound
//! shows that no method can raise it.

use syncroute_search::Elimination;

use crate::methods::minimisation::NAME;
use crate::methods::{Draft, Method};
use crate::pace::{Offer, Pace};
use crate::shared::Shared;
use crate::shares::Claim;
use crate::{Board, Outcome, Work};

/// A slice, and how long it may go without success before it has stalled, in seconds per visit.
const SLICE: f64 = 0.000_5;
const PATIENCE: f64 = 0.004;
const SHORTEST_SLICE: f64 = 0.02;
/// The most of the job's slot time that it takes, before and after it stalls.
const SHARE: f64 = 0.5;
const STALLED_SHARE: f64 = 0.15;

#[derive(Default)]
pub(in crate::methods) struct Ceiling {
    attempt: Option<Elimination>,
    /// When the task that is out began.
    began: Option<f64>,
    spent: f64,
    fruitless: f64,
}

impl Method for Ceiling {
    fn claim(&self, Shared { board, .. }: &Shared, _: &Pace) -> Claim {
        let is_settled = board.is_fleet_proved() || board.is_infeasible();
        if is_settled || self.began.is_some() { Claim::Nothing } else { Claim::First }
    }

    fn next_task(&mut self, Shared { board, .. }: &mut Shared, offer: &Offer) -> Option<Draft> {
        let (problem, best, bound) = (board.problem(), board.best()?, board.fleet_bound()?);
        let has_stalled = self.fruitless > PATIENCE * problem.visits.len() as f64;
        let share = if has_stalled { STALLED_SHARE } else { SHARE };
        if self.spent > share * offer.pace.now * offer.pace.share as f64 {
            return None;
        }
        let route_limit = problem.fleet_size().min(problem.visits.len());
        let mut attempt = self.attempt.take().unwrap_or_else(|| {
            let mut fresh = Elimination::default();
            (fresh.plan, fresh.route_limit) = (best.plan.clone(), route_limit);
            fresh
        });
        attempt.target = bound.min(route_limit);
        self.began = Some(offer.pace.now);
        let seconds = SHORTEST_SLICE.max(SLICE * problem.visits.len() as f64);
        Some(Draft::slice(
            Work::Eliminate(attempt),
            seconds,
            NAME,
            "looking for a plan that meets the bound",
        ))
    }

    fn task_ended(&mut self, _: u64, outcome: Outcome, Shared { board, .. }: &mut Shared) {
        let seconds = self.began.take().map_or(0.0, |began| board.seconds - began);
        self.spent += seconds;
        self.fruitless += seconds;
        let Outcome::Eliminated(outcome) = outcome else { return };
        let fleet = |board: &Board| board.complete_best().map(|best| best.cost.vehicles);
        let before = fleet(board);
        if let Some(complete) = &outcome.complete {
            board.offer_plan(complete, NAME);
        }
        if fleet(board) != before {
            self.fruitless = 0.0;
        }
        self.attempt =
            Some(outcome.attempt).filter(|it| board.offer_plan(&it.plan, NAME).is_some());
    }
}
