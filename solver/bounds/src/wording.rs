//! The pieces that witnesses' sentences are made of.

use syncroute_model::{FleetBound, Problem, Witness};

pub(crate) fn bound(method: &str, vehicles: usize, witness: Witness) -> FleetBound {
    FleetBound { vehicles, method: method.into(), witness }
}

pub(crate) fn figure(value: f64) -> String {
    // Adding zero turns -0 into 0.
    ((value * 100.0).round() / 100.0 + 0.0).to_string()
}

pub(crate) fn vehicles(count: usize) -> String {
    if count == 1 { "1 vehicle".into() } else { format!("{count} vehicles") }
}

/// The ids of the first few of `visits`.
pub(crate) fn names(problem: &Problem, visits: &[usize]) -> String {
    const SHOWN: usize = 8;
    let ids = visits.iter().take(SHOWN).map(|&visit| format!("{:?}", problem.visits[visit].id));
    let shown = ids.collect::<Vec<_>>().join(", ");
    match visits.len().saturating_sub(SHOWN) {
        0 => shown,
        rest => format!("{shown} and {rest} more"),
    }
}

pub(crate) fn between([from, to]: [f64; 2]) -> String {
    format!("between {} and {}", figure(from), figure(to))
}
