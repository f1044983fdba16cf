//! What the models do with each feature.

use std::borrow::Cow;

use syncroute_bounds::preprocess::relaxation;
use syncroute_model::feature::{Feature as F, Support};
use syncroute_model::{Objective, Problem};

use crate::Declined;

/// The three models share their network, and so what they can express.
fn of_models(feature: F) -> Support {
    match feature {
        F::MixedFleet | F::Depots | F::Shifts | F::Skills | F::Barred | F::OpenRoutes => {
            Support::Treats
        }
        F::Matrices | F::Rounding | F::Thousandths | F::Windows | F::Capacity => Support::Treats,
        F::Together | F::Gaps | F::FleetFirst | F::Preferences | F::Balance => Support::Treats,
        // Their plans are complete.
        F::Priorities => Support::Treats,
        F::Lateness | F::Overtime | F::Profiles | F::Loads | F::Collections | F::MaxVisits => {
            Support::Relaxes
        }
        F::SeveralWindows | F::Breaks | F::MaxDuration | F::MaxDistance => Support::Relaxes,
        F::SameVehicle | F::DifferentVehicles | F::Shipments => Support::Relaxes,
        F::FixedCosts | F::DistanceCosts | F::DurationCost | F::Changes => Support::Relaxes,
        F::Prizes => Support::Declines,
    }
}

/// Declines what a model would not treat exactly.
pub(crate) fn accept_as_it_is(problem: &Problem) -> Result<(), Declined> {
    let other = problem.features().iter().find(|&feature| of_models(feature) != Support::Treats);
    other.map_or(Ok(()), |feature| Err(cannot_treat(feature)))
}

/// The problem that a model is made of. Every complete plan is one of that too, at no higher cost.
pub(crate) fn modelled(problem: &Problem) -> Result<Cow<'_, Problem>, Declined> {
    if let Some(feature) = problem.features().declined_by(of_models) {
        return Err(cannot_treat(feature));
    } else if accept_as_it_is(problem).is_ok() {
        return Ok(Cow::Borrowed(problem));
    }
    let mut parts = relaxation(problem).into_owned().into_parts();
    let fleet = parts.vehicles.iter().filter(|vehicle| vehicle.count > 0);
    let rate = fleet.map(|vehicle| vehicle.distance_cost).fold(f64::MAX, f64::min);
    parts.vehicles.iter_mut().for_each(|it| (it.fixed_cost, it.distance_cost) = (0.0, 1.0));
    let Objective { fleet_first, distance, preference, balance, .. } = parts.objective;
    parts.objective = Objective::new(fleet_first, rate * distance, preference, balance);
    Problem::new(parts).map(Cow::Owned).map_err(|fault| Declined(fault.to_string()))
}

fn cannot_treat(feature: F) -> Declined {
    Declined(format!("it cannot treat {feature}"))
}

/// Set covering chooses among routes one by one, and the checker judges what it puts together.
pub(crate) fn of_covering(feature: F) -> Support {
    match feature {
        F::Matrices | F::Rounding | F::Thousandths | F::Windows | F::Capacity => Support::Treats,
        F::MixedFleet | F::Depots | F::Shifts | F::Skills | F::Barred | F::OpenRoutes => {
            Support::Treats
        }
        F::FleetFirst | F::Preferences | F::Priorities => Support::Treats,
        F::FixedCosts | F::DistanceCosts | F::Profiles => Support::Treats,
        F::Together | F::Gaps | F::Balance | F::Changes => Support::Relaxes,
        // A route mostly still keeps these when a visit is taken out of it.
        F::Loads | F::Collections | F::MaxVisits | F::MaxDistance | F::MaxDuration => {
            Support::Relaxes
        }
        F::SeveralWindows | F::Breaks | F::DifferentVehicles => Support::Relaxes,
        // It prices no time, serves every visit, and takes single visits out of routes.
        F::Lateness | F::Overtime | F::DurationCost | F::Prizes => Support::Declines,
        F::SameVehicle | F::Shipments => Support::Declines,
    }
}
