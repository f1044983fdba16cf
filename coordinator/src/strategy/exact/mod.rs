//! Adds exact models to a search. Each starts from the search's best plan once that has stood for
//! a while, and starts again if the search finds a much better one.

mod choice;
mod size;
#[cfg(test)]
mod tests;

use syncroute_model::Cost;
use syncroute_proto::exact_model_name;
use syncroute_proto::v1::task::Work;
use syncroute_proto::v1::task_ended::Outcome;
use syncroute_proto::v1::{self, ExactModel, ExactOutcome, ExactTask, Stopped};

use super::{Budget, Draft, Method};
use crate::board::Board;
pub(super) use choice::check;

/// Tickets from here on, by model, are for exact tasks; the search has those without this bit.
const EXACT: u64 = 1 << 61;
/// The best plan has stood for long enough after this many seconds per visit squared.
const SETTLING_SECONDS: f64 = 1e-4;
/// Shares of the budget. The warm start is made by the first at the latest.
const WARM_UP: f64 = 0.1;
/// With one slot, `auto` searches for the first share, and gives a model at most the second.
const LONE_WARM_UP: f64 = 0.4;
const LONE_TURN: f64 = 0.4;
/// A restart loses the tree, so a plan must close this share of the gap to be worth one.
const MUCH_BETTER: f64 = 0.5;
/// Nor is it worth one after this share of the time that the task had.
const RESTART_WINDOW: f64 = 0.15;

enum State {
    Waiting,
    Running { start: Option<Cost>, may_restart_until: f64 },
    Done,
}

struct Attempt {
    model: ExactModel,
    state: State,
}

pub(super) struct Proving {
    search: Box<dyn Method>,
    attempts: Vec<Attempt>,
    /// Whether the job asked for its model by name, so that the search only serves it.
    is_named: bool,
    cuts: bool,
    warm_start: bool,
    counts_iterations: bool,
    /// Whether the named model ran out of nodes.
    is_spent: bool,
    /// Whether a model has had the job's only slot.
    has_had_lone_turn: bool,
}

impl Proving {
    /// `search` itself, if no model suits the job.
    pub(super) fn around(
        search: Box<dyn Method>,
        settings: &v1::Settings,
        board: &Board,
    ) -> Box<dyn Method> {
        let named = choice::named_model(settings);
        let is_auto = matches!(settings.method(), v1::Method::Auto | v1::Method::Unspecified);
        let models = match &named {
            Some(model) => std::slice::from_ref(model),
            // A count of search iterations says nothing of how long a proof may take.
            None if is_auto && settings.iterations.is_none() => {
                choice::suited_models(board.problem())
            }
            None => &[],
        };
        if models.is_empty() {
            return search;
        }
        let switches = settings.exact.unwrap_or_default();
        Box::new(Self {
            search,
            attempts: models
                .iter()
                .map(|&model| Attempt { model, state: State::Waiting })
                .collect(),
            is_named: named.is_some(),
            cuts: switches.cuts.unwrap_or(true),
            warm_start: switches.warm_start.unwrap_or(true),
            counts_iterations: settings.iterations.is_some(),
            is_spent: false,
            has_had_lone_turn: false,
        })
    }

    fn running(&self) -> usize {
        self.attempts.iter().filter(|it| matches!(it.state, State::Running { .. })).count()
    }

    fn is_done(&self, board: &Board) -> bool {
        board.is_infeasible() || self.attempts.iter().all(|it| matches!(it.state, State::Done))
    }

    /// A named model that starts cold runs alone, unless it ends without an answer.
    fn wants_search(&self, board: &Board) -> bool {
        self.warm_start || !self.is_named || (self.is_done(board) && !self.is_spent)
    }

    /// Whether a model should have the next free slot.
    fn is_due(&self, board: &Board, budget: Budget) -> bool {
        if !self.wants_search(board) || self.search.conclusion(board).is_some() {
            return true;
        }
        let Some(time) = budget.time.filter(|_| !self.counts_iterations) else { return false };
        let may_take_slot = self.is_named || choice::is_worth_a_search_slot(board.problem());
        if !may_take_slot || self.running() >= (budget.share / 2).max(1) {
            return false;
        }
        if budget.share == 1 && !self.is_named {
            return !self.has_had_lone_turn && budget.used >= LONE_WARM_UP * time;
        }
        let settling = SETTLING_SECONDS * (board.problem().visits.len() as f64).powi(2);
        let found_at = board.history().last().map_or(0.0, |step| step.seconds);
        budget.used >= (found_at + settling).min(WARM_UP * time)
    }

