//! The native file as it is written, before its ids become indices.

use std::fmt;

use serde::de::{Error, MapAccess, Visitor};
use serde::{Deserialize, Deserializer};

use crate::format::json::Object;
use crate::validate::whole_fault;
use crate::{Objective, Rounding, Window};

pub(super) const VERSION: usize = 1;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct ProblemFile {
    #[serde(rename = "version", deserialize_with = "version")]
    _version: (),
    pub(super) name: Option<String>,
    pub(super) locations: Vec<Object<LocationEntry>>,
    pub(super) travel: Option<Object<TravelEntry>>,
    pub(super) rounding: Option<Rounding>,
    pub(super) vehicles: Vec<Object<VehicleEntry>>,
    pub(super) visits: Vec<Object<VisitEntry>>,
    #[serde(default)]
    pub(super) together: Vec<Vec<String>>,
    #[serde(default)]
    pub(super) gaps: Vec<Object<GapEntry>>,
    pub(super) objective: Option<Object<Objective>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct LocationEntry {
    pub(super) id: String,
    pub(super) x: Option<f64>,
    pub(super) y: Option<f64>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct TravelEntry {
    pub(super) time: Vec<Vec<f64>>,
    pub(super) distance: Option<Vec<Vec<f64>>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct VehicleEntry {
    pub(super) id: String,
    pub(super) count: Option<Whole>,
    pub(super) start: String,
    pub(super) end: Option<String>,
    pub(super) capacity: Option<f64>,
    #[serde(default, deserialize_with = "window")]
    pub(super) shift: Window,
    #[serde(default)]
    pub(super) skills: Vec<String>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct VisitEntry {
    pub(super) id: String,
    pub(super) location: String,
    #[serde(default)]
    pub(super) duration: f64,
    #[serde(default, deserialize_with = "window")]
    pub(super) window: Window,
    #[serde(default)]
    pub(super) demand: f64,
    #[serde(default)]
    pub(super) skills: Vec<String>,
    #[serde(default, deserialize_with = "pairs")]
    pub(super) preferences: Vec<(String, f64)>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct GapEntry {
    pub(super) first: String,
    pub(super) then: String,
    #[serde(default)]
    pub(super) min: f64,
    pub(super) max: Option<f64>,
}

/// Also reads `3.0`, which is how data frames export whole numbers.
#[derive(Clone, Copy, Deserialize)]
#[serde(try_from = "f64")]
pub(super) struct Whole(pub(super) usize);

impl TryFrom<f64> for Whole {
    type Error = String;

    fn try_from(value: f64) -> Result<Self, String> {
        whole_fault(value).map_or(Ok(Self(value as usize)), Err)
    }
}

fn version<'de, D: Deserializer<'de>>(input: D) -> Result<(), D::Error> {
    match Whole::deserialize(input)?.0 {
        VERSION => Ok(()),
        other => Err(Error::custom(format!("this program reads version {VERSION}, not {other}"))),
    }
}

fn window<'de, D: Deserializer<'de>>(input: D) -> Result<Window, D::Error> {
    match Option::<Vec<Option<f64>>>::deserialize(input)?.as_deref() {
        None => Ok(Window::default()),
        Some(&[Some(open), close]) => Ok(Window::new(open, close.unwrap_or(f64::INFINITY))),
        Some(_) => Err(Error::custom("expected [open, close], where only close may be null")),
    }
}

/// Keeps repeated keys, so that validation can name them.
fn pairs<'de, D: Deserializer<'de>>(input: D) -> Result<Vec<(String, f64)>, D::Error> {
    struct Pairs;

    impl<'de> Visitor<'de> for Pairs {
        type Value = Vec<(String, f64)>;

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("an object of vehicle ids and numbers")
        }

        fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
            std::iter::from_fn(|| map.next_entry().transpose()).collect()
        }
    }

    input.deserialize_map(Pairs)
}
