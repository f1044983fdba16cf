//! How a search went: its improvements, and the share of each method.

use serde::{Deserialize, Serialize};

use crate::Cost;

/// A plan that was the best so far when it was found.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Improvement {
    pub seconds: f64,
    pub unserved: usize,
    pub vehicles: usize,
    pub distance: f64,
    /// This and `balance` are not in a result's JSON.
    #[serde(skip)]
    pub preference: f64,
    #[serde(skip)]
    pub balance: f64,
    pub objective: f64,
    pub method: String,
}

impl Improvement {
    pub fn new(seconds: f64, cost: &Cost, method: &str) -> Self {
        let Cost { unserved, vehicles, distance, preference, balance, objective, .. } = *cost;
        let method = method.into();
        Self { seconds, unserved, vehicles, distance, preference, balance, objective, method }
    }

    pub fn cost(&self) -> Cost {
        let Self { unserved, vehicles, distance, preference, balance, objective, .. } = *self;
        Cost { unserved, vehicles, distance, preference, balance, objective, ..Cost::default() }
    }
}

/// The slot time that a method had, and what it did for the best plan.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct MethodAccount {
    pub method: String,
    pub slot_seconds: f64,
    pub tasks: u64,
    /// How often it gave a better plan.
    pub improvements: u64,
    /// What those plans took off the fleet, and off the objective where the fleet stayed.
    pub vehicles_saved: usize,
    pub objective_saved: f64,
}

impl MethodAccount {
    pub fn new(method: &str) -> Self {
        Self { method: method.into(), ..Self::default() }
    }
}
