//! How a new run anneals: with or without penalties, from how hot, and how lax.

use syncroute_search::{MOST_VISITS_FOR_BOTH, prefers_penalties};

use crate::pace::within_reach;
use crate::shared::Shared;

/// Runs that should forget their plan start from these in turn, with penalties and without.
const REHEATS: [[f64; 2]; 2] = [[-0.5, -0.2], [0.0, 0.3]];
/// The coolest that a run with hardly any time starts.
const COOLEST_START: f64 = 0.7;
/// After so many runs with penalties in a row have come to nothing, only one in so many has them.
const MOST_SETBACKS: usize = 2;
const RETRY: usize = 4;
/// The size that `lax_depths` are given for. Fewer routes find their way back sooner.
const VISITS: f64 = 1_000.0;

/// What decides it.
#[derive(Clone, Copy)]
pub(super) struct Occasion {
    /// The runs before it, and how many of the latest with penalties met no feasible plan.
    pub(super) number: usize,
    pub(super) setbacks: usize,
    pub(super) depth: f64,
    /// Whether its plan has been annealed at length before.
    pub(super) is_repeat: bool,
    /// Whether the budget has room for many like it.
    pub(super) is_one_of_many: bool,
}

pub(super) struct Recipe {
    pub(super) is_penalised: bool,
    /// How far it has cooled at the start.
    pub(super) from: f64,
    pub(super) laxity: f64,
}

impl Recipe {
    /// For a run from the best plan, if there is one.
    pub(super) fn new(shared: &Shared, occasion: Occasion) -> Option<Self> {
        let Occasion { number, setbacks, depth, is_repeat, is_one_of_many } = occasion;
        let (problem, best, it) =
            (shared.board.problem(), shared.board.best()?, &shared.parameters);
        let visits = problem.visits.len();
        let is_small = visits <= MOST_VISITS_FOR_BOTH;
        let is_penalised = best.is_complete()
            && shared.suits_penalties()
            && prefers_penalties(visits, best.cost.vehicles)
            && (!is_small || shared.is_plain() || number.is_multiple_of(2))
            && (setbacks < MOST_SETBACKS || number.is_multiple_of(RETRY));
        // Where windows make the fleet tight, only a long run finds its way back from lateness.
        let lax_depth = match shared.was_fleet_hard || setbacks > 0 {
            true => (it.lax_depths[1] * (visits as f64 / VISITS).min(1.0)).max(it.lax_depths[0]),
            false => it.lax_depths[0],
        };
        let is_lax = depth >= lax_depth || is_one_of_many;
        let from = if depth < within_reach(it.hot_depth, visits) {
            COOLEST_START * (1.0 - depth / it.hot_depth)
        } else if is_repeat || (is_small && is_lax && is_penalised) {
            // A few full routes change shape only when they are very hot.
            REHEATS[usize::from(!is_penalised)][number % 2]
        } else {
            0.0
        };
        Some(Self { is_penalised, from, laxity: if is_lax { 1.0 } else { it.strict_laxity } })
    }
}
