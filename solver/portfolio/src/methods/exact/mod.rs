//! Adds exact models to a search. Each starts from the search's best plan once that has stood for
//! a while, and starts again if the search finds a much better one.

mod prospect;
#[cfg(test)]
mod tests;
mod tree;

use serde_json::Value;
use syncroute_model::{Cost, Problem};

use super::columns::has_stalled;
use super::{Draft, Method};
use crate::pace::{Offer, Pace};
use crate::shared::Shared;
use crate::shares::Claim;
use crate::{
    Board, Conclusion, ExactModel, ExactOutcome, ExactTask, Outcome, Search, Settings, SubtreeTask,
    Work,
};
use prospect::{Prospect, prospect};
use tree::Tree;

/// Up to this many visits a proof is likely enough to take a slot from the search.
const MOST_VISITS_BESIDE_SEARCH: usize = 80;
/// Up to this many, it is tried once the search has converged.
pub(super) const MOST_VISITS_AFTER_SEARCH: usize = 120;
/// Up to this many, branch and price is tried where the bound is near enough to the plan: within the
/// first share at once, and within the second once the search has stalled. The first is for 100
/// visits, and falls with their square.
const MOST_VISITS_IF_NEAR: usize = 400;
const NEAR: [f64; 2] = [0.012, 0.03];
/// Workers that cannot price routes at any size take no more than this.
const MOST_VISITS_OF_ANY_WORKER: usize = 127;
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
/// A task on the tree hands its nodes back after this share of the time so far, and within these
/// seconds. With no other slot to share them with, that is only so that they can be saved.
const PAUSE_SHARE: f64 = 0.08;
const PAUSE: [f64; 2] = [0.25, 30.0];

enum State {
    Waiting,
    Running {
        ticket: u64,
        start: Option<Box<Cost>>,
        may_restart_until: f64,
    },
    /// Branch and price, whose open nodes are tasks.
    Branching(Tree),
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
    /// Whether the tree of branch and price may be split into tasks.
    may_split: bool,
}

