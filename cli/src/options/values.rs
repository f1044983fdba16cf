//! Parsers of the values that several options take.

use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};

const MOST_THREADS: i64 = 4_096;

pub(crate) fn slot_count() -> clap::builder::RangedI64ValueParser<u32> {
    clap::value_parser!(u32).range(1..=MOST_THREADS)
}

pub(crate) fn duration(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().map(Duration::try_from_secs_f64);
    let parsed = seconds.map_or_else(|| humantime::parse_duration(text).ok(), Result::ok);
    parsed.ok_or("give seconds, 0 or more, or a time such as 60s, 10m or 8h")
}

pub(super) fn on_or_off() -> impl TypedValueParser<Value = bool> {
    PossibleValuesParser::new(["on", "off"]).map(|word| word == "on")
}
