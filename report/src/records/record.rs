//! One best-known figure, and a plan's gap to it.

use std::ops::RangeInclusive;

use serde::Serialize;
use syncroute_model::{Objective, Rounding};

use super::Key;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Instance {
    pub(crate) name: String,
    pub(crate) set: String,
    pub(crate) class: String,
    /// The number of visits.
    pub(crate) size: usize,
}

/// A number that is known to so many decimals.
#[derive(Clone, Copy, Debug)]
pub(super) struct Figure {
    pub(super) value: f64,
    pub(super) decimals: i32,
}

impl Figure {
    /// How far `value` is above this figure, once rounded as this figure was.
    fn excess_of(self, value: f64) -> f64 {
        let steps = 10_f64.powi(self.decimals);
        ((value * steps).round() - (self.value * steps).round()) / steps
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Record {
    pub(crate) instance: Instance,
    pub(super) fingerprint: String,
    /// The sizes of fleet for which the figure holds.
    pub(super) fleet: RangeInclusive<usize>,
    pub(super) rounding: Rounding,
    pub(crate) objective: Objective,
    /// Given when the objective counts vehicles first.
    pub(crate) vehicles: Option<usize>,
    pub(super) best: Figure,
    /// What a new record must beat as well, where that is not `best`.
    pub(super) published: Option<Figure>,
    /// Empty when the figures are in the problem's own units.
    pub(crate) unit: String,
    /// How many of the problem's units make one `unit`.
    pub(super) per_unit: f64,
    pub(crate) proved: bool,
    pub(crate) source: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub(crate) struct Gap {
    /// The plan's objective, in the record's unit.
    pub(crate) value: f64,
    pub(crate) extra_vehicles: Option<i64>,
    /// `None` with another number of vehicles than the record's, and above a record of 0.
    pub(crate) percent: Option<f64>,
    /// Whether the plan is at least as good.
    #[serde(rename = "reached")]
    pub(crate) is_reached: bool,
    /// Whether it is better than the published figure, before any second check.
    #[serde(skip)]
    pub(crate) beats: bool,
}

impl Record {
    pub(super) fn applies_to(&self, key: &Key) -> bool {
        self.fingerprint == key.fingerprint
            && self.rounding == key.rounding
            && self.objective == key.objective
            && self.fleet.contains(&key.fleet)
    }

    /// The objective's value, in the record's unit.
    pub(crate) fn best(&self) -> f64 {
        self.best.value
    }

    /// The objective's value, in the problem's units.
    pub(crate) fn objective_value(&self) -> f64 {
        self.best.value * self.per_unit
    }

    pub(crate) fn distance(&self) -> Option<f64> {
        let is_distance = [Objective::FLEET, Objective::DISTANCE].contains(&self.objective);
        is_distance.then(|| self.objective_value())
    }

    /// The gap of a complete plan.
    pub(crate) fn gap(&self, vehicles: usize, objective: f64) -> Gap {
        let value = objective / self.per_unit;
        let extra_vehicles = self.vehicles.map(|best| vehicles as i64 - best as i64);
        let extra = extra_vehicles.unwrap_or(0);
        let excess = self.best.excess_of(value);
        let percent = if excess == 0.0 { 0.0 } else { 100.0 * excess / self.best.value.abs() };
        let is_below = excess < 0.0 && self.published.is_none_or(|it| it.excess_of(value) < 0.0);
        Gap {
            value,
            extra_vehicles,
            percent: (extra == 0 && percent.is_finite()).then_some(percent),
            is_reached: extra < 0 || extra == 0 && excess <= 0.0,
            beats: extra < 0 || extra == 0 && is_below,
        }
    }
}