/// The models that `auto` tries, the most promising first.
fn suited_models(problem: &Problem) -> &'static [ExactModel] {
    let weights = problem.objective;
    let prospect = problem.features().iter().map(prospect).min().unwrap_or(Prospect::AnyModel);
    if prospect == Prospect::None {
        &[]
    } else if problem.visits.len() > MOST_VISITS_AFTER_SEARCH || prospect == Prospect::Partition {
        let may_be_near = problem.visits.len() <= MOST_VISITS_IF_NEAR && weights.balance == 0.0;
        if may_be_near { &[ExactModel::Partition] } else { &[] }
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
            Search::Auto | Search::ObjectiveBound if settings.iterations.is_none() => {
                suited_models(problem)
            }
            _ => &[],
        };
        (!models.is_empty()).then(|| Self {
            attempts: models
                .iter()
                .map(|&model| Attempt { model, state: State::Waiting })
                .collect(),
            is_named: matches!(settings.search, Search::Exact(_)),
            cuts: !settings.is_uncut,
            warm_start: !settings.starts_cold,
            iterations: settings.iterations,
            is_spent: false,
            has_had_lone_turn: false,
            may_split: settings.iterations.is_none() && !settings.starts_cold,
        })
    }

    fn attempt_of(&self, wanted: u64) -> Option<usize> {
        let has = |it: &Attempt| match &it.state {
            State::Running { ticket, .. } => *ticket == wanted,
            State::Branching(tree) => tree.has(wanted),
            State::Waiting | State::Done => false,
        };
        self.attempts.iter().position(has)
    }

    fn next_model(&self) -> Option<ExactModel> {
        self.attempts.iter().find(|it| matches!(it.state, State::Waiting)).map(|it| it.model)
    }

    fn running(&self) -> usize {
        let whole = self.attempts.iter().filter(|it| matches!(it.state, State::Running { .. }));
        whole.count() + self.tree().map_or(0, Tree::running)
    }

    fn tree(&self) -> Option<&Tree> {
        self.attempts
            .iter()
            .find_map(|it| if let State::Branching(tree) = &it.state { Some(tree) } else { None })
    }

    /// How many slots a tree may have.
    fn slots_for_a_tree(&self, shared: &Shared, pace: &Pace) -> usize {
        if self.is_named || shared.search_end.is_some() { pace.share } else { pace.share / 2 }
    }

    fn task(&self, model: ExactModel, board: &Board) -> ExactTask {
        let start = board.complete_best().filter(|_| self.warm_start);
        let bound =
            board.objective_bound().filter(|it| start.is_some() || it.most_vehicles.is_none());
        ExactTask {
            model,
            start: start.map(|start| start.plan.clone()),
            cuts: self.cuts,
            fleet_bound: board.fleet_bound().unwrap_or(0),
            objective_bound: bound.map(|bound| bound.objective),
        }
    }

    fn draft(&self, work: Work, model: ExactModel, seconds: Option<f64>) -> Draft {
        Draft {
            seconds,
            iterations: self.iterations,
            is_optional: !self.is_named || matches!(work, Work::Subtree(_)),
            ..Draft::duty(work, model.name(), "closing the gap")
        }
    }

    /// A task on the open nodes, if there are any and a slot is theirs.
    fn subtree_task(&mut self, shared: &Shared, offer: &Offer) -> Option<Draft> {
        let (pace, slots) = (&offer.pace, self.slots_for_a_tree(shared, &offer.pace));
        let free = slots
            .checked_sub(self.running())
            .filter(|&free| free > 0 && offer.can_price && pace.now < pace.end)?;
        let nodes = self.attempts.iter_mut().find_map(|it| match &mut it.state {
            State::Branching(tree) => tree.hand_out(offer.ticket, free),
            _ => None,
        })?;
        let task = SubtreeTask {
            exact: self.task(ExactModel::Partition, &shared.board),
            nodes,
            pause: pause(slots, pace),
        };
        Some(self.draft(Work::Subtree(task), ExactModel::Partition, Some(pace.end - pace.now)))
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
        let visits = board.problem().visits.len();
        let at_once = (NEAR[0] * (100.0 / visits as f64).powi(2)).min(NEAR[1]);
        let is_near = self.next_model() == Some(ExactModel::Partition)
            && board.is_within(if has_stalled(shared) { NEAR[1] } else { at_once });
        if shared.is_search_held || shared.search_end.is_some() {
            return self.is_named || is_near || visits <= MOST_VISITS_AFTER_SEARCH;
        }
        let may_take_slot = self.is_named || is_near || visits <= MOST_VISITS_BESIDE_SEARCH;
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

/// Whether there is a plan to beat, and no smaller fleet to look for.
fn has_one_tree(board: &Board) -> bool {
    board.complete_best().is_some()
        && (board.is_fleet_proved() || !board.problem().objective.fleet_first)
}

fn pause(slots: usize, pace: &Pace) -> f64 {
    if slots > 1 { (PAUSE_SHARE * pace.now).clamp(PAUSE[0], PAUSE[1]) } else { PAUSE[1] }
}

/// Whether another method's plan is so much better than `start` that the model should start again.
fn is_outdated(start: Option<&Cost>, model: ExactModel, board: &Board) -> bool {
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
        if can_start && (self.tree().is_some() || self.is_due(shared, pace)) {
            Claim::First
        } else {
            Claim::Nothing
        }
    }

    fn next_task(&mut self, shared: &mut Shared, offer: &Offer) -> Option<Draft> {
        if self.tree().is_some() {
            let draft = self.subtree_task(shared, offer);
            if draft.is_some() || !self.is_due(shared, &offer.pace) {
                return draft;
            }
        }
        let (board, pace) = (&shared.board, &offer.pace);
        let index = self.attempts.iter().position(|it| matches!(it.state, State::Waiting))?;
        let mut seconds = (!pace.is_repeatable).then_some((pace.end - pace.now).max(0.0));
        let is_too_large =
            board.problem().visits.len() > MOST_VISITS_OF_ANY_WORKER && !offer.can_price;
        if seconds == Some(0.0) || is_too_large && !self.is_named {
            return None;
        }
        if pace.share == 1 && !self.is_named && shared.search_end.is_none() {
            self.has_had_lone_turn = true;
            seconds = Some(LONE_TURN * pace.end);
        }
        self.attempts[index].state = State::Running {
            ticket: offer.ticket,
            start: board.complete_best().filter(|_| self.warm_start).map(|start| start.cost.into()),
            may_restart_until: pace.now + RESTART_WINDOW * seconds.unwrap_or(0.0),
        };
        let (model, slots) = (self.attempts[index].model, self.slots_for_a_tree(shared, pace));
        let exact = self.task(model, board);
        let splits =
            model == ExactModel::Partition && self.may_split && offer.can_price && slots > 0;
        let work = match splits && has_one_tree(board) {
            true => {
                Work::Subtree(SubtreeTask { exact, nodes: Vec::new(), pause: pause(slots, pace) })
            }
            false => Work::Exact(exact),
        };
        Some(self.draft(work, model, seconds))
    }

    fn task_ended(&mut self, ticket: u64, outcome: Outcome, shared: &mut Shared) {
        let Some(index) = self.attempt_of(ticket) else { return };
        let attempt = &mut self.attempts[index];
        if let State::Branching(tree) = &mut attempt.state {
            tree.take_back(ticket, outcome, &mut shared.board);
            if tree.is_done() {
                attempt.state = State::Done;
            }
            return;
        }
        let is_cut_short = match outcome {
            Outcome::Subtree(outcome) => {
                attempt.state = Tree::from_root(outcome).map_or(State::Done, State::Branching);
                return;
            }
            // As one task, it is leased again if it is lost, and says why if it declines.
            Outcome::Failed | Outcome::Declined
                if attempt.model == ExactModel::Partition
                    && std::mem::take(&mut self.may_split) =>
            {
                true
            }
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

    fn save(&self) -> Value {
        serde_json::to_value(self.tree().and_then(Tree::saved)).unwrap_or_default()
    }

    /// A tree's nodes rest on the best plan, and under `fleet` on its being minimal.
    fn resume(&mut self, saved: Value, Shared { board, .. }: &Shared) {
        let attempt = self.attempts.iter_mut().find(|it| it.model == ExactModel::Partition);
        if let (Some(attempt), Ok(tree)) = (attempt, serde_json::from_value::<Tree>(saved))
            && self.may_split
            && has_one_tree(board)
            && !tree.is_done()
        {
            attempt.state = State::Branching(tree);
        }
    }

    fn is_pending(&self, shared: &Shared) -> bool {
        let board = &shared.board;
        let may_start = self.is_named
            || board.problem().visits.len() <= MOST_VISITS_AFTER_SEARCH
            || board.is_within(NEAR[1]);
        !self.is_done(board) && (may_start || self.running() > 0 || self.tree().is_some())
    }

    fn is_pointless(&self, ticket: u64, Shared { board, .. }: &Shared) -> bool {
        let Some(Attempt { model, state: State::Running { start, may_restart_until, .. } }) =
            self.attempt_of(ticket).map(|index| &self.attempts[index])
        else {
            return !self.tree().is_some_and(|tree| tree.has(ticket));
        };
        let may_restart =
            self.warm_start && self.iterations.is_none() && board.seconds < *may_restart_until;
        board.is_infeasible() || (may_restart && is_outdated(start.as_deref(), *model, board))
    }
}
