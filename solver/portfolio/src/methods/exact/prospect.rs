//! Which models may prove a plan optimal, and so are worth some of the search's time.

use syncroute_model::feature::Feature as F;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Prospect {
    None,
    Partition,
    AnyModel,
}

pub(super) fn prospect(feature: F) -> Prospect {
    match feature {
        F::MixedFleet | F::Depots | F::Shifts | F::Skills | F::Barred | F::OpenRoutes => {
            Prospect::AnyModel
        }
        F::Matrices | F::Rounding | F::Thousandths | F::Windows | F::Capacity => Prospect::AnyModel,
        F::Together | F::Gaps | F::FleetFirst | F::Preferences | F::Balance => Prospect::AnyModel,
        F::Priorities => Prospect::AnyModel,
        // Only branch and price treats these.
        F::FixedCosts | F::DistanceCosts | F::Changes => Prospect::Partition,
        // The best plan without these often keeps them. If not, the tree soon ends with a gap.
        F::Loads | F::Collections | F::MaxVisits | F::MaxDistance | F::MaxDuration => {
            Prospect::Partition
        }
        F::SeveralWindows | F::Breaks | F::Overtime | F::Profiles => Prospect::Partition,
        F::SameVehicle | F::DifferentVehicles => Prospect::Partition,
        // Without these it is another problem altogether.
        F::Lateness | F::DurationCost | F::Shipments | F::Prizes => Prospect::None,
    }
}
