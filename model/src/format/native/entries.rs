//! The native file's vehicles and visits as they are written. The comments go into the schema.

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::Deserialize;

use super::values::{Load, Pairs, Span};
use crate::limits;

fn zero() -> Option<f64> {
    Some(0.0)
}

/// One or more identical vehicles.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[schemars(rename = "Vehicle")]
pub(super) struct VehicleEntry {
    #[schemars(required, length(min = 1))]
    pub(super) id: Option<String>,
    /// 1 by default.
    #[schemars(with = "Option<u32>", range(max = limits::VEHICLES.most))]
    pub(super) count: Option<f64>,
    /// A location's id.
    #[schemars(required)]
    pub(super) start: Option<String>,
    /// A location's id; the start by default.
    pub(super) end: Option<String>,
    /// The most on board at once; no limit by default. By name, null is no limit, and there is no
    /// room for a name that is not listed.
    pub(super) capacity: Option<Load>,
    /// The earliest departure and the latest return, which may be null.
    pub(super) shift: Option<Span>,
    /// A split shift, in place of shift. The vehicle is off duty between them.
    #[schemars(length(min = 1))]
    pub(super) shifts: Option<Vec<Span>>,
    #[serde(default)]
    pub(super) skills: Vec<String>,
    #[serde(default)]
    #[schemars(length(max = limits::VEHICLE_BREAKS.most))]
    pub(super) breaks: Vec<BreakEntry>,
    /// From leaving to returning, with waiting and breaks; no limit by default.
    #[schemars(range(min = 0))]
    pub(super) max_duration: Option<f64>,
    /// How long after its shift it may return; null for no limit.
    #[serde(default = "zero")]
    #[schemars(range(min = 0))]
    pub(super) max_overtime: Option<f64>,
    /// For one route; no limit by default.
    #[schemars(range(min = 0))]
    pub(super) max_distance: Option<f64>,
    /// For one route; no limit by default.
    #[schemars(with = "Option<u32>")]
    pub(super) max_visits: Option<f64>,
    /// Whether the way to the first visit takes no time and costs nothing.
    #[serde(default)]
    pub(super) open_start: bool,
    /// Whether the way from the last visit takes no time and costs nothing.
    #[serde(default)]
    pub(super) open_end: bool,
    /// Added to the objective for each route.
    #[serde(default)]
    #[schemars(range(min = 0))]
    pub(super) fixed_cost: f64,
    /// A factor on its distance in the objective; 1 by default.
    #[schemars(range(min = 0))]
    pub(super) distance_cost: Option<f64>,
    /// A key of profiles. Without it, the vehicle uses travel.
    pub(super) profile: Option<String>,
}

/// A stop that one vehicle must make.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[schemars(rename = "Visit")]
pub(super) struct VisitEntry {
    #[schemars(required, length(min = 1))]
    pub(super) id: Option<String>,
    /// A location's id.
    #[schemars(required)]
    pub(super) location: Option<String>,
    #[serde(default)]
    #[schemars(range(min = 0))]
    pub(super) duration: f64,
    /// The earliest start and the latest, which may be null.
    pub(super) window: Option<Span>,
    /// Several that do not overlap, in place of window.
    #[schemars(length(min = 1, max = limits::VISIT_WINDOWS.most))]
    pub(super) windows: Option<Vec<Span>>,
    /// How long after its last window it may still start. Null is no limit, and needs a weight on
    /// lateness or max_lateness.
    #[serde(default = "zero")]
    #[schemars(range(min = 0))]
    pub(super) max_late: Option<f64>,
    /// When not all visits fit, one of priority 1 is kept before any number of priority 2, and so
    /// on. Without one, a visit comes last.
    #[schemars(with = "Option<u32>", range(min = 1))]
    pub(super) priority: Option<f64>,
    /// Makes the visit optional. Leaving it out adds this to the objective.
    #[schemars(range(min = 0))]
    pub(super) prize: Option<f64>,
    /// On board from the route's start, and unloaded here.
    pub(super) demand: Option<Load>,
    /// Loaded here, and on board to the route's end.
    pub(super) collect: Option<Load>,
    /// The vehicle must have them all.
    #[serde(default)]
    pub(super) skills: Vec<String>,
    /// A cost by vehicle id; lower is better, and the rest cost 0.
    #[serde(default)]
    #[schemars(with = "BTreeMap<String, f64>")]
    pub(super) preferences: Pairs<f64>,
    /// The ids of vehicles that may not serve it.
    #[serde(default)]
    pub(super) barred: Vec<String>,
    /// A vehicle's id. Serving the visit by another is one of the objective's changes.
    pub(super) planned_vehicle: Option<String>,
}

/// A rest that is taken whole, at a stop or a base. A route that ends by the time that its window
/// opens, or leaves once it has closed, does not need it.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[schemars(rename = "Break")]
pub(super) struct BreakEntry {
    #[schemars(required, range(min = 0))]
    pub(super) duration: Option<f64>,
    /// The earliest start and the latest, which may be null.
    #[schemars(required)]
    pub(super) window: Option<Span>,
    /// Whether a route that would leave during it needs it too, as between two shifts.
    #[serde(default)]
    pub(super) off_duty: bool,
}
