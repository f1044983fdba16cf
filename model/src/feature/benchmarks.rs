//! Which features the benchmark formats can state.

use super::{Feature, Format, Support};

pub(super) fn support(format: Format, feature: Feature) -> Support {
    use {Feature as F, Format::*};
    let stating: &[Format] = match feature {
        // The objective, the rounding and the capacity are options of every reader.
        F::Rounding | F::Thousandths | F::FleetFirst | F::Balance | F::DurationCost => &[format],
        F::Windows | F::Capacity => &[format],
        F::Shifts => &[Solomon, Vrplib, Cordeau, LiLim],
        F::MixedFleet => &[Vrplib, Cordeau, Hhcrsp],
        F::Depots | F::MaxDuration => &[Vrplib, Cordeau],
        F::Matrices => &[Vrplib, Hhcrsp],
        F::Prizes | F::Barred | F::MaxDistance | F::FixedCosts | F::DistanceCosts => &[Vrplib],
        F::Shipments => &[LiLim],
        F::Skills | F::Together | F::Gaps | F::Lateness | F::DifferentVehicles => &[Hhcrsp],
        F::Preferences | F::SeveralWindows | F::Priorities | F::Loads | F::Collections => &[],
        F::Breaks | F::Overtime | F::MaxVisits | F::OpenRoutes | F::Profiles => &[],
        F::SameVehicle | F::Changes => &[],
    };
    if stating.contains(&format) { Support::Treats } else { Support::Declines }
}
