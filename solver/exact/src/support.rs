//! What the models do with each feature.

use syncroute_model::Problem;
use syncroute_model::feature::{Feature, Support};

use crate::{Declined, Model};

impl Model {
    /// The three models share their network, and so what they can express.
    fn support(self, feature: Feature) -> Support {
        match feature {
            Feature::MixedFleet | Feature::Depots | Feature::Shifts | Feature::Skills => {
                Support::Treats
            }
            Feature::Matrices | Feature::Rounding | Feature::Windows | Feature::Capacity => {
                Support::Treats
            }
            Feature::Together | Feature::Gaps => Support::Treats,
            Feature::FleetFirst | Feature::Preferences | Feature::Balance => Support::Treats,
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

    pub(crate) fn accept(self, problem: &Problem) -> Result<(), Declined> {
        let declined = problem.features().declined_by(|feature| self.support(feature));
        declined.map_or(Ok(()), |feature| Err(Declined(format!("it cannot treat {feature}"))))
    }
}

/// Set covering chooses among routes that the checker has priced one by one.
pub(crate) fn of_covering(feature: Feature) -> Support {
    match feature {
        Feature::Matrices | Feature::Rounding | Feature::Windows | Feature::Capacity => {
            Support::Treats
        }
        Feature::MixedFleet | Feature::Depots | Feature::Shifts | Feature::Skills => {
            Support::Treats
        }
        Feature::FleetFirst | Feature::Preferences => Support::Treats,
        Feature::Together | Feature::Gaps | Feature::Balance => Support::Relaxes,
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
