//! An hhcrsp file as it is written. A required key is an `Option`, so that reading can go on
//! without it. Later versions of the format add rules, so an unknown key is refused.

use serde::Deserialize;

use crate::format::json::Unread;
use crate::limits::{self, Limit};

#[derive(Deserialize)]
pub(super) struct File<'a> {
    pub(super) name: Option<String>,
    #[serde(borrow, rename = "area")]
    _area: Option<Unread<'a>>,
    pub(super) patients: Option<Vec<Patient<'a>>>,
    #[serde(default)]
    pub(super) services: Vec<Service>,
    pub(super) caregivers: Option<Vec<Caregiver>>,
    pub(super) central_offices: Option<Vec<Office<'a>>>,
    pub(super) distances: Option<Unread<'a>>,
}

#[derive(Deserialize)]
pub(super) struct Patient<'a> {
    pub(super) id: Option<String>,
    /// The sets disagree on its axes, and travel does not depend on it.
    #[serde(borrow, rename = "location")]
    _location: Option<Unread<'a>>,
    pub(super) time_window: Option<(f64, Option<f64>)>,
    #[serde(default)]
    pub(super) required_caregivers: Vec<Need>,
    pub(super) synchronization: Option<Synchronization>,
}

#[derive(Deserialize)]
pub(super) struct Need {
    pub(super) service: Option<String>,
    pub(super) duration: Option<f64>,
}

#[derive(Deserialize)]
pub(super) struct Synchronization {
    #[serde(rename = "type")]
    pub(super) kind: Option<Timing>,
    /// The least and the most time from the first start to the second.
    pub(super) distance: Option<(f64, Option<f64>)>,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Timing {
    Simultaneous,
    Sequential,
}

#[derive(Deserialize)]
pub(super) struct Service {
    pub(super) id: Option<String>,
    pub(super) default_duration: Option<f64>,
}

#[derive(Deserialize)]
pub(super) struct Caregiver {
    pub(super) id: Option<String>,
    pub(super) abilities: Option<Vec<String>>,
}

#[derive(Deserialize)]
pub(super) struct Office<'a> {
    pub(super) id: Option<String>,
    #[serde(borrow, rename = "location")]
    _location: Option<Unread<'a>>,
}

pub(super) fn limit(key: &str, _: usize) -> Option<Limit> {
    Some(match key {
        "patients" | "central_offices" => limits::MATRIX_LOCATIONS,
        "required_caregivers" => limits::VISITS,
        "caregivers" => limits::VEHICLE_KINDS,
        "services" | "abilities" => limits::SKILLS,
        _ => return None,
    })
}
