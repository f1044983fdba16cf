//! Turns a part's times, lengths and loads into whole numbers, always on the safe side.

use syncroute_model::tolerance;

use super::PenalisedSolution;
use crate::Instance;
use crate::route::Site;
use crate::score::{larger, smaller};

/// The most that a day, a plan's length or a capacity becomes. Twenty of them fit in an `i32`.
const SPAN: f64 = 1e8;
/// With fewer units to a typical leg, rounding would rule out too many plans.
const FEWEST_UNITS_IN_A_LEG: f64 = 500.0;

/// A power of ten, so that data with few decimals loses nothing.
#[derive(Clone, Copy)]
pub(super) struct Scale {
    pub(super) factor: f64,
    most: f64,
}

impl Scale {
    fn spanning(span: f64) -> Self {
        let exponent = if span > 0.0 { (SPAN / span).log10().floor() } else { 0.0 };
        let factor = 10_f64.powi(exponent.clamp(-20.0, 20.0) as i32);
        Self { factor, most: span * factor }
    }

    /// Rounds up, but for the error of the multiplication. Whatever exceeds the span stays above it.
    #[inline(always)]
    pub(super) fn up(self, value: f64) -> i32 {
        let scaled = value * (self.factor * (1.0 - 4.0 * f64::EPSILON));
        // Adding 2^52 leaves the nearest whole number in the low bits, far quicker than a cast.
        (smaller(larger(scaled, 0.0), self.most + 2.0) + 0.5 + (1_u64 << 52) as f64).to_bits()
            as i32
    }

    pub(super) fn down(self, value: f64) -> i32 {
        (value * self.factor).clamp(0.0, self.most) as i32
    }
}

pub(super) struct Scales {
    /// Of the time since the first shift opened, which is the `origin`.
    pub(super) time: Scale,
    origin: f64,
    /// No target needs to move beyond this.
    pub(super) horizon: f64,
    /// Of distances and preferences.
    pub(super) length: Scale,
    pub(super) is_length_time: bool,
    pub(super) load: Scale,
    /// A typical leg's length over its time, both in whole units.
    pub(super) speed: f32,
    /// A typical visit's, in whole units.
    pub(super) demand: f32,
}

impl Scales {
    /// For a part with these `kinds` of vehicle. `None` if its magnitudes are too far apart for 32 bits.
    pub(super) fn new(
        instance: &Instance,
        part: &PenalisedSolution,
        kinds: &[usize],
    ) -> Option<Self> {
        let fleet = || kinds.iter().map(|&kind| &instance.kinds[kind]);
        let origin = fleet().map(|kind| kind.start.open).fold(f64::INFINITY, f64::min);
        let mut last_opening = fleet().map(|kind| kind.start.open).fold(origin, f64::max);
        let (mut length, mut driving, mut legs, mut service, mut demand) =
            (0.0, 0.0, 0.0, 0.0, 0.0);
        let routes = part.plan.routes.iter().map(|route| (route.vehicle, &route.visits));
        for (kind, visits) in routes.chain([(kinds[0], &part.unassigned)]) {
            let (kind, mut from) = (&instance.kinds[kind], instance.kinds[kind].start.place);
            for site in visits.iter().map(|&visit| &instance.visits[visit]).chain([&kind.end]) {
                let leg = instance.legs.get(from, site.place);
                (length, driving, legs) = (length + leg.distance, driving + leg.time, legs + 1.0);
                (service, demand) = (service + site.duration, demand + site.demand);
                (from, last_opening) = (site.place, last_opening.max(site.open));
            }
        }
        let (mut regret, mut lags) = (0.0, 0.0);
        for visit in part.visits().map(|visit| visit as u32).filter(|_| !instance.is_plain()) {
            let able = kinds
                .iter()
                .map(|&kind| kind as u32)
                .filter(|&it| instance.affinity.is_able(visit, it));
            regret += able.map(|kind| instance.affinity.regret(visit, kind)).fold(0.0, f64::max);
            lags += instance.links.of(visit).iter().map(|link| link.pull[0]).fold(0.0, f64::max);
        }
        let fixed: f64 = fleet().map(|kind| kind.fixed_cost / kind.distance_cost).sum();
        let least_rate = fleet().map(|kind| kind.distance_cost).fold(1.0, f64::min);
        let extras = (fixed + regret / least_rate) / instance.distance_weight;
        // Where no time binds, one table serves for both, with fixed costs taken for time too.
        let is_timeless = !instance.has_time_limits() && instance.links.is_empty();
        let is_length_time = instance.legs.is_length_time() && (extras == 0.0 || is_timeless);
        // Where a shift has no end, this is one that no good plan comes near.
        let last_close = fleet().map(|kind| kind.end.close).fold(origin, f64::max);
        let work = 2.0 * (service + driving + lags + if is_length_time { extras } else { 0.0 });
        let last_start = part.starts.iter().map(|it| it.1).fold(last_opening, f64::max);
        let time = Scale::spanning(last_close.min(last_start + work) - origin);
        let capacity = fleet().map(|kind| kind.capacity).fold(0.0, f64::max);
        let load = Scale::spanning(10.0 * capacity.min(2.0 * demand));
        let scales = Self {
            time,
            origin,
            horizon: last_opening + work,
            length: if is_length_time { time } else { Scale::spanning(length + extras) },
            is_length_time,
            load,
            speed: 1.0,
            demand: (demand * load.factor / part.visits().count() as f64).max(1.0) as f32,
        };
        let (length, driving) = (length * scales.length.factor, driving * time.factor);
        let is_fine = length.min(driving) >= FEWEST_UNITS_IN_A_LEG * legs && time.most <= SPAN;
        is_fine.then_some(Self { speed: (length / driving) as f32, ..scales })
    }

    pub(super) fn site(&self, site: Site<f64>) -> Site<i32> {
        let (open, close) =
            (self.time.up(site.open - self.origin), self.time.down(site.close - self.origin));
        // A fixed time between two units is reached by the first, and left from the second.
        let duration = self.time.up(site.duration) + (open - close).max(0);
        Site { open: open.min(close), close, duration, demand: self.load.up(site.demand) }
    }

    /// Undoes [`Self::in_problem_time`], and rounds other times down.
    pub(super) fn instant(&self, time: f64) -> i32 {
        self.time.down(time - self.origin + tolerance(time) / 16.0)
    }

    pub(super) fn in_problem_time(&self, instant: i32) -> f64 {
        self.origin + f64::from(instant) / self.time.factor
    }

    /// The least time between two starts, which may be negative or unlimited. It is rounded up.
    pub(super) fn lag(&self, lag: f64) -> i64 {
        let whole = ((lag - tolerance(lag) / 16.0) * self.time.factor).ceil();
        whole.clamp(-4.0 * SPAN, 4.0 * SPAN) as i64
    }
}
