//! Routing heuristics. Each takes a prepared [`Instance`] and an [`Effort`], and runs on one thread.

mod anneal;
mod construct;
mod cooling;
mod crossover;
mod effort;
mod elastic;
mod eliminate;
mod exchange;
mod improve;
mod instance;
mod overload;
mod pso;
mod random;
mod recreate;
mod ruin;
mod sa_ils;
mod score;
mod snapshot;
mod state;

pub use anneal::{Annealed, Annealing, anneal};
pub use construct::construct;
pub use effort::Effort;
pub use elastic::{Aim, Elastic, RoutePrices, Stretched, anneal_elastic, prefers_penalties};
pub use eliminate::{Eliminated, Elimination, eliminate};
pub use improve::{Improved, Improving, Operator, improve};
pub use instance::{Instance, Links};
pub use pso::{Flown, Swarm, SwarmParameters, fly};
pub use sa_ils::{Restarted, sa_ils};
