//! Problems. One that comes off the wire is validated exactly as one from a file is.

mod from_wire;
mod to_wire;

use prost::Message;
use ring::digest::{SHA256, digest};
use syncroute_model::InvalidProblem;
use syncroute_model::feature::{Feature, Support};

use crate::v1;
pub(crate) use to_wire::outline;

#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum BadProblem {
    #[error("travel.{key}: {entries} entries do not make a square for {locations} locations")]
    MatrixSize { key: &'static str, entries: usize, locations: usize },
    #[error("rounding: there is no rule number {0}")]
    Rounding(i32),
    #[error("positions: there are {positions} for {locations} locations")]
    Positions { positions: usize, locations: usize },
    #[error("speed: give it or travel matrices, not both")]
    SpeedAndMatrices,
    #[error("profiles.{name}: {cause}")]
    Profile { name: String, cause: Box<BadProblem> },
    #[error(transparent)]
    Invalid(#[from] InvalidProblem),
}

/// What these conversions carry, and so what a worker of this build says that it knows.
pub(crate) fn support(feature: Feature) -> Support {
    use Feature as F;
    match feature {
        F::MixedFleet | F::Depots | F::Matrices | F::Rounding => Support::Treats,
        F::Windows | F::Shifts | F::Capacity | F::Skills | F::Together | F::Gaps => Support::Treats,
        F::FleetFirst | F::Preferences | F::Balance => Support::Treats,
        F::Lateness
        | F::SeveralWindows
        | F::Priorities
        | F::Prizes
        | F::Barred
        | F::Loads
        | F::Collections
        | F::Shipments
        | F::Breaks
        | F::MaxDuration
        | F::Overtime
        | F::MaxDistance
        | F::MaxVisits
        | F::OpenRoutes
        | F::FixedCosts
        | F::DistanceCosts
        | F::Profiles
        | F::SameVehicle
        | F::DifferentVehicles
        | F::DurationCost
        | F::Changes
        | F::Thousandths => Support::Treats,
    }
}

/// Names a problem by its content.
pub fn content_hash(problem: &v1::Problem) -> String {
    hexadecimal(digest(&SHA256, &problem.encode_to_vec()).as_ref())
}

pub(crate) fn hexadecimal(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}
