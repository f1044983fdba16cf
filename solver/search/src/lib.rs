//! Routing heuristics.
