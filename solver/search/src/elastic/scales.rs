//! Turns a part's times, lengths and loads into whole numbers, always on the safe side.

use crate::Instance;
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
    /// Of the time since the shift opened.
    pub(super) time: Scale,
    pub(super) length: Scale,
    pub(super) load: Scale,
    /// A typical leg's length over its time, both in whole units.
    pub(super) speed: f32,
    /// A typical visit's, in whole units.
    pub(super) demand: f32,
}

impl Scales {
    /// `None` if the part's magnitudes are too far apart for 32 bits.
    pub(super) fn new(instance: &Instance, routes: &[&[usize]]) -> Option<Self> {
        let kind = &instance.kinds[0];
        let (mut length, mut driving, mut legs) = (0.0, 0.0, 0.0);
        let (mut service, mut demand, mut last_opening) = (0.0, 0.0, kind.start.open);
        for route in routes {
            let mut from = kind.start.place;
            for site in route.iter().map(|&visit| &instance.visits[visit]).chain([&kind.end]) {
                let leg = instance.legs.get(from, site.place);
                (length, driving, legs) = (length + leg.distance, driving + leg.time, legs + 1.0);
                (service, demand) = (service + site.duration, demand + site.demand);
                (from, last_opening) = (site.place, last_opening.max(site.open));
            }
        }
        // Where the shift has no end, this is one that no good plan comes near.
        let day_end = kind.end.close.min(last_opening + 2.0 * (service + driving));
        let time = Scale::spanning(day_end - kind.start.open);
        let load = Scale::spanning(10.0 * kind.capacity.min(2.0 * demand));
        let scales = Self {
            time,
            length: if instance.legs.is_length_time() { time } else { Scale::spanning(length) },
            load,
            speed: 1.0,
            demand: (demand * load.factor / (legs - routes.len() as f64)).max(1.0) as f32,
        };
        let (length, driving) = (length * scales.length.factor, driving * time.factor);
        let is_fine = length.min(driving) >= FEWEST_UNITS_IN_A_LEG * legs && time.most <= SPAN;
        is_fine.then_some(Self { speed: (length / driving) as f32, ..scales })
    }
}
