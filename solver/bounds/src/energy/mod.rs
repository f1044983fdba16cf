//! Energetic reasoning (Erschler, Lopez and Thuriot): within any interval, the vehicles must have
//! time for the work that cannot be moved out of it. Adapted to routing by Afifi, Guibadj and
//! Moukrim.

mod activities;
mod conflicts;
mod intervals;
mod sweep;

pub(crate) use activities::{Activities, Activity};
pub use intervals::{interval_conflict_bound, interval_packing_bound};
pub(crate) use sweep::{Peak, noise, peaks, work};

use syncroute_model::{FleetBound, Witness};

use crate::budget::Budget;
use crate::packing::{fewest_bins, safe_ceil};
use crate::wording::{between, bound, figure, vehicles};

/// The best bound above `known`, if there is one. `known` must itself be proved.
pub(crate) fn energy_bound(
    views: &[Activities],
    mut known: usize,
    enough: usize,
    budget: &mut Budget,
) -> Option<FleetBound> {
    let mut best = None;
    for view in views {
        // More vehicles bring more trips to and from the depot, and so more work.
        while known < enough {
            let activities = view.with_fleet(known);
            let Some(peak) = peaks(&activities, budget).into_iter().max_by(Peak::by_load) else {
                break;
            };
            let (work, length) = (work(&activities, peak.interval), peak.length());
            let needed = safe_ceil(work / length).min(view.visit_count());
            if needed <= known {
                break;
            }
            known = needed;
            let mut witness = Witness::new(format!(
                "{} the work needs {}: {} of service, travel and waiting cannot be moved out",
                between(peak.interval),
                vehicles(needed),
                figure(work),
            ));
            witness.visits = view.trapped_visits(peak.interval);
            witness.interval = Some(peak.interval);
            (witness.needed, witness.per_vehicle) = (Some(work), Some(length));
            best = Some(bound("er", needed, witness));
        }
    }
    best
}

/// Kontoravdis and Bard's bound: each visit's least time, packed into working days. `known` must
/// be proved.
pub(crate) fn travel_time_bound(
    views: &[Activities],
    horizon: [f64; 2],
    known: usize,
) -> FleetBound {
    let day = horizon[1] - horizon[0];
    let packed = views.iter().map(|view| {
        let activities = view.with_fleet(known);
        let mut sizes = sweep::parts(&activities, horizon);
        (fewest_bins(&mut sizes, day).min(view.visit_count()), sizes.iter().sum::<f64>())
    });
    let (count, work) = packed.max_by_key(|packing| packing.0).unwrap_or_default();
    if count <= 1 {
        return bound("bp", 1, Witness::new("any visit needs a vehicle"));
    }
    let mut witness = Witness::new(format!(
        "service, travel and waiting take at least {}, which needs {count} working days of {}",
        figure(work),
        figure(day),
    ));
    witness.interval = Some(horizon);
    (witness.needed, witness.per_vehicle) = (Some(work), Some(day));
    bound("bp", count, witness)
}
