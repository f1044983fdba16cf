//! A second check with no tolerance, for plans that claim a record.

use syncroute_model::feature::{Feature, Support};
use syncroute_model::{Plan, Problem, Route};

use super::ticks::Clock;

fn support(feature: Feature) -> Support {
    use Feature as F;
    match feature {
        // The earliest starts do not decide these.
        F::Breaks | F::SeveralWindows => Support::Declines,
        F::MixedFleet | F::Depots | F::Matrices | F::Rounding | F::Thousandths => Support::Treats,
        F::Windows | F::Lateness | F::Shifts | F::Overtime | F::Together | F::Gaps => {
            Support::Treats
        }
        F::Capacity | F::Loads | F::Collections | F::Shipments | F::Prizes => Support::Treats,
        F::MaxDuration | F::MaxDistance | F::OpenRoutes | F::Profiles => Support::Treats,
        // The checker has no tolerance for these, and a cost is no limit.
        F::Skills | F::Barred | F::MaxVisits | F::SameVehicle | F::DifferentVehicles => {
            Support::Relaxes
        }
        F::FleetFirst | F::Preferences | F::Balance | F::Priorities => Support::Relaxes,
        F::FixedCosts | F::DistanceCosts | F::DurationCost | F::Changes => Support::Relaxes,
    }
}

/// Names the first limit that `plan`, which the checker has accepted, passes by any amount.
pub(super) fn check(problem: &Problem, plan: &Plan) -> Result<(), String> {
    if let Some(feature) = problem.features().declined_by(support) {
        return Err(format!("a plan with {feature} cannot be confirmed"));
    }
    let clock = Clock::new(problem);
    let starts = clock.earliest_starts(plan)?;
    for (route, number) in plan.routes.iter().zip(1..) {
        let vehicle = &problem.vehicles[route.vehicle];
        let mut back = 0.0;
        for &index in &route.visits {
            let visit = &problem.visits[index];
            let late = clock.excess(starts[index], visit.latest_start());
            if late > 0.0 {
                return Err(format!("visit {:?} starts {late:.1e} after its window", visit.id));
            }
            back = starts[index] + clock.way_home(vehicle, visit);
        }
        let late = clock.excess(back, vehicle.latest_return());
        let far = clock.excess(clock.distance(route), vehicle.max_distance);
        let over = (0..problem.load_kinds())
            .map(|kind| heaviest(problem, route, kind) - vehicle.capacity_of(kind))
            .fold(0.0, f64::max);
        if late > 0.0 {
            return Err(format!("route {number} is back {late:.1e} after its shift"));
        } else if far > 0.0 {
            return Err(format!("route {number} is {far:.1e} longer than its limit"));
        } else if over > 0.0 {
            return Err(format!("route {number} carries {over:.1e} over its capacity"));
        }
    }
    Ok(())
}

/// The most of one kind of load that is on board along `route`.
fn heaviest(problem: &Problem, route: &Route, kind: usize) -> f64 {
    let mut shipped = vec![0.0; problem.visits.len()];
    for shipment in &problem.shipments {
        shipped[shipment.pickup] = shipment.load_of(kind);
        shipped[shipment.delivery] = -shipment.load_of(kind);
    }
    let visits = || route.visits.iter().map(|&index| (&problem.visits[index], shipped[index]));
    let mut load: f64 = visits().map(|(visit, _)| visit.demand_of(kind)).sum();
    visits().fold(load, |most, (visit, shipped)| {
        load += visit.collect_of(kind) + shipped - visit.demand_of(kind);
        most.max(load)
    })
}
