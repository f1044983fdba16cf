//! What a portfolio asks of a slot, and what comes back.

use std::ops::Range;

use syncroute_model::{Plan, Route, TimedPlan};
use syncroute_search::{
    Annealed, Annealing, Eliminated, Elimination, Improving, Penalised, PenalisedOutcome, Swarm,
};

use crate::{BoundMethod, ExactModel};

/// A free slot, as far as its worker is known.
#[derive(Clone, Copy, Debug, Default)]
pub struct Slot {
    /// The seconds that a task and its outcome spend on the way.
    pub round_trip: f64,
    /// Whether it knows [`Work::Improve`], repair by ejection, and route minimisation on a part.
    pub can_improve: bool,
    /// Whether it knows [`Work::Duals`], [`Work::Pricing`] and [`Work::Subtree`].
    pub can_price: bool,
}

#[derive(Clone, Debug)]
pub struct Task {
    pub number: u64,
    pub seed: u64,
    pub work: Work,
    /// A task with a time limit may also be cut shorter, to let another job in.
    pub seconds: Option<f64>,
    pub iterations: Option<u64>,
    /// Whether the job can go on if it fails.
    pub is_optional: bool,
    /// Whether it must be leased again if its worker is lost. If not, a new task does better.
    pub is_kept: bool,
    pub method: &'static str,
    /// For the progress display.
    pub doing: String,
}

#[derive(Clone, Debug)]
pub enum Work {
    /// Adds to this plan, which may be empty.
    Construct(Plan),
    /// Bounds the objective.
    Relax,
    Bound(BoundTask),
    Duals(DualsTask),
    Pricing(PricingTask),
    Eliminate(Elimination),
    Anneal(Annealing),
    /// Annealing with penalties.
    Penalised(Penalised),
    Improve(Improving),
    /// From this plan, which is empty for a fresh start.
    SaIls(Plan),
    Swarm(SwarmTask),
    Cover {
        incumbent: Plan,
        routes: Vec<Route>,
    },
    Exact(ExactTask),
    Subtree(SubtreeTask),
}

/// It comes from a worker, so it may be of any kind and hold anything.
#[derive(Clone, Debug, Default)]
pub enum Outcome {
    /// The task failed or was lost.
    #[default]
    Failed,
    /// The method cannot start from what it was given, or found nothing.
    Declined,
    /// Of [`Work::Construct`], [`Work::Improve`] and [`Work::Cover`].
    Plan(Plan),
    Relaxed(f64),
    Bound(BoundOutcome),
    Duals(DualsOutcome),
    Priced(PricingOutcome),
    Eliminated(Eliminated),
    Annealed(Annealed),
    Penalised(PenalisedOutcome),
    SaIls {
        best: Plan,
        is_finished: bool,
    },
    Swarm {
        swarm: Swarm,
        has_converged: bool,
    },
    Exact(ExactOutcome),
    Subtree(SubtreeOutcome),
}

#[derive(Clone, Debug, Default)]
pub struct Ended {
    pub outcome: Outcome,
    /// Those of the outcome's feasible plans that came with times.
    pub timed_plans: Vec<TimedPlan>,
    pub iterations: u64,
    /// How long the task ran.
    pub seconds: f64,
}

/// Its bounds come to the board while it runs.
#[derive(Clone, Debug, Default)]
pub struct BoundTask {
    pub method: BoundMethod,
    /// A dear method looks only for bounds above this.
    pub known: usize,
    /// It may end once it has proved this many.
    pub enough: Option<usize>,
    /// The intervals or subsets to try.
    pub items: Range<u32>,
    pub wants_best_only: bool,
    /// As [`BoundOutcome::state`] gave it.
    pub state: Option<Vec<u8>>,
    /// Routes to start from.
    pub seed: Option<Plan>,
}

#[derive(Clone, Debug, Default)]
pub struct BoundOutcome {
    pub is_cut_short: bool,
    /// How many intervals or subsets there are.
    pub total: u32,
    /// Where the method left off, in a form of the caller's.
    pub state: Option<Vec<u8>>,
}

/// Looks for better dual values for the bound on distance.
#[derive(Clone, Debug, Default)]
pub struct DualsTask {
    /// A complete plan. Under `fleet`, the values are for plans with at most its vehicles.
    pub seed: Plan,
    /// As [`DualsOutcome::state`] gave it.
    pub state: Option<Vec<u8>>,
    pub overlooked: Vec<Vec<u32>>,
}

/// Its state and its solution are in forms of the caller's.
#[derive(Clone, Debug, Default)]
pub struct DualsOutcome {
    pub state: Option<Vec<u8>>,
    pub solution: Option<Vec<u8>>,
    /// The bound on the objective that the solution promises.
    pub estimate: f64,
    pub has_converged: bool,
}

/// Prices one part of the routes exhaustively.
#[derive(Clone, Debug, Default)]
pub struct PricingTask {
    pub solution: Vec<u8>,
    pub part: usize,
    pub parts: usize,
}

/// The least figures over all the parts are lower bounds.
#[derive(Clone, Debug, Default)]
pub struct PricingOutcome {
    pub objective: f64,
    pub distance: f64,
    /// Routes that the solution overlooks; the solution scaled to allow for them; and what that promises.
    pub overlooked: Vec<Vec<u32>>,
    pub rescaled: Option<Vec<u8>>,
    pub estimate: f64,
}

#[derive(Clone, Debug, Default)]
pub struct SwarmTask {
    /// If given, route elimination is tried on positions that need more vehicles than this.
    pub vehicles: Option<usize>,
    /// `None` for a fresh start.
    pub swarm: Option<Swarm>,
    pub migrants: Vec<Plan>,
}

/// Its plans and bounds come to the board while it runs.
#[derive(Clone, Debug, Default)]
pub struct ExactTask {
    pub model: ExactModel,
    pub start: Option<Plan>,
    pub cuts: bool,
    pub fleet_bound: usize,
    pub objective_bound: Option<f64>,
}

#[derive(Clone, Debug, Default)]
pub struct ExactOutcome {
    /// Whether running it again would prove no more.
    pub is_finished: bool,
    /// Why the model cannot treat this problem, if it cannot.
    pub declined: Option<String>,
}

/// A part of the tree of branch and price that has yet to be searched.
#[derive(Clone, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct OpenNode {
    /// No plan in it has a lower objective, unless that plan is no better than one already found.
    pub objective: f64,
    /// Only a worker can read them.
    pub numbers: Vec<u32>,
}

/// Searches under `nodes`, or from the root if there are none.
#[derive(Clone, Debug, Default)]
pub struct SubtreeTask {
    pub exact: ExactTask,
    pub nodes: Vec<OpenNode>,
    /// After these seconds it finishes the node at hand, and hands back the rest.
    pub pause: f64,
}

#[derive(Clone, Debug, Default)]
pub struct SubtreeOutcome {
    /// No plan that is in none of the open nodes has a lower objective.
    pub objective: f64,
    pub tolerance: f64,
    pub open: Vec<OpenNode>,
}
