//! What is wrong with one value, in the same words for every format.

use crate::Window;

/// Doubles hold sums of thousands of whole numbers of this size exactly.
pub(crate) const MAX_MAGNITUDE: f64 = 1e12;

pub(crate) fn number_fault(value: f64) -> Option<String> {
    if value.is_nan() {
        Some("NaN is not a number".into())
    } else {
        // As milliseconds since 1970, these are the years up to 2100.
        let is_timestamp = (MAX_MAGNITUDE..4.1e12).contains(&value);
        let hint = if is_timestamp { "; for a time in Unix milliseconds, use seconds" } else { "" };
        (value.abs() > MAX_MAGNITUDE)
            .then(|| format!("{value:e} is too large; the limit is {MAX_MAGNITUDE:e}{hint}"))
    }
}

pub(crate) fn amount_fault(value: f64) -> Option<String> {
    number_fault(value).or_else(|| (value < 0.0).then(|| format!("{value} is negative")))
}

pub(crate) fn whole_fault(value: f64) -> Option<String> {
    amount_fault(value)
        .or_else(|| (value.fract() != 0.0).then(|| format!("{value} is not a whole number")))
}

pub(crate) fn latitude_fault(value: f64) -> Option<String> {
    range_fault(value, -90.0, 90.0, "degrees")
}

pub(crate) fn longitude_fault(value: f64) -> Option<String> {
    range_fault(value, -180.0, 180.0, "degrees")
}

/// At a lower speed, the rounding of a distance would cost more time than the tolerance allows.
pub(crate) fn speed_fault(value: f64) -> Option<String> {
    range_fault(value, 1.0, 1_000.0, "km/h")
}

fn range_fault(value: f64, least: f64, most: f64, unit: &str) -> Option<String> {
    number_fault(value).or_else(|| {
        (value < least || value > most)
            .then(|| format!("{value} is not between {least} and {most} {unit}"))
    })
}

pub(super) fn limit_fault(value: f64, fault: fn(f64) -> Option<String>) -> Option<String> {
    if value == f64::INFINITY { None } else { fault(value) }
}

pub(super) fn window_fault(
    Window { open, close }: Window,
    show: impl Fn(f64) -> String,
) -> Option<String> {
    (amount_fault(open).or_else(|| limit_fault(close, amount_fault))).or_else(|| {
        (open > close)
            .then(|| format!("it opens at {}, after it closes at {}", show(open), show(close)))
    })
}

pub(super) fn index_fault(index: usize, count: usize, what: &str) -> Option<String> {
    (index >= count).then(|| format!("there is no {what} number {index}"))
}
