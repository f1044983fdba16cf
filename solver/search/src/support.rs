//! What each heuristic does with each feature of a problem.

use syncroute_model::feature::{Feature, Features, Support};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Annealing without penalties, with the first plan, route minimisation, parts and crossovers,
    /// which all fall back on its state.
    General,
    Penalised,
    Swarm,
    SaIls,
}

impl Method {
    pub fn support(self, feature: Feature) -> Support {
        use Support::{Declines, Treats};
        let [general, penalised, swarm, sa_ils] = match feature {
            Feature::Depots
            | Feature::Matrices
            | Feature::Rounding
            | Feature::Thousandths
            | Feature::Windows
            | Feature::Shifts
            | Feature::Capacity
            | Feature::Skills
            | Feature::FleetFirst => [Treats; 4],
            // A giant tour says neither who drives a route nor when, and is cut by distance alone.
            Feature::MixedFleet | Feature::Together | Feature::Gaps | Feature::Preferences => {
                [Treats, Treats, Declines, Treats]
            }
            // It compares all routes, so segments cannot price it.
            Feature::Balance => [Treats, Declines, Declines, Treats],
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
            | Feature::Changes => [Declines; 4],
        };
        match self {
            Self::General => general,
            Self::Penalised => penalised,
            Self::Swarm => swarm,
            Self::SaIls => sa_ils,
        }
    }

    /// The first of these that it must not be given.
    pub fn declines(self, features: Features) -> Option<Feature> {
        features.declined_by(|feature| self.support(feature))
    }

    pub fn takes(self, features: Features) -> bool {
        self.declines(features).is_none()
    }
}
