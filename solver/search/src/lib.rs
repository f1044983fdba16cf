//! Routing heuristics. Each takes a prepared [`Instance`] and an [`Effort`], and runs on one thread.

mod anneal;
mod compat;
mod construct;
mod cooling;
mod crossover;
mod effort;
mod eliminate;
mod exchange;
mod improve;
mod instance;
mod overload;
mod penalised;
mod pso;
mod random;
mod recreate;
mod route;
mod ruin;
mod sa_ils;
mod score;
mod snapshot;
mod state;
mod support;

pub use anneal::{Annealed, Annealing, anneal};
#[allow(deprecated)]
pub use compat::{Aim, Elastic, RoutePrices, Stretched, anneal_elastic};
pub use construct::construct;
pub use effort::Effort;
pub use eliminate::{Eliminated, Elimination, eliminate};
pub use improve::{Improved, Improving, Operator, improve};
pub use instance::{Instance, Links};
pub use penalised::{
    Goal, MOST_VISITS_FOR_BOTH, Penalised, PenalisedOutcome, PenalisedSolution,
    anneal_with_penalties, prefers_penalties,
};
pub use pso::{Flown, Swarm, SwarmParameters, fly};
pub use route::PenaltyWeights;
pub use sa_ils::{Restarted, faithful_sa_ils, sa_ils};
pub use support::{Method, must_stay_whole};

/// Whether each move is checked against its predicted change. Tests are built without debug assertions.
const IS_CHECKED: bool = cfg!(any(test, debug_assertions));
