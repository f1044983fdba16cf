//! The bound from demand alone.

use syncroute_model::{FleetBound, Problem, Witness, tolerance};

use crate::packing::{MARGIN, fewest_bins, safe_ceil};
use crate::support::{declined, of_fleet_bounds};
use crate::wording::{bound, figure, vehicles};

/// The vehicles needed to carry the demand: at least 1 when there are visits, and more than the
/// fleet has when it cannot carry them. Takes O(n log n).
pub fn capacity_bound(problem: &Problem) -> FleetBound {
    if problem.visits.is_empty() {
        return bound("capacity", 0, Witness::new("there are no visits"));
    } else if let Some(feature) = declined(problem, of_fleet_bounds) {
        return bound(
            "capacity",
            0,
            Witness::new(format!("no bound on the fleet treats {feature}")),
        );
    }
    let mut kinds: Vec<_> = (problem.vehicles.iter().filter(|kind| kind.count > 0))
        .map(|kind| (kind.capacity, kind.count))
        .collect();
    kinds.sort_by(|a, b| b.0.total_cmp(&a.0));
    let largest = kinds[0].0;
    if let Some(heavy) = problem.visits.iter().position(|visit| visit.demand > room(largest)) {
        let visit = &problem.visits[heavy];
        let mut witness = Witness::new(format!(
            "visit {:?} has a demand of {}, and no vehicle has a capacity above {largest}",
            visit.id, visit.demand
        ));
        witness.visits = vec![heavy];
        return bound("capacity", problem.fleet_size() + 1, witness);
    }

    let mut demands: Vec<_> = problem.visits.iter().map(|visit| visit.demand).collect();
    let total: f64 = demands.iter().sum();
    let by_volume = safe_ceil(total / room(largest));
    let by_packing = fewest_bins(&mut demands, room(largest));
    let is_mixed = kinds.iter().any(|kind| kind.0 < largest);
    let by_kinds = if is_mixed { largest_first(&kinds, total) } else { 0 };
    let count = by_packing.max(by_kinds).max(1);

    let (demand, needs, each) = (figure(total), vehicles(count), figure(largest));
    let mut witness = Witness::new(if count == 1 {
        "any visit needs a vehicle".into()
    } else if count == by_volume {
        format!("a demand of {demand} needs {needs} of capacity {each}")
    } else if count == by_packing {
        format!(
            "the demands, {demand} in all, cannot be split to fit fewer than {needs} of capacity {each}"
        )
    } else if count > problem.fleet_size() {
        format!("a demand of {demand} is more than the whole fleet carries")
    } else {
        format!("a demand of {demand} needs {needs}, even taking the largest first")
    });
    witness.needed = Some(total);
    witness.per_vehicle = largest.is_finite().then_some(largest);
    bound("capacity", count, witness)
}

/// The most that the checker lets a vehicle of this capacity carry.
pub(crate) fn room(capacity: f64) -> f64 {
    (capacity + tolerance(capacity)) * (1.0 + MARGIN)
}

/// The same for the largest vehicle.
pub(crate) fn largest_room(problem: &Problem) -> f64 {
    let fleet = problem.vehicles.iter().filter(|vehicle| vehicle.count > 0);
    room(fleet.map(|vehicle| vehicle.capacity).fold(0.0, f64::max))
}

/// `kinds` holds capacities and counts, largest first.
fn largest_first(kinds: &[(f64, usize)], total: f64) -> usize {
    let (mut left, mut used) = (total, 0);
    for &(capacity, count) in kinds {
        let wanted = safe_ceil(left / room(capacity));
        if wanted <= count {
            return used + wanted;
        }
        left -= room(capacity) * count as f64;
        used += count;
    }
    used + 1
}
