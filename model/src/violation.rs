//! The ways in which a plan can be wrong.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum ViolationKind {
    /// A visit or vehicle that the problem does not have.
    Unknown,
    Duplicate,
    Unserved,
    /// More routes than there are vehicles of that kind.
    Fleet,
    Capacity,
    Skill,
    Window,
    Shift,
    /// A stated start that the vehicle cannot reach in time.
    Travel,
    Together,
    Gap,
    /// Visits that wait for each other for ever.
    Deadlock,
    /// A visit on a vehicle that may not serve it.
    Barred,
    /// A break that the route needs, and has no time for.
    Break,
    MaxDuration,
    MaxDistance,
    MaxVisits,
    Shipment,
    SameVehicle,
    DifferentVehicles,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Violation {
    pub kind: ViolationKind,
    pub message: String,
    /// The ids of the visits involved.
    pub visits: Vec<String>,
}

/// A time or an amount for a message: short, yet exact enough to show why a limit was passed.
pub(crate) fn figure(value: f64) -> String {
    let text = format!("{value:.7}");
    let short = format!("{value:.3}");
    let hides_excess = short.ends_with(".000") && !text.ends_with(".0000000");
    let text = if hides_excess { text } else { short };
    if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.').into() } else { text }
}
