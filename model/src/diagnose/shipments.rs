//! Why no one vehicle can both pick a shipment up and deliver it.

use super::legs::{Leg, Legs, Measure};
use super::reach::{Reach, can_carry, is_equipped};
use super::{load_words, names};
use crate::{Problem, Shipment, Vehicle, Window};

/// Gives a cause to both visits of each shipment that cannot be served, though each could by itself.
pub(super) fn mark(reach: &mut Reach<'_>, causes: &mut [Option<String>]) {
    let problem = reach.problem;
    for shipment in &problem.shipments {
        let ends = [shipment.pickup, shipment.delivery];
        if ends.iter().any(|&visit| causes[visit].is_some()) {
            continue;
        }
        let found = obstacle(reach, shipment, Legs::Direct)
            .and_then(|_| obstacle(reach, shipment, Legs::Quickest));
        if let Some(cause) = found {
            let [from, to] = ends.map(|visit| names(problem, &[visit]));
            let cause = format!("no vehicle can take the shipment from {from} to {to}: {cause}");
            ends.iter().for_each(|&visit| causes[visit] = Some(cause.clone()));
        }
    }
}

/// The most that is on board for the shipment's two visits alone.
fn peak(problem: &Problem, shipment: &Shipment, kind: usize) -> f64 {
    let [from, to] = [shipment.pickup, shipment.delivery].map(|visit| &problem.visits[visit]);
    let between = from.collect_of(kind) + shipment.load_of(kind) + to.demand_of(kind);
    let at_ends =
        [from.demand_of(kind) + to.demand_of(kind), from.collect_of(kind) + to.collect_of(kind)];
    at_ends.into_iter().fold(between, f64::max)
}

fn obstacle(reach: &mut Reach<'_>, shipment: &Shipment, legs: Legs) -> Option<String> {
    let (problem, ends) = (reach.problem, [shipment.pickup, shipment.delivery]);
    let takes_both = |&(kind, vehicle): &(usize, &Vehicle)| {
        vehicle.max_visits != Some(1) && ends.iter().all(|&visit| is_equipped(problem, kind, visit))
    };
    let allowed = || problem.vehicles.iter().enumerate().filter(takes_both).map(|it| it.1);
    let kinds = || 0..problem.load_kinds();
    let mut delay = None;
    for vehicle in allowed() {
        if kinds().all(|kind| can_carry(vehicle, kind, peak(problem, shipment, kind))) {
            let cause = lateness(reach, ends, vehicle, legs)
                .or_else(|| Some(reach.excess(ends, vehicle, legs)?.describe(vehicle)))?;
            delay.get_or_insert(cause);
        }
    }
    let overload = |kind| {
        let load = peak(problem, shipment, kind);
        let largest =
            allowed().max_by(|a, b| a.capacity_of(kind).total_cmp(&b.capacity_of(kind)))?;
        (!can_carry(largest, kind, load)).then(|| {
            let (load, most) = (load_words(problem, kind, load), largest.capacity_of(kind));
            format!("its load {load} is above the capacity of all that may serve it; the largest is {most}")
        })
    };
    let otherwise = match allowed().next() {
        Some(_) => "none has room for all its kinds of load",
        None => "skills, bars, capacities or max_visits keep each from one of the two visits",
    };
    Some(delay.or_else(|| kinds().find_map(overload)).unwrap_or_else(|| otherwise.into()))
}

fn lateness(
    reach: &mut Reach<'_>,
    ends: [usize; 2],
    vehicle: &Vehicle,
    legs: Legs,
) -> Option<String> {
    let (problem, id) = (reach.problem, &vehicle.id);
    let [first, last] = ends.map(|visit| reach.starts(visit, vehicle, legs));
    if reach.is_empty(first) || reach.is_empty(last) {
        return Some(format!(
            "none can be at both in time; {id:?}, for one, cannot reach one of them"
        ));
    }
    let pickup = &problem.visits[ends[0]];
    let way =
        reach.travels.least(vehicle, Leg::From(pickup.location), ends[1], Measure::Time, legs);
    let arrival = first.open + pickup.duration + way;
    reach.is_empty(Window::new(arrival, last.close)).then(|| {
        let [arrival, close] =
            [arrival, last.close].map(|it| problem.found_time((it * 1e3).round() / 1e3));
        format!("{id:?} cannot deliver it before {arrival}, and would have to by {close}")
    })
}
