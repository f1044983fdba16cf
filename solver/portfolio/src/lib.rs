//! Decides what a routing job tries next. A [`Portfolio`] is a state machine: the time and the
//! outcomes of tasks go in, and tasks come out. It runs none of them, and can be saved.
//!
//! Its enums gain variants and its structs gain fields, as the protocol's do. So match with a
//! wildcard, and build with `..Default::default()`.

mod board;
mod checkpoint;
mod flights;
mod merge;
mod methods;
mod pace;
mod parameters;
mod parts;
mod population;
mod portfolio;
mod route_pool;
mod settings;
mod shared;
mod shares;
mod task;
#[cfg(test)]
mod testing;

pub use board::{Board, DistanceProof, ObjectiveBound};
pub use parameters::Parameters;
pub use portfolio::{Conclusion, Portfolio};
pub use settings::{BoundMethod, ExactModel, Search, Settings, SwarmSettings};
pub use task::{
    BoundOutcome, BoundTask, DualsOutcome, DualsTask, Ended, ExactOutcome, ExactTask, OpenNode,
    Outcome, PricingOutcome, PricingTask, Slot, SubtreeOutcome, SubtreeTask, SwarmTask, Task, Work,
};
