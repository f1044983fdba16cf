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
/// Each prize that a plan loses counts as the distance that costs as much.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct DistanceClaim {
    pub at_least: f64,
    pub most_vehicles: Option<usize>,
    pub routes: Routes,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub cuts: Vec<Cut>,
}

/// A row that every plan keeps, with its dual value. `visits` are in rising order.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "snake_case", deny_unknown_fields)]
#[non_exhaustive]
pub enum Cut {
    /// Routes enter the set as often as its load needs vehicles.
    Capacity { visits: Vec<usize>, dual: f64 },
    /// At most one route has two of the three. It forgets the first of a pair when it leaves `memory`.
    SubsetRow { visits: [usize; 3], memory: Vec<usize>, dual: f64 },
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

impl Cut {
    pub(crate) fn visits(&self) -> &[usize] {
        match self {
            Self::Capacity { visits, .. } => visits,
            Self::SubsetRow { visits, .. } => visits,
        }
    }

    pub(crate) fn dual(&self) -> f64 {
        let (Self::Capacity { dual, .. } | Self::SubsetRow { dual, .. }) = self;
        *dual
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
