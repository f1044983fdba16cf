//! What makes one plan better than another.

use std::cmp::Ordering;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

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
}

impl Objective {
    pub const FLEET: Self = Self::new(true, 1.0, 0.0, 0.0);
    pub const DISTANCE: Self = Self::new(false, 1.0, 0.0, 0.0);
    pub const PREFERENCE: Self = Self::new(false, 0.0, 1.0, 0.0);
    pub const BALANCE: Self = Self::new(false, 0.0, 0.0, 1.0);

    pub const fn new(fleet_first: bool, distance: f64, preference: f64, balance: f64) -> Self {
        Self { fleet_first, distance, preference, balance }
    }

    /// Orders plans best first: fewest left out, then fewest vehicles if they count, then the sum.
    pub fn compare(&self, a: &Cost, b: &Cost) -> Ordering {
        let vehicles = |cost: &Cost| if self.fleet_first { cost.vehicles } else { 0 };
        let noise = 1e-12 * a.objective.abs().max(b.objective.abs());
        (a.unserved, vehicles(a)).cmp(&(b.unserved, vehicles(b))).then_with(|| {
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
            let slot = match name {
                "fleet" if term == name => {
                    objective.fleet_first = true;
                    continue;
                }
                "distance" => &mut objective.distance,
                "preference" => &mut objective.preference,
                "balance" => &mut objective.balance,
                _ => {
                    return Err(format!(
                        "unknown objective {term:?}; use fleet, distance, preference, balance, \
                         or weights such as distance=1,balance=2"
                    ));
                }
            };
            *slot = (weight.trim().parse().ok())
                .filter(|weight: &f64| weight.is_finite() && *weight >= 0.0)
                .ok_or_else(|| format!("the weight in {term:?} must be a number, 0 or more"))?;
        }
        Ok(objective)
    }
}

/// A plan's figures, as the checker prices them.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Cost {
    pub unserved: usize,
    pub vehicles: usize,
    pub distance: f64,
    pub preference: f64,
    pub balance: f64,
    /// The weighted sum of the three above.
    pub objective: f64,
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
