//! What each family of bounds does with each feature.

use syncroute_model::Problem;
use syncroute_model::feature::{Feature as F, Support};

/// The first feature of `problem` that a method with this `support` must not be given.
pub(crate) fn declined(problem: &Problem, support: fn(F) -> Support) -> Option<F> {
    problem.features().declined_by(support)
}

/// Whether [`relaxation`](crate::preprocess::relaxation) takes the feature out of a problem. The
/// fleet bounds, the quick bound and column generation decline nothing, so each of them must itself
/// treat or relax all that stays.
pub(crate) fn is_left_to_the_relaxation(feature: F) -> bool {
    match feature {
        // It widens windows and shifts, and takes the least travel.
        F::Lateness | F::Overtime | F::Profiles => true,
        // It keeps the tightest.
        F::Loads | F::Collections | F::MaxVisits => true,
        // It drops them. The fleet bounds take the last two up again.
        F::SeveralWindows | F::Breaks | F::MaxDuration | F::MaxDistance | F::SameVehicle => true,
        F::DifferentVehicles | F::Shipments => true,
        // One vehicle that can do what any can stands for all.
        F::MixedFleet | F::Depots | F::Shifts | F::Skills | F::Barred | F::OpenRoutes => false,
        F::Matrices | F::Rounding | F::Thousandths | F::Windows | F::Capacity => false,
        F::Together | F::Gaps => false,
        // A fleet need not serve an optional visit, and a dual value counts only up to its prize.
        F::Prizes => false,
        // Each term is bounded by itself, some of them by 0.
        F::FleetFirst | F::Preferences | F::Balance | F::FixedCosts | F::DistanceCosts => false,
        F::DurationCost | F::Changes => false,
        // Bounds are about complete plans.
        F::Priorities => false,
    }
}

pub(crate) fn of_branch_and_price(feature: F) -> Support {
    match feature {
        F::MixedFleet | F::Depots | F::Shifts | F::Skills | F::Barred | F::OpenRoutes => {
            Support::Treats
        }
        F::Matrices | F::Rounding | F::Thousandths | F::Windows | F::Capacity => Support::Treats,
        F::Together | F::Gaps | F::FleetFirst | F::Preferences | F::Priorities => Support::Treats,
        F::FixedCosts | F::DistanceCosts | F::Changes => Support::Treats,
        // Balance counts at its quick bound, and the other at 0.
        F::Balance | F::DurationCost => Support::Relaxes,
        // Its routes are those of the relaxation, and the checker judges its plans.
        F::Lateness | F::Overtime | F::Profiles | F::Loads | F::Collections | F::MaxVisits => {
            Support::Relaxes
        }
        F::SeveralWindows | F::Breaks | F::MaxDuration | F::MaxDistance => Support::Relaxes,
        F::SameVehicle | F::DifferentVehicles | F::Shipments => Support::Relaxes,
        F::Prizes => Support::Declines,
    }
}
