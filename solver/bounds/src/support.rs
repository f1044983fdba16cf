//! What each family of bounds does with each feature.

use syncroute_model::Problem;
use syncroute_model::feature::{Feature, Support};

/// The first feature of `problem` that a method with this `support` must not be given.
pub(crate) fn declined(problem: &Problem, support: fn(Feature) -> Support) -> Option<Feature> {
    problem.features().declined_by(support)
}

/// Every bound on the fleet. The objective has no bearing on them.
pub(crate) fn of_fleet_bounds(feature: Feature) -> Support {
    match feature {
        Feature::Windows | Feature::Capacity => Support::Treats,
        Feature::FleetFirst | Feature::Preferences | Feature::Balance => Support::Treats,
        // The network has one vehicle that can do what any can.
        Feature::MixedFleet | Feature::Depots | Feature::Shifts | Feature::Skills => {
            Support::Relaxes
        }
        // Its delays are those of the quickest detours.
        Feature::Matrices | Feature::Rounding => Support::Relaxes,
        Feature::Together | Feature::Gaps => Support::Relaxes,
        Feature::Lateness
        | Feature::SeveralWindows
        | Feature::Priorities
        | Feature::Prizes
        | Feature::Barred
        | Feature::Loads
        | Feature::Collections
        | Feature::Shipments
        | Feature::Breaks
        | Feature::MaxDuration
        | Feature::Overtime
        | Feature::MaxDistance
        | Feature::MaxVisits
        | Feature::OpenRoutes
        | Feature::FixedCosts
        | Feature::DistanceCosts
        | Feature::Profiles
        | Feature::SameVehicle
        | Feature::DifferentVehicles
        | Feature::DurationCost
        | Feature::Changes
        | Feature::Thousandths => Support::Declines,
    }
}

/// Each term of the objective is bounded by itself, and a visit looks no further than its legs.
pub(crate) fn of_the_quick_bound(feature: Feature) -> Support {
    match feature {
        Feature::Matrices | Feature::Rounding => Support::Treats,
        Feature::MixedFleet | Feature::Depots | Feature::Shifts | Feature::Skills => {
            Support::Relaxes
        }
        Feature::Windows | Feature::Capacity | Feature::Together | Feature::Gaps => {
            Support::Relaxes
        }
        Feature::FleetFirst | Feature::Preferences | Feature::Balance => Support::Relaxes,
        Feature::Lateness
        | Feature::SeveralWindows
        | Feature::Priorities
        | Feature::Prizes
        | Feature::Barred
        | Feature::Loads
        | Feature::Collections
        | Feature::Shipments
        | Feature::Breaks
        | Feature::MaxDuration
        | Feature::Overtime
        | Feature::MaxDistance
        | Feature::MaxVisits
        | Feature::OpenRoutes
        | Feature::FixedCosts
        | Feature::DistanceCosts
        | Feature::Profiles
        | Feature::SameVehicle
        | Feature::DifferentVehicles
        | Feature::DurationCost
        | Feature::Changes
        | Feature::Thousandths => Support::Declines,
    }
}

/// The bound on distance by column generation.
pub(crate) fn of_columns(feature: Feature) -> Support {
    match feature {
        Feature::Matrices | Feature::Rounding | Feature::Windows | Feature::Capacity => {
            Support::Treats
        }
        Feature::FleetFirst => Support::Treats,
        // One vehicle stands for all, and each route is priced by itself.
        Feature::MixedFleet | Feature::Depots | Feature::Shifts | Feature::Skills => {
            Support::Relaxes
        }
        Feature::Together | Feature::Gaps => Support::Relaxes,
        // These count at their quick bounds.
        Feature::Preferences | Feature::Balance => Support::Relaxes,
        Feature::Lateness
        | Feature::SeveralWindows
        | Feature::Priorities
        | Feature::Prizes
        | Feature::Barred
        | Feature::Loads
        | Feature::Collections
        | Feature::Shipments
        | Feature::Breaks
        | Feature::MaxDuration
        | Feature::Overtime
        | Feature::MaxDistance
        | Feature::MaxVisits
        | Feature::OpenRoutes
        | Feature::FixedCosts
        | Feature::DistanceCosts
        | Feature::Profiles
        | Feature::SameVehicle
        | Feature::DifferentVehicles
        | Feature::DurationCost
        | Feature::Changes
        | Feature::Thousandths => Support::Declines,
    }
}

pub(crate) fn of_branch_and_price(feature: Feature) -> Support {
    match feature {
        Feature::MixedFleet | Feature::Depots | Feature::Shifts | Feature::Skills => {
            Support::Treats
        }
        Feature::Matrices | Feature::Rounding | Feature::Windows | Feature::Capacity => {
            Support::Treats
        }
        Feature::Together | Feature::Gaps | Feature::FleetFirst | Feature::Preferences => {
            Support::Treats
        }
        // It counts at its quick bound.
        Feature::Balance => Support::Relaxes,
        Feature::Lateness
        | Feature::SeveralWindows
        | Feature::Priorities
        | Feature::Prizes
        | Feature::Barred
        | Feature::Loads
        | Feature::Collections
        | Feature::Shipments
        | Feature::Breaks
        | Feature::MaxDuration
        | Feature::Overtime
        | Feature::MaxDistance
        | Feature::MaxVisits
        | Feature::OpenRoutes
        | Feature::FixedCosts
        | Feature::DistanceCosts
        | Feature::Profiles
        | Feature::SameVehicle
        | Feature::DifferentVehicles
        | Feature::DurationCost
        | Feature::Changes
        | Feature::Thousandths => Support::Declines,
    }
}
