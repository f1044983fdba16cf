//! The native file as it is written, before its ids become indices. These types make the JSON
//! Schema too, so their comments are for its readers. A required key is an `Option` here, so that
//! reading can go on without it.

use std::collections::BTreeMap;
use std::fmt;

use schemars::JsonSchema;
use serde::de::{MapAccess, Visitor};
use serde::{Deserialize, Deserializer};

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
    /// The most demand on one route; no limit by default.
    #[schemars(range(min = 0))]
    pub(super) capacity: Option<f64>,
    /// The earliest departure and the latest return, which may be null.
    pub(super) shift: Option<Span>,
    #[serde(default)]
    pub(super) skills: Vec<String>,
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
    #[serde(default)]
    #[schemars(range(min = 0))]
    pub(super) demand: f64,
    /// The vehicle must have them all.
    #[serde(default)]
    pub(super) skills: Vec<String>,
    /// A cost by vehicle id; lower is better, and the rest cost 0.
    #[serde(default)]
    #[schemars(with = "BTreeMap<String, f64>")]
    pub(super) preferences: Pairs,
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

pub(super) type Span = (Time, Option<Time>);

/// A number, or a time of day such as "8:30" or "2:15 PM".
#[derive(Deserialize, JsonSchema)]
#[serde(untagged)]
pub(super) enum Time {
    Number(f64),
    OfDay(String),
}

/// An object that keeps repeated keys, so that validation can name them.
#[derive(Default)]
pub(super) struct Pairs(pub(super) Vec<(String, f64)>);

impl<'de> Deserialize<'de> for Pairs {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        input.deserialize_map(Self::default())
    }
}

impl<'de> Visitor<'de> for Pairs {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object of vehicle ids and numbers")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self, A::Error> {
        std::iter::from_fn(|| map.next_entry().transpose()).collect::<Result<_, _>>().map(Self)
    }
}
