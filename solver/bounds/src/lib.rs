//! Proofs of how few vehicles can do, and of how low the objective can be.
//!
//! All start from one [`preprocess`], so that soft limits, links, mixed vehicles, non-metric travel
//! and the checker's tolerance are made safe in one place. All that price routes share one labelling.

mod bits;
mod budget;
mod capacity;
mod cheap;
mod clique;
mod columns;
mod compat;
mod energy;
mod goal;
mod grid;
mod labelling;
mod loads;
mod network;
mod objective;
mod packing;
mod partition;
pub mod preprocess;
mod shaving;
mod subsets;
mod support;
mod triples;
mod wording;

pub use capacity::capacity_bound;
pub use cheap::{CheapMethod, CheapSettings, cheap_bounds};
pub use columns::distance::{DualSolution, Improved, PricedPart, improve_duals, price_exactly};
pub use columns::{Cut, LpState, lp_bound};
pub use compat::objective_floor;
pub use energy::{interval_conflict_bound, interval_packing_bound};
pub use goal::{Goal, Sink};
pub use objective::quick_bound;
pub use partition::{
    Finding, OpenNode, PARTITION, PartitionSettings, Partitioned, Subtrees, branch_and_price,
    search_subtrees,
};
pub use shaving::{shaving_bound, tightened_windows};
pub use subsets::subset_bound;
