//! Best-known figures.
