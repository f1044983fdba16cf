//! Released items under their old names.

use syncroute_model::{Problem, Stop};

/// Deprecated: use [`quick_bound`](crate::quick_bound). It has no such attribute, so that programs
/// of the release that deny warnings still build.
pub fn objective_floor(problem: &Problem) -> f64 {
    crate::quick_bound(problem, &Stop::default())
}
