//! The bound from loads alone.

use syncroute_model::{FleetBound, Problem, Witness, tolerance};

use crate::loads::{Load, fleet, required};
use crate::packing::{MARGIN, fewest_bins, safe_ceil};
use crate::wording::{bound, figure, vehicles};

/// The vehicles needed to carry the loads: at least 1 when a visit must be served, and more than the
/// fleet has when it cannot carry them. Takes O(n log n).
pub fn capacity_bound(problem: &Problem) -> FleetBound {
    if problem.visits.is_empty() {
        return bound("capacity", 0, Witness::new("there are no visits"));
    } else if required(problem).next().is_none() {
        return bound("capacity", 0, Witness::new("every visit is optional"));
    }
    let may_bind = |load: &Load| {
        fleet(problem).any(|vehicle| load.capacity(vehicle).is_finite())
            && required(problem).any(|visit| load.of(visit) > 0.0)
    };
    let others = Load::all(problem).skip(1).filter(may_bind).map(|load| by_load(problem, load));
    let higher = |best: FleetBound, other: FleetBound| {
        if other.vehicles > best.vehicles { other } else { best }
    };
    others.fold(by_load(problem, Load::Demand(0)), higher)
}

fn by_load(problem: &Problem, load: Load) -> FleetBound {
    let mut kinds: Vec<_> = fleet(problem).map(|kind| (load.capacity(kind), kind.count)).collect();
    kinds.sort_by(|a, b| b.0.total_cmp(&a.0));
    let (largest, visits) = (kinds[0].0, &problem.visits);
    if let Some(heavy) =
        visits.iter().position(|it| it.prize.is_none() && load.of(it) > room(largest))
    {
        let (id, amount) = (&visits[heavy].id, load.of(&visits[heavy]).to_string());
        let mut witness = Witness::new(format!(
            "visit {id:?} has {}, and no vehicle has a capacity above {largest}",
            load.in_words(problem, &amount)
        ));
        witness.visits = vec![heavy];
        return bound("capacity", problem.fleet_size() + 1, witness);
    }

    let mut amounts: Vec<_> = required(problem).map(|visit| load.of(visit)).collect();
    let total: f64 = amounts.iter().sum();
    let by_volume = safe_ceil(total / room(largest));
    let by_packing = fewest_bins(&mut amounts, room(largest));
    let is_mixed = kinds.iter().any(|kind| kind.0 < largest);
    let by_kinds = if is_mixed { largest_first(&kinds, total) } else { 0 };
    let count = by_packing.max(by_kinds).max(1);

    let (whole, needs, each) =
        (load.in_words(problem, &figure(total)), vehicles(count), figure(largest));
    let mut witness = Witness::new(if count == 1 {
        "any visit needs a vehicle".into()
    } else if count == by_volume {
        format!("{whole} needs {needs} of capacity {each}")
    } else if count == by_packing {
        format!("{whole} cannot be split to fit fewer than {needs} of capacity {each}")
    } else if count > problem.fleet_size() {
        format!("{whole} is more than the whole fleet carries")
    } else {
        format!("{whole} needs {needs}, even taking the largest first")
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
    room(fleet(problem).map(|vehicle| vehicle.capacity).fold(0.0, f64::max))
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
