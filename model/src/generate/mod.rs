//! Seeded problems. All but the tiny ones come with a complete plan, which shows them to be feasible.

mod care_day;
mod delivery_day;
mod draft;
mod homberger;
mod home_care;
mod optimum;
mod tiny;

pub use care_day::CareDay;
pub use delivery_day::DeliveryDay;
pub use homberger::{Homberger, Layout};
pub use home_care::HomeCare;
pub use optimum::optimum;
pub use tiny::{some_features, tiny, with_needs};

use crate::{Plan, Problem};

const MAX_VISITS: usize = 20_000;

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Generated {
    pub problem: Problem,
    /// Complete, but not good.
    pub plan: Plan,
    /// Pairs of a visit and its start in `plan`. There are none if the earliest starts will do.
    pub starts: Vec<(usize, f64)>,
}

/// Settings that describe no problem.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct BadSettings(String);

fn check_size(visits: usize) -> Result<(), BadSettings> {
    if (1..=MAX_VISITS).contains(&visits) {
        return Ok(());
    }
    Err(BadSettings(format!("the number of visits must be from 1 to {MAX_VISITS}, not {visits}")))
}

fn check_share(what: &str, share: f64) -> Result<(), BadSettings> {
    if (0.0..=1.0).contains(&share) {
        return Ok(());
    }
    Err(BadSettings(format!("the share of {what} must be from 0 to 1, not {share}")))
}

/// Only operations that every platform rounds alike, so that a seed names one problem.
fn between([from_x, from_y]: [f64; 2], [to_x, to_y]: [f64; 2]) -> f64 {
    let (dx, dy) = (from_x - to_x, from_y - to_y);
    (dx * dx + dy * dy).sqrt()
}