    fn launch(&mut self, board: &Board, budget: Budget) -> Option<Draft> {
        let index = self.attempts.iter().position(|it| matches!(it.state, State::Waiting))?;
        if board.best().is_none() || board.is_infeasible() || !self.is_due(board, budget) {
            return None;
        }
        let mut seconds = budget.time_left().filter(|_| !self.counts_iterations);
        if seconds == Some(0.0) {
            return None;
        }
        if budget.share == 1 && !self.is_named && self.search.conclusion(board).is_none() {
            self.has_had_lone_turn = true;
            seconds = budget.time.map(|time| LONE_TURN * time);
        }
        let start = board.complete_best().filter(|_| self.warm_start);
        let bound = board
            .objective_bound()
            .filter(|bound| start.is_some() || bound.most_vehicles.is_none());
        let attempt = &mut self.attempts[index];
        attempt.state = State::Running {
            start: start.map(|start| start.cost),
            may_restart_until: budget.used + RESTART_WINDOW * seconds.unwrap_or(0.0),
        };
        let task = ExactTask {
            model: attempt.model.into(),
            start: start.map(|start| (&start.plan).into()),
            cuts: self.cuts,
            fleet_bound: board.fleet_bound().unwrap_or(0) as u32,
            objective_bound: bound.map(|bound| bound.objective),
        };
        let (ticket, name) = (EXACT | index as u64, exact_model_name(attempt.model));
        Some(Draft {
            seconds,
            iterations: budget.iterations,
            is_optional: !self.is_named,
            ..Draft::unlimited(ticket, Work::Exact(task), name, "closing the gap")
        })
    }
}

/// Whether another method's plan is so much better than `start` that the model should start again.
fn is_outdated(start: Option<Cost>, model: ExactModel, board: &Board) -> bool {
    let Some(best) = board.complete_best().map(|best| best.cost) else { return false };
    if board.history().last().is_some_and(|step| step.method == exact_model_name(model)) {
        return false;
    }
    let Some(start) = start else { return true };
    let gap = board.objective_bound().map_or(start.objective, |it| start.objective - it.objective);
    (board.problem().objective.fleet_first && best.vehicles < start.vehicles)
        || start.objective - best.objective > MUCH_BETTER * gap.abs()
}

impl Method for Proving {
    fn next_task(&mut self, board: &Board, budget: Budget) -> Option<Draft> {
        self.launch(board, budget).or_else(|| {
            let slots = budget.slots.saturating_sub(self.running()).max(1);
            let iterations = match budget.iterations {
                Some(all) if self.is_named => Some((all as f64 * WARM_UP) as u64),
                all => all,
            };
            let for_search = Budget { slots, iterations, ..budget };
            let draft = self.wants_search(board).then(|| self.search.next_task(board, for_search));
            // Asking the search for work can be how it learns that it has concluded.
            draft.flatten().or_else(|| self.launch(board, budget))
        })
    }

    fn task_ended(&mut self, ticket: u64, outcome: Outcome, iterations: u64, board: &mut Board) {
        if ticket & EXACT == 0 {
            return self.search.task_ended(ticket, outcome, iterations, board);
        }
        let attempt = &mut self.attempts[(ticket & !EXACT) as usize];
        let is_cut_short = match outcome {
            Outcome::Exact(ExactOutcome { declined, .. }) if !declined.is_empty() => {
                let model = exact_model_name(attempt.model);
                if self.is_named {
                    tracing::warn!(model, cause = ?declined, "the model gave up, so the search goes on alone");
                }
                false
            }
            Outcome::Exact(outcome) => !outcome.is_finished,
            _ => false,
        };
        self.is_spent = is_cut_short && self.counts_iterations;
        attempt.state = if is_cut_short && !self.is_spent { State::Waiting } else { State::Done };
    }

    fn conclusion(&self, board: &Board) -> Option<Stopped> {
        if !self.is_done(board) {
            None
        } else if self.is_spent {
            Some(Stopped::Iterations)
        } else {
            self.search.conclusion(board)
        }
    }

    fn is_pointless(&self, ticket: u64, board: &Board) -> bool {
        if ticket & EXACT == 0 {
            return self.search.is_pointless(ticket, board);
        }
        let Attempt { model, state } = &self.attempts[(ticket & !EXACT) as usize];
        let State::Running { start, may_restart_until } = *state else { return true };
        let may_restart =
            self.warm_start && !self.counts_iterations && board.seconds < may_restart_until;
        board.is_infeasible() || (may_restart && is_outdated(start, *model, board))
    }

    fn close(&mut self, board: &mut Board) {
        self.search.close(board);
    }
}
