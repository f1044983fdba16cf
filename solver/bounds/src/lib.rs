//! Proofs of how few vehicles can do, and of how low the objective can be.
//!
//! Every fleet bound but capacity works on one relaxation of the problem, the `Network`, so that
//! links, mixed vehicles, non-metric travel and the checker's tolerance are made safe in one place.

mod bits;
mod budget;
mod capacity;
mod cheap;
mod clique;
mod columns;
mod energy;
mod goal;
mod grid;
mod network;
mod objective;
mod packing;
mod partition;
mod shaving;
mod subsets;
mod wording;

pub use capacity::capacity_bound;
pub use cheap::{CheapMethod, CheapSettings, cheap_bounds};
pub use columns::{LpState, lp_bound};
pub use energy::{interval_conflict_bound, interval_packing_bound};
pub use goal::{Goal, Sink};
pub use objective::{objective_floor, objective_floor_until};
pub use partition::{Finding, PARTITION, PartitionSettings, Partitioned, branch_and_price};
pub use shaving::{shaving_bound, tightened_windows};
pub use subsets::subset_bound;
