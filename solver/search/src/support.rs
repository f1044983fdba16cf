//! What each heuristic does with each feature of a problem.

use syncroute_model::Objective;
use syncroute_model::feature::{Feature, Features, Support};

const MOST_FOR_MAX_LATENESS: usize = 700;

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
            Feature::Barred | Feature::Changes => [Treats, Treats, Declines, Treats],
            // Annealing with penalties takes only complete plans, in which priorities do not matter.
            Feature::Priorities
            | Feature::Prizes
            | Feature::MaxDuration
            | Feature::OpenRoutes
            | Feature::FixedCosts
            | Feature::DistanceCosts => [Treats, Treats, Declines, Declines],
            Feature::Lateness
            | Feature::SeveralWindows
            | Feature::Loads
            | Feature::Collections
            | Feature::Shipments
            | Feature::Breaks
            | Feature::Overtime
            | Feature::MaxDistance
            | Feature::MaxVisits
            | Feature::Profiles
            | Feature::SameVehicle
            | Feature::DifferentVehicles
            | Feature::DurationCost => [Treats, Declines, Declines, Declines],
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
        // Target starts know nothing of a crew that stays out, or of a route that must leave late.
        let is_linked = features.contains(Feature::Together) || features.contains(Feature::Gaps);
        let clashes = |it: &Feature| self == Self::Penalised && is_linked && features.contains(*it);
        (features.declined_by(|feature| self.support(feature)))
            .or_else(|| [Feature::Prizes, Feature::MaxDuration].into_iter().find(clashes))
    }

    pub fn takes(self, features: Features) -> bool {
        self.declines(features).is_none()
    }
}

/// Whether the objective compares all routes, so that a part of a plan with so many visits should
/// not be priced alone. In a large plan, a part's largest lateness stands in for the whole's.
pub fn must_stay_whole(objective: &Objective, visits: usize) -> bool {
    objective.balance > 0.0 || (objective.max_lateness > 0.0 && visits <= MOST_FOR_MAX_LATENESS)
}
