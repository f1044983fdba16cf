//! A cell's value as the text that the readers of tables take.

use calamine::{Data, ExcelDateTime, ExcelDateTimeType};

use crate::format::dates::{Stamp, split_date};
use crate::format::table::{FAILURES, UNCALCULATED};
use crate::format::times::length;

const SECONDS_A_DAY: f64 = 86_400.0;
/// A workbook counts days from 1900 or 1904. Fewer than these are hours, as 25:30 is, and no date.
const FIRST_DATE: f64 = 1_000.0;

pub(super) enum Value {
    Text(String),
    /// With no time of day, or with that of midnight.
    Date(String),
    Stamp(String),
}

impl Value {
    pub(super) fn of(data: &Data) -> Option<Self> {
        let text = match data {
            Data::Empty => return None,
            Data::String(text) if text.trim().is_empty() => return None,
            Data::String(text) => text.clone(),
            Data::Int(number) => number.to_string(),
            Data::Float(number) => shown(*number),
            Data::Bool(is_true) => if *is_true { "TRUE" } else { "FALSE" }.into(),
            Data::DateTime(time) => return Some(Self::of_time(time)),
            Data::DateTimeIso(text) => return Some(Self::of_iso_date(text)),
            Data::DurationIso(text) => return Some(Self::of_iso_length(text)),
            Data::Error(error) => {
                let error = error.to_string();
                FAILURES.into_iter().find(|&known| known == error).unwrap_or(FAILURES[0]).into()
            }
        };
        Some(Self::Text(text))
    }

    pub(super) fn uncalculated() -> Self {
        Self::Text(UNCALCULATED.into())
    }

    fn of_days(days: f64) -> Self {
        Self::of_time(&ExcelDateTime::new(days, ExcelDateTimeType::DateTime, false))
    }

    /// To the nearest second, as sums of times are seldom exact.
    fn of_time(time: &ExcelDateTime) -> Self {
        let seconds = (time.as_f64() * SECONDS_A_DAY).round();
        if time.as_f64() < FIRST_DATE {
            return Self::Text(clock(seconds));
        }
        let (year, month, day, hour, ..) = time.to_ymd_hms_milli();
        let date = format!("{year:04}-{month:02}-{day:02}");
        match seconds % SECONDS_A_DAY {
            0.0 if hour == 0 => Self::Date(date),
            0.0 => Self::Stamp(format!("{date} 24:00")),
            seconds => Self::Stamp(format!("{date} {}", clock(seconds))),
        }
    }

    fn of_iso_length(text: &str) -> Self {
        // LibreOffice writes what is a hair below a whole hour as `PT13H0-1M59.9999S`.
        let (plain, less) = (text.replace("H0-1M", "H"), f64::from(text.contains("H0-1M")));
        length(&plain).map_or(Self::Text(text.into()), |it| Self::of_days((it - less) / 1440.0))
    }

    /// A date, a time, or both.
    fn of_iso_date(text: &str) -> Self {
        const DAY_ZERO: &str = "1899-12-30";
        let forms = [text.into(), format!("{text} 00:00"), format!("{DAY_ZERO} {text}")];
        let stamp = forms.iter().find_map(|form| Stamp::read(form)?.ok());
        match (stamp.filter(|stamp| stamp.offset.is_none()), split_date(DAY_ZERO)) {
            (Some(stamp), Some((zero, _))) => Self::of_days(stamp.minutes_from(zero) / 1440.0),
            _ => Self::Text(text.into()),
        }
    }
}

/// With the 15 digits that a spreadsheet shows, so that a formula's 2.0000000000000004 is whole.
fn shown(number: f64) -> String {
    let is_whole = number.fract() == 0.0;
    let rounded =
        if is_whole { number } else { format!("{number:.14e}").parse().unwrap_or(number) };
    (rounded + 0.0).to_string()
}

fn clock(seconds: f64) -> String {
    let (sign, whole) = (if seconds < 0.0 { "-" } else { "" }, seconds.abs() as u64);
    let minutes = format!("{sign}{:02}:{:02}", whole / 3600, whole / 60 % 60);
    if whole % 60 == 0 { minutes } else { format!("{minutes}:{:02}", whole % 60) }
}
