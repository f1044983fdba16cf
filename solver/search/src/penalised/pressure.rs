//! How penalty weights and unassigned penalties move after a batch of steps.
//!
//! Each rises while its limit is broken, and all sink slowly. The ratio of the two speeds is then
//! the share of the time for which a limit is broken.

use super::Goal;
use crate::route::{LIMITS, Penalty, Routes};

/// The run is at its strictest from here on.
const STRICTEST_AT: f64 = 0.87;

/// How fast the logarithm of an infeasible route's weight rises, per step at each visit.
const WEIGHT_RATE: f64 = 0.3;
/// Moving weights stir a solution as heat does. So they slow down to this share of that rate,
/// if the run is long enough for them to rise by `RISE_IN_A_RUN` all the same.
const CALM: f64 = 0.3;
/// In a run that is too short for that, they speed up to this many times the rate.
const HASTE: f64 = 3.0;
const RISE_IN_A_RUN: f64 = 45.0;
/// In typical weights.
const HIGHEST: f32 = 1e6;

/// How fast the logarithm of an unassigned penalty rises while its visit is out, per step.
const ABSENCE_RATE: f64 = 0.0004;
const REPAIR_ABSENCE_RATE: f64 = 0.001;
const MINIMISING_ABSENCE_RATE: f64 = 0.0005;
/// How many visits are out at a time, if the least penalty does not keep them in.
const LEFT_OUT_HOT: f64 = 16.0;
const LEFT_OUT_COLD: f64 = 2.0;
const REPAIR_LEFT_OUT: f64 = 0.1;
/// In the plan's cost per visit.
const LEAST_ABSENCE_HOT: f64 = 10.0;
const LEAST_ABSENCE_COLD: f64 = 15.0;
const HIGHEST_ABSENCE: f32 = 1e3;

/// A lower laxity keeps close to the windows, and leaves overload as it is at this one.
const STRICT_BELOW: f64 = 0.5;
const MOST_RIGOUR: f64 = 500.0;

/// Once this share of the visits is linked, routes are late so many more times as often.
const MUCH_LINKED: f64 = 0.15;
const EASE: f64 = 4.0;

const REPAIR_BROKEN_SHARE: f64 = 0.02;
/// While no feasible plan comes, all weights rise at this share of their rate.
const URGENCY: f64 = 0.015;
/// In steps at each visit.
const PATIENCE: f64 = 3.0;
/// The repair of a copy raises the logarithm of all weights by this much, if it must.
const COPY_RISE: f64 = 12.0;

/// A batch of steps that has just been made.
pub(super) struct Batch {
    pub(super) goal: Goal,
    pub(super) steps: u64,
    /// The share of its slice that it took, and the share of the run that the slice takes.
    pub(super) progress: f64,
    pub(super) span: f64,
    pub(super) cooled: f64,
    pub(super) laxity: f64,
    /// The share of the visits that have a target start.
    pub(super) linked: f64,
    pub(super) steps_since_feasible: u64,
}

/// How one kind of weight moves. The limits are in typical weights.
#[derive(Clone, Copy)]
pub(super) struct Drift {
    /// The share that a weight gains if its limit is broken, and that every weight gains.
    pub(super) rise: f32,
    of_all: f32,
    lowest: f32,
    highest: f32,
}

impl Drift {
    fn new(rise: f64, of_all: f64, lowest: f64, highest: f32) -> Self {
        Self { rise: rise as f32, of_all: of_all as f32, lowest: lowest as f32, highest }
    }

    #[inline(always)]
    pub(super) fn moved(self, weight: f32, is_broken: bool, typical: f32) -> f32 {
        let factor = 1.0 + self.of_all + if is_broken { self.rise } else { 0.0 };
        (weight * factor).max(self.lowest * typical).min(self.highest * typical)
    }
}

pub(super) struct Pressure {
    pub(super) limits: [Drift; LIMITS.len()],
    pub(super) absence: Drift,
}

impl Pressure {
    pub(super) fn after(batch: &Batch, routes: &Routes<i32>, is_feasible: bool) -> Self {
        let drift = |it: &Penalty| {
            let share = batch.between(it.broken_share[0], it.broken_share[1]);
            let share = if it.is_share_per_visit { share * routes.mean_len() } else { share };
            let least = batch.ratio_between(it.least[0], it.least[1]);
            // A moved target often mends time warp at no cost.
            let ease = if it.is_eased_by_links {
                1.0 + EASE * (batch.linked / MUCH_LINKED).min(1.0)
            } else {
                1.0
            };
            let (share, least) = (share * ease, least / ease);
            let (least, laxity) = match it.can_be_strict {
                true => (least * batch.rigour().powi(2), batch.laxity),
                false => (least, batch.laxity.max(STRICT_BELOW)),
            };
            batch.weight_drift((routes, is_feasible), share.min(it.most_share), least, laxity)
        };
        Self { limits: LIMITS.each_ref().map(drift), absence: batch.absence_drift(routes) }
    }
}

impl Batch {
    fn strictness(&self) -> f64 {
        (self.cooled / STRICTEST_AT).clamp(0.0, 1.0)
    }

    /// What the least penalties for lateness and for leaving a visit out grow with.
    fn rigour(&self) -> f64 {
        (STRICT_BELOW / self.laxity).clamp(1.0, MOST_RIGOUR)
    }

    fn between(&self, hot: f64, cold: f64) -> f64 {
        hot + (cold - hot) * self.strictness()
    }

    fn ratio_between(&self, hot: f64, cold: f64) -> f64 {
        hot * (cold / hot).powf(self.strictness())
    }

    fn weight_drift(
        &self,
        (routes, is_feasible): (&Routes<i32>, bool),
        broken_share: f64,
        lowest: f64,
        laxity: f64,
    ) -> Drift {
        let (steps, visits) = (self.steps as f64, routes.visit_count() as f64);
        let usual = WEIGHT_RATE * steps / visits.max(steps);
        let slowest = if self.goal == Goal::Explore { CALM * usual } else { usual };
        let rise = (RISE_IN_A_RUN * self.span * self.progress).max(slowest).min(HASTE * usual);
        let of_all = match self.goal {
            Goal::Explore | Goal::MinimiseRoutes { .. } => -rise * broken_share * laxity,
            Goal::Repair | Goal::Eject if self.steps_since_feasible as f64 > PATIENCE * visits => {
                rise * URGENCY
            }
            Goal::Repair | Goal::Eject => -rise * REPAIR_BROKEN_SHARE,
            Goal::RepairCopy if is_feasible => 0.0,
            Goal::RepairCopy => COPY_RISE * self.progress,
        };
        Drift::new(rise, of_all, lowest, HIGHEST)
    }

    fn absence_drift(&self, routes: &Routes<i32>) -> Drift {
        let left_out = self.ratio_between(LEFT_OUT_HOT, LEFT_OUT_COLD) * self.laxity;
        let (rate, left_out) = match self.goal {
            Goal::Explore => (ABSENCE_RATE, left_out),
            Goal::MinimiseRoutes { .. } => (MINIMISING_ABSENCE_RATE, left_out),
            Goal::Repair | Goal::Eject | Goal::RepairCopy => (REPAIR_ABSENCE_RATE, REPAIR_LEFT_OUT),
        };
        let rise = rate * self.steps as f64;
        let lowest = self.ratio_between(LEAST_ABSENCE_HOT, LEAST_ABSENCE_COLD) * self.rigour();
        Drift::new(rise, -rise * left_out / routes.visit_count() as f64, lowest, HIGHEST_ABSENCE)
    }
}
