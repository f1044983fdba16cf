//! What makes one plan better than another.

use std::cmp::Ordering;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::Cost;

/// A weighted sum, optionally ranked after the number of vehicles.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Objective {
    #[serde(default)]
    pub fleet_first: bool,
    #[serde(default)]
    pub distance: f64,
    #[serde(default)]
    pub preference: f64,
    #[serde(default)]
    pub balance: f64,
    /// The weight of the sum of the starts after windows' ends.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub lateness: f64,
    /// The weight of the latest start after a window's end.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub max_lateness: f64,
    /// The weight of the sum of the routes' times from leaving to returning.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub duration: f64,
    /// The weight of the time within routes that is not travel, service or a break.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub waiting: f64,
    /// The weight of the sum of the returns after shifts' ends.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub overtime: f64,
    /// The weight of the number of visits that are not served by their planned vehicle.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub changes: f64,
}

fn is_zero(weight: &f64) -> bool {
    *weight == 0.0
}

impl Objective {
    pub const FLEET: Self = Self::new(true, 1.0, 0.0, 0.0);
    pub const DISTANCE: Self = Self::new(false, 1.0, 0.0, 0.0);
    pub const PREFERENCE: Self = Self::new(false, 0.0, 1.0, 0.0);
    pub const BALANCE: Self = Self::new(false, 0.0, 0.0, 1.0);

    pub const fn new(fleet_first: bool, distance: f64, preference: f64, balance: f64) -> Self {
        Self {
            fleet_first,
            distance,
            preference,
            balance,
            lateness: 0.0,
            max_lateness: 0.0,
            duration: 0.0,
            waiting: 0.0,
            overtime: 0.0,
            changes: 0.0,
        }
    }

    /// Every weight, under its name in files and options.
    pub fn weights(mut self) -> [(&'static str, f64); 9] {
        self.weights_mut().map(|(name, weight)| (name, *weight))
    }

    pub(crate) fn weights_mut(&mut self) -> [(&'static str, &mut f64); 9] {
        let Self {
            fleet_first: _,
            distance,
            preference,
            balance,
            lateness,
            max_lateness,
            duration,
            waiting,
            overtime,
            changes,
        } = self;
        [
            ("distance", distance),
            ("preference", preference),
            ("balance", balance),
            ("lateness", lateness),
            ("max_lateness", max_lateness),
            ("duration", duration),
            ("waiting", waiting),
            ("overtime", overtime),
            ("changes", changes),
        ]
    }

    /// Orders plans best first: fewest left out by priority, then fewest vehicles if they count,
    /// then the sum.
    pub fn compare(&self, a: &Cost, b: &Cost) -> Ordering {
        let vehicles = |cost: &Cost| if self.fleet_first { cost.vehicles } else { 0 };
        let noise = 1e-12 * a.objective.abs().max(b.objective.abs());
        a.compare_unserved(b).then(vehicles(a).cmp(&vehicles(b))).then_with(|| {
            if (a.objective - b.objective).abs() <= noise {
                Ordering::Equal
            } else {
                a.objective.total_cmp(&b.objective)
            }
        })
    }
}

impl Default for Objective {
    fn default() -> Self {
        Self::DISTANCE
    }
}

impl std::str::FromStr for Objective {
    type Err = String;

    /// Reads a comma-separated list of `fleet`, `NAME` and `NAME=WEIGHT`.
    fn from_str(text: &str) -> Result<Self, String> {
        if text.trim() == "fleet" {
            return Ok(Self::FLEET);
        }
        let mut objective = Self::new(false, 0.0, 0.0, 0.0);
        let mut named = Vec::new();
        for term in text.split(',').map(str::trim) {
            let (name, weight) = term.split_once('=').unwrap_or((term, "1"));
            let name = name.trim();
            if named.contains(&name) {
                return Err(format!("{name:?} is given twice"));
            }
            named.push(name);
            if term == "fleet" {
                objective.fleet_first = true;
                continue;
            }
            let Some((_, slot)) = objective.weights_mut().into_iter().find(|it| it.0 == name)
            else {
                let names = Self::DISTANCE.weights().map(|(name, _)| name).join(", ");
                return Err(format!(
                    "unknown objective {term:?}; use fleet, {names}, \
                     or weights such as distance=1,balance=2"
                ));
            };
            *slot = (weight.trim().parse().ok())
                .filter(|weight: &f64| weight.is_finite() && *weight >= 0.0)
                .ok_or_else(|| format!("the weight in {term:?} must be a number, 0 or more"))?;
        }
        Ok(objective)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_names_and_weights() {
        assert_eq!("fleet".parse(), Ok(Objective::FLEET));
        assert_eq!("balance".parse(), Ok(Objective::BALANCE));
        assert_eq!("distance=1, balance=2".parse(), Ok(Objective::new(false, 1.0, 0.0, 2.0)));
        assert_eq!("fleet,preference=0.5".parse(), Ok(Objective::new(true, 0.0, 0.5, 0.0)));
    }

    #[test]
    fn refuses_what_has_no_clear_meaning() {
        for text in ["", "speed", "distance=-1", "distance=NaN", "fleet=2", "distance,distance=2"] {
            assert!(text.parse::<Objective>().is_err(), "{text}");
        }
    }
}
