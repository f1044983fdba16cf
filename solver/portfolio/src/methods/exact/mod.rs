//! Adds exact models to a search. Each starts from the search's best plan once that has stood for
//! a while, and starts again if the search finds a much better one.

#[cfg(test)]
mod tests;

use syncroute_model::{Cost, Problem};

use super::{Draft, Method};
use crate::pace::{Offer, Pace};
use crate::shared::Shared;
use crate::shares::Claim;
use crate::{
    Board, Conclusion, ExactModel, ExactOutcome, ExactTask, Outcome, Search, Settings, Work,
};

/// Up to this many visits a proof is likely enough to take a slot from the search.
const MOST_VISITS_BESIDE_SEARCH: usize = 80;
/// Up to this many, it is tried once the search has converged.
pub(super) const MOST_VISITS_AFTER_SEARCH: usize = 120;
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
    Running { ticket: u64, start: Option<Cost>, may_restart_until: f64 },
    Done,
}

struct Attempt {
    model: ExactModel,
    state: State,
}

pub(super) struct Proving {
    attempts: Vec<Attempt>,
    /// Whether the job asked for its model by name, so that the search only serves it.
    is_named: bool,
    cuts: bool,
    warm_start: bool,
    /// The most nodes of a tree.
    iterations: Option<u64>,
    /// Whether the named model ran out of nodes.
    is_spent: bool,
    /// Whether a model has had the job's only slot.
    has_had_lone_turn: bool,
}

/// The models that `auto` tries, the most promising first.
fn suited_models(problem: &Problem) -> &'static [ExactModel] {
    let weights = problem.objective;
    if problem.visits.len() > MOST_VISITS_AFTER_SEARCH {
        &[]
    } else if weights.balance > 0.0 && weights.distance == 0.0 && weights.preference == 0.0 {
        // A linear relaxation shares work out evenly, and so says little about balance.
        &[ExactModel::Cp, ExactModel::Mip]
    } else if weights.balance > 0.0 {
        &[ExactModel::Mip, ExactModel::Cp]
    } else {
        &[ExactModel::Partition, ExactModel::Mip]
    }
}

impl Proving {
    /// `None` if no model suits the job.
    pub(super) fn new(settings: &Settings, problem: &Problem) -> Option<Self> {
        let models = match &settings.search {
            Search::Exact(model) => std::slice::from_ref(model),
            // A count of search iterations says nothing of how long a proof may take.
            Search::Auto if settings.iterations.is_none() => suited_models(problem),
            _ => &[],
        };
        (!models.is_empty()).then(|| Self {
            attempts: models
                .iter()
                .map(|&model| Attempt { model, state: State::Waiting })
                .collect(),
            is_named: settings.search != Search::Auto,
            cuts: !settings.is_uncut,
            warm_start: !settings.starts_cold,
            iterations: settings.iterations,
            is_spent: false,
            has_had_lone_turn: false,
        })
    }

    fn attempt_of(&self, wanted: u64) -> Option<usize> {
        let has =
            |it: &Attempt| matches!(it.state, State::Running { ticket, .. } if ticket == wanted);
        self.attempts.iter().position(has)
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
    fn is_due(&self, shared: &Shared, pace: &Pace) -> bool {
        let (board, time) = (&shared.board, pace.end);
        if shared.is_search_held || shared.search_end.is_some() {
            return true;
        }
        let visits = board.problem().visits.len();
        let may_take_slot = self.is_named || visits <= MOST_VISITS_BESIDE_SEARCH;
        if pace.is_repeatable || !may_take_slot || self.running() >= (pace.share / 2).max(1) {
            return false;
        }
        if pace.share == 1 && !self.is_named {
            return !self.has_had_lone_turn && pace.now >= LONE_WARM_UP * time;
        }
        let settling = SETTLING_SECONDS * (visits as f64).powi(2);
        let found_at = board.history().last().map_or(0.0, |step| step.seconds);
        pace.now >= (found_at + settling).min(WARM_UP * time)
    }
}

/// Whether another method's plan is so much better than `start` that the model should start again.
fn is_outdated(start: Option<Cost>, model: ExactModel, board: &Board) -> bool {
    let Some(best) = board.complete_best().map(|best| best.cost) else { return false };
    if board.history().last().is_some_and(|step| step.method == model.name()) {
        return false;
    }
    let Some(start) = start else { return true };
    let gap = board.objective_bound().map_or(start.objective, |it| start.objective - it.objective);
    (board.problem().objective.fleet_first && best.vehicles < start.vehicles)
        || start.objective - best.objective > MUCH_BETTER * gap.abs()
}

impl Method for Proving {
    fn review(&mut self, shared: &mut Shared, _: &Pace) {
        shared.is_search_held = !self.wants_search(&shared.board);
    }

