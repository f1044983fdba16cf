//! A problem's lists, as a reader or a program puts them together.

use std::collections::BTreeSet;

use super::{Break, Gap, Shipment, Vehicle, Visit};
use crate::clock::precise_clock_time;
use crate::violation::figure;
use crate::{Objective, Position, Profile, Rounding, Travel};

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Location {
    pub id: String,
    pub point: Option<[f64; 2]>,
    /// Instead of `point`. If one location has a position, all do.
    pub position: Option<Position>,
}

impl Location {
    pub fn new(id: impl Into<String>, point: Option<[f64; 2]>) -> Self {
        Self { id: id.into(), point, position: None }
    }

    pub fn at(id: impl Into<String>, position: Position) -> Self {
        Self { id: id.into(), point: None, position: Some(position) }
    }
}

/// A problem that has not been validated yet.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct ProblemParts {
    pub name: String,
    pub locations: Vec<Location>,
    pub travel: Travel,
    pub rounding: Rounding,
    pub vehicles: Vec<Vehicle>,
    pub visits: Vec<Visit>,
    /// Groups of visits that start at the same instant on different vehicles. Groups may overlap.
    pub together: Vec<Vec<usize>>,
    pub gaps: Vec<Gap>,
    pub objective: Objective,
    /// Whether times are minutes from midnight, to be shown as times of day.
    pub clock: bool,
    /// The kinds of load. Without names there is one kind.
    pub load_names: Vec<String>,
    pub profiles: Vec<Profile>,
    /// Groups whose served visits are all on one route. Two copies of a vehicle are two routes.
    pub same_vehicle: Vec<Vec<usize>>,
    /// Groups of which no two visits share a route.
    pub different_vehicles: Vec<Vec<usize>>,
    pub shipments: Vec<Shipment>,
}

impl ProblemParts {
    /// At least 1.
    pub fn load_kinds(&self) -> usize {
        self.load_names.len().max(1)
    }

    /// The problem's own travel, and then that of each profile.
    pub fn travels(&self) -> impl Iterator<Item = &Travel> {
        std::iter::once(&self.travel).chain(self.profiles.iter().map(|profile| &profile.travel))
    }

    /// The priorities in use, from the first to `None`.
    pub(crate) fn priorities(&self) -> Vec<Option<u32>> {
        let used: BTreeSet<_> =
            self.visits.iter().map(|visit| (visit.priority.is_none(), visit.priority)).collect();
        used.into_iter().map(|(_, priority)| priority).collect()
    }

    /// Leaves one way to say each thing, so that equal problems are equal in every format.
    pub(super) fn normalise(&mut self) {
        let trim = |amounts: &mut Vec<f64>, default: f64| {
            while amounts.pop_if(|last| *last == default).is_some() {}
        };
        for vehicle in &mut self.vehicles {
            vehicle.breaks.sort_by(Break::order);
            trim(&mut vehicle.more_capacity, f64::INFINITY);
        }
        for visit in &mut self.visits {
            visit.barred.sort_unstable();
            trim(&mut visit.more_demand, 0.0);
            trim(&mut visit.more_collect, 0.0);
        }
        self.shipments.iter_mut().for_each(|shipment| trim(&mut shipment.load, 0.0));
    }

    /// An instant that was worked out, for a message.
    pub(crate) fn found_time(&self, time: f64) -> String {
        if self.clock && time.is_finite() { precise_clock_time(time) } else { figure(time) }
    }

    /// An instant that the problem states, for a message.
    pub(crate) fn stated_time(&self, time: f64) -> String {
        if self.clock { self.found_time(time) } else { time.to_string() }
    }
}
