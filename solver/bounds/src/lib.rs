//! Proofs of how few vehicles can do.

mod capacity;
mod packing;
mod wording;

pub use capacity::capacity_bound;
