//! Real numbers as whole numbers of ticks.

/// In ticks: what a value may miss a tick by, through rounding, and still be on it.
const SNAP: f64 = 1e-6;
/// Thousands of these add up without overflow.
const MOST_TICKS: f64 = 1e15;

/// Ticks of a power of ten.
///
/// Rounding what a plan uses down, and what it is allowed up, loses no plan. Nor does it lose one
/// that overruns a limit by less than a tick in all, since a sum of whole ticks below 1 is at most 0.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Grid {
    /// Ticks to the unit.
    pub(crate) scale: f64,
}

impl Grid {
    /// The coarsest grid that holds all `values`, or else the finest whose scale is within `finest`.
    pub(crate) fn fitting(values: impl Iterator<Item = f64>, finest: f64) -> Self {
        let most = finest.min(1e9).log10().floor() as i32;
        let mut digits = most.min(0);
        for value in values {
            while digits < most && !is_whole(value * 10_f64.powi(digits), 1e-12) {
                digits += 1;
            }
        }
        Self { scale: 10_f64.powi(digits) }
    }

    pub(crate) fn down(self, value: f64) -> i64 {
        (value * self.scale + SNAP).floor().clamp(-MOST_TICKS, MOST_TICKS) as i64
    }

    pub(crate) fn up(self, value: f64) -> i64 {
        -self.down(-value)
    }
}

fn is_whole(value: f64, relative_error: f64) -> bool {
    (value - value.round()).abs() <= relative_error * value.abs()
}

/// The largest number of up to six decimals that divides all `values`; 0 if they all are.
pub(crate) fn common_divisor(values: impl Iterator<Item = f64>) -> Option<f64> {
    let (mut scale, mut divisor, mut largest) = (1.0, 0, 0.0_f64);
    for value in values.map(f64::abs) {
        while !is_whole(value * scale, 2.0 * f64::EPSILON) && scale <= 1e6 {
            (scale, divisor) = (scale * 10.0, divisor * 10);
        }
        largest = largest.max(value);
        // Beyond this, the rounding of a sum could pass for a multiple.
        if scale > 1e6 || largest * scale > 1e11 {
            return None;
        }
        let mut rest = (value * scale).round() as u64;
        while rest != 0 {
            (divisor, rest) = (rest, divisor % rest);
        }
    }
    Some(divisor as f64 / scale)
}