    fn claim(&self, shared: &Shared, pace: &Pace) -> Claim {
        let can_start = shared.board.best().is_some() && !shared.board.is_infeasible();
        if can_start && self.is_due(shared, pace) { Claim::First } else { Claim::Nothing }
    }

    fn next_task(&mut self, shared: &mut Shared, offer: &Offer) -> Option<Draft> {
        let (board, pace) = (&shared.board, &offer.pace);
        let attempt = self.attempts.iter_mut().find(|it| matches!(it.state, State::Waiting))?;
        let mut seconds = (!pace.is_repeatable).then_some((pace.end - pace.now).max(0.0));
        if seconds == Some(0.0) {
            return None;
        }
        if pace.share == 1 && !self.is_named && shared.search_end.is_none() {
            self.has_had_lone_turn = true;
            seconds = Some(LONE_TURN * pace.end);
        }
        let start = board.complete_best().filter(|_| self.warm_start);
        let bound =
            board.objective_bound().filter(|it| start.is_some() || it.most_vehicles.is_none());
        attempt.state = State::Running {
            ticket: offer.ticket,
            start: start.map(|start| start.cost),
            may_restart_until: pace.now + RESTART_WINDOW * seconds.unwrap_or(0.0),
        };
        let task = ExactTask {
            model: attempt.model,
            start: start.map(|start| start.plan.clone()),
            cuts: self.cuts,
            fleet_bound: board.fleet_bound().unwrap_or(0),
            objective_bound: bound.map(|bound| bound.objective),
        };
        Some(Draft {
            seconds,
            iterations: self.iterations,
            is_optional: !self.is_named,
            ..Draft::duty(Work::Exact(task), attempt.model.name(), "closing the gap")
        })
    }

    fn task_ended(&mut self, ticket: u64, outcome: Outcome, shared: &mut Shared) {
        let Some(index) = self.attempt_of(ticket) else { return };
        let attempt = &mut self.attempts[index];
        let is_cut_short = match outcome {
            Outcome::Exact(ExactOutcome { declined: Some(cause), .. }) => {
                let model = attempt.model.name();
                if self.is_named {
                    tracing::warn!(model, ?cause, "the model gave up, so the search goes on alone");
                }
                false
            }
            Outcome::Exact(outcome) => !outcome.is_finished,
            _ => false,
        };
        self.is_spent = is_cut_short && self.iterations.is_some();
        attempt.state = if is_cut_short && !self.is_spent { State::Waiting } else { State::Done };
        if self.is_spent {
            shared.search_end = Some(Conclusion::Iterations);
        }
    }

    fn is_pending(&self, shared: &Shared) -> bool {
        !self.is_done(&shared.board)
    }

    fn is_pointless(&self, ticket: u64, Shared { board, .. }: &Shared) -> bool {
        let Some(Attempt { model, state: State::Running { start, may_restart_until, .. } }) =
            self.attempt_of(ticket).map(|index| &self.attempts[index])
        else {
            return true;
        };
        let may_restart =
            self.warm_start && self.iterations.is_none() && board.seconds < *may_restart_until;
        board.is_infeasible() || (may_restart && is_outdated(*start, *model, board))
    }
}
