//! Adds set covering to a search: now and then, a slot looks for a better plan among the routes of
//! all the plans that the board has seen.

#[cfg(test)]
mod tests;

use syncroute_model::Problem;
use syncroute_proto::v1::task::Work;
use syncroute_proto::v1::task_ended::Outcome;
use syncroute_proto::v1::{self, CoverOutcome, CoverTask, Stopped};

use super::{Budget, Draft, Method, Once};
use crate::board::Board;

const NAME: &str = "set-covering";
/// Shares of the job's time. The fifth round ends before the job does.
const INTERVAL: f64 = 0.19;
const ROUND: f64 = 0.04;
const LONGEST_ROUND_SECONDS: f64 = 60.0;
/// Tickets from here on are for set covering; the search has those below.
const FIRST_TICKET: u64 = 1 << 63;

/// Decides whether the job uses set covering. The error says why it cannot.
pub(crate) fn settle(settings: &mut v1::Settings, problem: &Problem) -> Result<(), String> {
    let obstacle = if settings.method() == v1::Method::SaIls {
        Some("it does not work with the sa-ils method")
    } else if problem.has_links() {
        Some("it takes routes one by one, and `together` and `gaps` tie them to each other")
    } else if problem.objective.balance > 0.0 {
        Some("it prices routes one by one, and balance depends on them all")
    } else {
        None
    };
    if let (Some(obstacle), Some(true)) = (obstacle, settings.set_covering) {
        return Err(format!("set covering cannot be used: {obstacle}"));
    }
    // Beside annealing it costs more time than it gains, so there it must be asked for.
    let is_usual = settings.method() == v1::Method::Pso;
    settings.set_covering.get_or_insert(is_usual && obstacle.is_none());
    Ok(())
}

pub(super) struct Covering {
    search: Box<dyn Method>,
    tasks_made: u64,
    is_running: bool,
    /// How many intervals had passed at the latest round.
    intervals_seen: f64,
    /// The round after the search has concluded. Under an iteration budget it is the only one.
    last_round: Once,
}

impl Covering {
    /// `search` itself, if the settings do not ask for set covering.
    pub(super) fn around(search: Box<dyn Method>, settings: &v1::Settings) -> Box<dyn Method> {
        if !settings.set_covering() {
            return search;
        }
        let last_round = Once::Waiting;
        Box::new(Self { search, tasks_made: 0, is_running: false, intervals_seen: 0.0, last_round })
    }

    fn round(&mut self, board: &Board, budget: Budget) -> Draft {
        let task = CoverTask {
            incumbent: board.best().map(|best| (&best.plan).into()),
            routes: board.route_pool.as_ref().map(|pool| pool.routes()).unwrap_or_default(),
        };
        self.is_running = true;
        self.tasks_made += 1;
        let doing = format!("choosing among {} routes", task.routes.len());
        let time = budget.time.filter(|_| budget.iterations.is_none());
        Draft {
            seconds: time.map(|time| (ROUND * time).min(LONGEST_ROUND_SECONDS)),
            ..Draft::unlimited(FIRST_TICKET + self.tasks_made, Work::Cover(task), NAME, doing)
        }
    }
}

impl Method for Covering {
    fn next_task(&mut self, board: &Board, budget: Budget) -> Option<Draft> {
        if let (Some(time), None) = (budget.time, budget.iterations) {
            let intervals = (budget.used / (INTERVAL * time)).floor();
            let has_choice = board.best().is_some_and(|best| best.cost.vehicles > 1);
            if intervals > self.intervals_seen && has_choice && !self.is_running {
                self.intervals_seen = intervals;
                return Some(self.round(board, budget));
            }
        }
        let slots = budget.slots.saturating_sub(self.is_running.into()).max(1);
        self.search.next_task(board, Budget { slots, ..budget }).or_else(|| {
            let is_due = !self.is_running && self.search.conclusion(board).is_some();
            (is_due && self.last_round.start()).then(|| self.round(board, budget))
        })
    }

    fn task_ended(&mut self, ticket: u64, outcome: Outcome, iterations: u64, board: &mut Board) {
        if ticket < FIRST_TICKET {
            return self.search.task_ended(ticket, outcome, iterations, board);
        }
        self.is_running = false;
        if self.last_round == Once::Running {
            self.last_round = Once::Done;
        }
        if let Outcome::Cover(CoverOutcome { plan: Some(plan) }) = outcome {
            board.offer_plan(&(&plan).into(), NAME);
        }
    }

    fn conclusion(&self, board: &Board) -> Option<Stopped> {
        self.search.conclusion(board).filter(|_| self.last_round == Once::Done)
    }

    fn is_pointless(&self, ticket: u64, board: &Board) -> bool {
        ticket < FIRST_TICKET && self.search.is_pointless(ticket, board)
    }

    fn close(&mut self, board: &mut Board) {
        board.route_pool = None;
        self.search.close(board);
    }
}
