//! Proofs of how few vehicles can do.

mod capacity;
mod objective;
mod packing;
mod wording;

pub use capacity::capacity_bound;
pub use objective::objective_floor;
