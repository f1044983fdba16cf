//! Proofs of how few vehicles can do.
