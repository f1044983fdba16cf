//! How prices and prizes move after a batch of steps.
//!
//! Each rises while its limit is broken, and all sink slowly. The ratio of the two speeds is then
//! the share of the time for which a limit is broken.

use super::Aim;
use super::routes::Routes;

/// The run is at its strictest from here on.
const STRICTEST_AT: f64 = 0.87;

/// How fast the logarithm of a broken route's price rises, per step at each visit.
const PRICE_RATE: f64 = 0.3;
/// Moving prices stir a roaming walk as heat does. So they slow down to this share of that rate,
/// if the run is long enough for them to rise by `RISE_IN_A_RUN` all the same.
const CALM: f64 = 0.3;
/// In a run that is too short for that, they speed up to this many times the rate.
const HASTE: f64 = 3.0;
const RISE_IN_A_RUN: f64 = 45.0;
/// In typical prices.
const LOWEST: f64 = 0.05;
const HIGHEST: f32 = 1e6;

/// The share of the time for which a route is late, for each of its visits.
const LATE_SHARE_HOT: f64 = 0.003;
const LATE_SHARE_COLD: f64 = 0.001;
const MOST_LATE_SHARE: f64 = 0.4;
/// Full routes trade freely only if about as many are overloaded as not.
const OVERLOADED_SHARE_HOT: f64 = 0.5;
const OVERLOADED_SHARE_COLD: f64 = 0.1;
/// The least price of overload, which must make it rare by the end.
const OVERLOAD_FLOOR_HOT: f64 = 0.12;
const OVERLOAD_FLOOR_COLD: f64 = 2.0;

/// How fast the logarithm of a prize rises while its visit is out, per step.
const PRIZE_RATE: f64 = 0.0004;
const CLOSING_PRIZE_RATE: f64 = 0.001;
const SHEDDING_PRIZE_RATE: f64 = 0.0005;
/// How many visits are out at a time, if the lowest prize does not keep them in.
const LEFT_OUT_HOT: f64 = 16.0;
const LEFT_OUT_COLD: f64 = 2.0;
const CLOSING_LEFT_OUT: f64 = 0.1;
/// In the plan's length per visit.
const PRIZE_FLOOR_HOT: f64 = 10.0;
const PRIZE_FLOOR_COLD: f64 = 15.0;
const HIGHEST_PRIZE: f32 = 1e3;

/// A lower laxity keeps close to the windows, and leaves overload as it is at this one.
const STRICT_BELOW: f64 = 0.5;
const MOST_RIGOUR: f64 = 500.0;

const CLOSING_BROKEN_SHARE: f64 = 0.02;
/// While no sound plan comes, all prices rise at this share of their rate.
const URGENCY: f64 = 0.015;
/// In steps at each visit.
const PATIENCE: f64 = 3.0;
/// A probe raises the logarithm of all prices by this much, if it must.
const PROBE_RISE: f64 = 12.0;

/// A batch of steps that has just been made.
pub(super) struct Batch {
    pub(super) aim: Aim,
    pub(super) steps: u64,
    /// The share of its stretch that it took, and the share of the run that the stretch takes.
    pub(super) progress: f64,
    pub(super) span: f64,
    pub(super) cooled: f64,
    pub(super) laxity: f64,
    pub(super) steps_since_sound: u64,
}

/// How one kind of price moves. The limits are in typical prices.
#[derive(Clone, Copy)]
pub(super) struct Drift {
    /// The share that a price gains if its limit is broken, and that every price gains.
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
    pub(super) fn moved(self, price: f32, is_broken: bool, typical: f32) -> f32 {
        let factor = 1.0 + self.of_all + if is_broken { self.rise } else { 0.0 };
        (price * factor).max(self.lowest * typical).min(self.highest * typical)
    }
}

pub(super) struct Pressure {
    pub(super) lateness: Drift,
    pub(super) overload: Drift,
    pub(super) absence: Drift,
}

impl Pressure {
    pub(super) fn after(batch: &Batch, routes: &Routes) -> Self {
        let late_share = batch.between(LATE_SHARE_HOT, LATE_SHARE_COLD) * routes.mean_len();
        let overloaded_share = batch.between(OVERLOADED_SHARE_HOT, OVERLOADED_SHARE_COLD);
        let overload_floor = batch.ratio_between(OVERLOAD_FLOOR_HOT, OVERLOAD_FLOOR_COLD);
        Self {
            lateness: batch.price_drift(
                routes,
                late_share.min(MOST_LATE_SHARE),
                LOWEST * batch.rigour().powi(2),
                batch.laxity,
            ),
            overload: batch.price_drift(
                routes,
                overloaded_share,
                overload_floor,
                batch.laxity.max(STRICT_BELOW),
            ),
            absence: batch.prize_drift(routes),
        }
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

    fn price_drift(&self, routes: &Routes, broken_share: f64, lowest: f64, laxity: f64) -> Drift {
        let (steps, visits) = (self.steps as f64, routes.visit_count() as f64);
        let usual = PRICE_RATE * steps / visits.max(steps);
        let slowest = if self.aim == Aim::Roam { CALM * usual } else { usual };
        let rise = (RISE_IN_A_RUN * self.span * self.progress).max(slowest).min(HASTE * usual);
        let of_all = match self.aim {
            Aim::Roam | Aim::Shed { .. } => -rise * broken_share * laxity,
            Aim::Close | Aim::Repair if self.steps_since_sound as f64 > PATIENCE * visits => {
                rise * URGENCY
            }
            Aim::Close | Aim::Repair => -rise * CLOSING_BROKEN_SHARE,
            Aim::Probe if routes.is_sound() => 0.0,
            Aim::Probe => PROBE_RISE * self.progress,
        };
        Drift::new(rise, of_all, lowest, HIGHEST)
    }

    fn prize_drift(&self, routes: &Routes) -> Drift {
        let left_out = self.ratio_between(LEFT_OUT_HOT, LEFT_OUT_COLD) * self.laxity;
        let (rate, left_out) = match self.aim {
            Aim::Roam => (PRIZE_RATE, left_out),
            Aim::Shed { .. } => (SHEDDING_PRIZE_RATE, left_out),
            Aim::Close | Aim::Repair | Aim::Probe => (CLOSING_PRIZE_RATE, CLOSING_LEFT_OUT),
        };
        let rise = rate * self.steps as f64;
        let lowest = self.ratio_between(PRIZE_FLOOR_HOT, PRIZE_FLOOR_COLD) * self.rigour();
        Drift::new(rise, -rise * left_out / routes.visit_count() as f64, lowest, HIGHEST_PRIZE)
    }
}
