//! The certificate file. Visits are given by their places in the problem's list, from 0.

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};
use syncroute_model::Problem;

pub(crate) const VERSION: u32 = 1;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Certificate {
    pub version: u32,
    /// Tells a certificate for another problem from a damaged one. No proof relies on it.
    pub problem: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub fleet: Option<FleetClaim>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub distance: Option<DistanceClaim>,
}

/// No complete plan has fewer `vehicles`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "by", rename_all = "lowercase", deny_unknown_fields)]
#[non_exhaustive]
pub enum FleetClaim {
    /// The largest vehicles, if fewer, hold less than the demand.
    Capacity { vehicles: usize },
    /// No two of the visits share a route.
    Clique { vehicles: usize, visits: Vec<usize> },
    /// No route collects more than 1 of the dual values, give or take rounding.
    Duals { vehicles: usize, routes: Routes },
}

/// No complete plan, or none with at most `most_vehicles`, is shorter than `at_least`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct DistanceClaim {
    pub at_least: f64,
    pub most_vehicles: Option<usize>,
    pub routes: Routes,
}

/// A dual value for each visit, and the relaxed routes that must be priced with them.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Routes {
    pub duals: Vec<f64>,
    /// By visit: those that an ng-route still remembers there.
    pub neighbours: Vec<Vec<usize>>,
    pub heeds_capacity: bool,
}

impl Certificate {
    /// It claims nothing yet.
    pub fn new(problem: &Problem) -> Self {
        Self { version: VERSION, problem: fingerprint(problem), fleet: None, distance: None }
    }
}

impl FleetClaim {
    pub fn vehicles(&self) -> usize {
        let (Self::Capacity { vehicles }
        | Self::Clique { vehicles, .. }
        | Self::Duals { vehicles, .. }) = self;
        *vehicles
    }
}

/// Of the fleet, the visits, and a sample of the legs.
pub(crate) fn fingerprint(problem: &Problem) -> String {
    let mut hash = Sha256::new();
    let mut take =
        |numbers: &[f64]| numbers.iter().for_each(|it| hash.update((it + 0.0).to_le_bytes()));
    let mut place = problem.vehicles[0].start;
    for visit in &problem.visits {
        take(&[visit.duration, visit.demand, visit.window.open, visit.window.close]);
        take(&[problem.time(place, visit.location), problem.distance(place, visit.location)]);
        place = visit.location;
    }
    for vehicle in &problem.vehicles {
        take(&[vehicle.count as f64, vehicle.capacity, vehicle.shift.open, vehicle.shift.close]);
        take(&[problem.time(vehicle.start, place), problem.time(place, vehicle.end)]);
    }
    hash.finalize()[..12].iter().map(|byte| format!("{byte:02x}")).collect()
}
