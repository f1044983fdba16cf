//! Plans the rest of a day that has begun.
//!
//! What has happened is stated as ordinary rules of a derived problem, so any search can take it.
//! The plan that comes back is checked and priced against the user's own problem.

mod affected;
mod derive;
mod initial;
mod past;
mod result;
mod resume;
mod rounds;

pub use affected::{Affected, ReplanEffect, ReplanReport};

use crate::ties::Ties;
use crate::{PlanFile, Problem, TimedPlan};
use derive::Derived;
use past::Past;

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ReplanOptions {
    pub now: f64,
    /// Vehicles that get no more visits: an id, or `ID #N` for one route of a kind with a count.
    pub absent: Vec<String>,
    /// What a change of vehicle costs the search. By default it is the problem's weight on
    /// `changes`, and without one about what serving two visits costs.
    pub change_cost: Option<f64>,
}

impl ReplanOptions {
    pub fn new(now: f64) -> Self {
        Self { now, absent: Vec::new(), change_cost: None }
    }
}

/// Why a day cannot go on from its plan.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct CannotReplan(String);

pub struct Replan<'a> {
    past: Past<'a>,
    derived: Derived,
    initial: TimedPlan,
}

impl<'a> Replan<'a> {
    /// `problem` is the day as it stands now. `old` may name cancelled visits, and lack new ones.
    pub fn new(
        problem: &'a Problem,
        old: &'a PlanFile,
        options: &ReplanOptions,
    ) -> Result<Self, CannotReplan> {
        if !(0.0..=1e12).contains(&options.now) {
            return Err(CannotReplan("the time to go on from must be from 0 to 1e12".into()));
        }
        let ties = Ties::new(problem);
        let mut past = Past::new(problem, old, options, &ties)?;
        let change_cost = options.change_cost.unwrap_or_else(|| derive::change_cost(&past));
        loop {
            let derived = Derived::new(&past, change_cost)?;
            match initial::salvage(&past, &derived, &ties) {
                Ok(initial) => return Ok(Self { past, derived, initial }),
                Err(stuck) => past.give_way(&stuck, &ties)?,
            }
        }
    }

    /// What to search. It has the same visits, and a vehicle for each route of the old plan.
    pub fn problem(&self) -> &Problem {
        &self.derived.problem
    }

    /// The old plan as far as it still holds, for [`problem`](Self::problem). The search must start
    /// from it.
    pub fn initial(&self) -> &TimedPlan {
        &self.initial
    }
}
