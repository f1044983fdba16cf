//! Gives the last part of another search's budget to swarms, which start from its best plan.

use syncroute_proto::v1::task_ended::Outcome;
use syncroute_proto::v1::{self, Stopped};

use super::Islands;
use crate::board::Board;
use crate::strategy::{Budget, Draft, Method};

/// Marks the tickets of the islands.
const ISLANDS: u64 = 1 << 62;

pub(in crate::strategy) struct Relay {
    first: Box<dyn Method>,
    islands: Islands,
    share: f64,
}

impl Relay {
    /// `first` itself, if the settings give swarms no share.
    pub(in crate::strategy) fn after(
        first: Box<dyn Method>,
        settings: &v1::Settings,
    ) -> Box<dyn Method> {
        let Some(share) = settings.pso.and_then(|pso| pso.share) else { return first };
        Box::new(Self { first, islands: Islands::new(settings), share })
    }
}

impl Method for Relay {
    fn next_task(&mut self, board: &Board, budget: Budget) -> Option<Draft> {
        let for_islands = |all: u64| ((all as f64 * self.share) as u64).min(all);
        let time = budget.time.map(|time| time * (1.0 - self.share));
        let has_time = time.is_some_and(|time| budget.used < time);
        if self.share < 1.0 && (has_time || budget.iterations.is_some()) {
            let iterations = budget.iterations.map(|all| all - for_islands(all));
            let draft = self.first.next_task(board, Budget { time, iterations, ..budget });
            if draft.is_some() || self.first.conclusion(board).is_none() {
                return draft;
            }
        }
        let budget = Budget { iterations: budget.iterations.map(for_islands), ..budget };
        let draft = self.islands.next_task(board, budget)?;
        Some(Draft { ticket: draft.ticket | ISLANDS, ..draft })
    }

    fn task_ended(&mut self, ticket: u64, outcome: Outcome, iterations: u64, board: &mut Board) {
        if ticket & ISLANDS == 0 {
            self.first.task_ended(ticket, outcome, iterations, board);
        } else {
            self.islands.task_ended(ticket & !ISLANDS, outcome, iterations, board);
        }
    }

    fn conclusion(&self, board: &Board) -> Option<Stopped> {
        self.islands.conclusion(board)
    }

    fn is_pointless(&self, ticket: u64, board: &Board) -> bool {
        ticket & ISLANDS == 0 && self.first.is_pointless(ticket, board)
    }

    fn close(&mut self, board: &mut Board) {
        self.first.close(board);
        self.islands.close(board);
    }
}
