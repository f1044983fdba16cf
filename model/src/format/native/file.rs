//! The native file as it is written, before its ids become indices. These types make the JSON
//! Schema too, so their comments are for its readers. A required key is an `Option` here, so that
//! reading can go on without it.

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::Deserialize;

use super::entries::{VehicleEntry, VisitEntry};
use super::values::{Load, Pairs};
use crate::format::json::Unread;
use crate::{Objective, Rounding, limits};

pub(super) const VERSION: usize = 1;

/// The JSON Schema of the native problem file.
pub fn problem_schema() -> String {
    format!("{:#}\n", schemars::schema_for!(ProblemFile<'_>).as_value())
}

/// Vehicle routing with time windows and synchronised visits.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[schemars(title = "syncroute problem")]
pub(super) struct ProblemFile<'a> {
    /// Where editors find this schema; otherwise ignored.
    #[serde(rename = "$schema")]
    _schema: Option<String>,
    #[schemars(required, extend("const" = VERSION))]
    pub(super) version: Option<f64>,
    /// Shown in results; the file's name by default.
    pub(super) name: Option<String>,
    /// Whether times are minutes from midnight, shown as times of day. A time in quotes implies it.
    pub(super) clock: Option<bool>,
    #[schemars(required, length(max = limits::LOCATIONS.most))]
    pub(super) locations: Option<Vec<LocationEntry>>,
    /// Without it, time and distance are the straight line between x and y.
    #[serde(borrow)]
    pub(super) travel: Option<TravelEntry<'a>>,
    /// Other ways to travel, by name, for the vehicles that have a profile.
    #[serde(borrow, default)]
    #[schemars(with = "BTreeMap<String, TravelEntry<'a>>")]
    pub(super) profiles: Pairs<TravelEntry<'a>>,
    pub(super) rounding: Option<Rounding>,
    #[schemars(required, length(min = 1, max = limits::VEHICLE_KINDS.most))]
    pub(super) vehicles: Option<Vec<VehicleEntry>>,
    #[schemars(required, length(max = limits::VISITS.most))]
    pub(super) visits: Option<Vec<VisitEntry>>,
    /// Groups of visit ids that start at one instant, on different vehicles.
    #[serde(default)]
    #[schemars(inner(length(min = 2, max = limits::GROUP_SIZE.most)))]
    pub(super) together: Vec<Vec<String>>,
    #[serde(default)]
    #[schemars(length(max = limits::GAPS.most))]
    pub(super) gaps: Vec<GapEntry>,
    /// Groups of visit ids, of which all that are served are on one route.
    #[serde(default)]
    #[schemars(inner(length(min = 2)))]
    pub(super) same_vehicle: Vec<Vec<String>>,
    /// Groups of visit ids, of which no two share a route.
    #[serde(default)]
    #[schemars(inner(length(min = 2, max = limits::GROUP_SIZE.most)))]
    pub(super) different_vehicles: Vec<Vec<String>>,
    #[serde(default)]
    #[schemars(length(max = limits::SHIPMENTS.most))]
    pub(super) shipments: Vec<ShipmentEntry>,
    /// Without it, distance alone.
    pub(super) objective: Option<Objective>,
}

/// A place, with x and y or with lat and lon, unless there is a travel matrix.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[schemars(rename = "Location")]
pub(super) struct LocationEntry {
    #[schemars(required, length(min = 1))]
    pub(super) id: Option<String>,
    pub(super) x: Option<f64>,
    pub(super) y: Option<f64>,
    /// Degrees north.
    #[schemars(range(min = -90, max = 90))]
    pub(super) lat: Option<f64>,
    /// Degrees east.
    #[schemars(range(min = -180, max = 180))]
    pub(super) lon: Option<f64>,
}

/// Either matrices or a speed.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[schemars(rename = "Travel")]
pub(super) struct TravelEntry<'a> {
    /// A row for each origin and a column for each destination, in the order of the locations.
    #[serde(borrow)]
    #[schemars(with = "Option<Vec<Vec<f64>>>")]
    pub(super) time: Option<Unread<'a>>,
    /// Without it, distance is time.
    #[serde(borrow)]
    #[schemars(with = "Option<Vec<Vec<f64>>>")]
    pub(super) distance: Option<Unread<'a>>,
    /// In km/h, along great circles between lat and lon. Distance is then km, and time minutes.
    #[schemars(range(min = 1, max = 1000))]
    pub(super) speed: Option<f64>,
}

/// Bounds the time from the start of one visit to the start of another, on any vehicles.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[schemars(rename = "Gap")]
pub(super) struct GapEntry {
    #[schemars(required)]
    pub(super) first: Option<String>,
    #[schemars(required)]
    pub(super) then: Option<String>,
    #[serde(default)]
    pub(super) min: f64,
    /// No limit by default.
    pub(super) max: Option<f64>,
}

/// Two visits on one route in this order, or both left out.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[schemars(rename = "Shipment")]
pub(super) struct ShipmentEntry {
    /// A visit's id.
    #[schemars(required)]
    pub(super) pickup: Option<String>,
    /// A visit's id.
    #[schemars(required)]
    pub(super) delivery: Option<String>,
    /// What is on board between the two.
    pub(super) load: Option<Load>,
}
