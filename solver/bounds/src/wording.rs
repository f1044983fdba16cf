//! The pieces that witnesses' sentences are made of.

use syncroute_model::{FleetBound, Witness};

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
