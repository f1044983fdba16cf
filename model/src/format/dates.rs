//! Dates as ISO 8601 writes them, and the days of the week.

use super::error::excerpt;
use super::table::folded;
use super::times::time_of_day;

pub(super) const MINUTES_A_DAY: f64 = 1440.0;
const WEEKDAYS: [&str; 7] =
    ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];

/// The date that `text` begins with, in days from a Monday long ago, and the rest of the text.
pub(super) fn split_date(text: &str) -> Option<(i64, &str)> {
    let (date, rest) = text.split_at_checked(10)?;
    let fits =
        |(byte, shape): (u8, u8)| if shape == b'-' { byte == shape } else { byte.is_ascii_digit() };
    if !date.bytes().zip("yyyy-mm-dd".bytes()).all(fits) {
        return None;
    }
    let (year, month): (i64, usize) = (date[..4].parse().ok()?, date[5..7].parse().ok()?);
    let day: i64 = date[8..].parse().ok()?;
    let leap_years = |until: i64| until / 4 - until / 100 + until / 400;
    let february = 28 + leap_years(year) - leap_years(year - 1);
    let months = [31, february, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
    (1..=*months.get(month.checked_sub(1)?)?).contains(&day).then(|| {
        let years = 365 * (year - 1) + leap_years(year - 1);
        (years + months[..month - 1].iter().sum::<i64>() + day - 1, rest)
    })
}

/// A date with a time on the clock, such as `2026-05-04T07:30:00+02:00`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Stamp {
    pub(super) day: i64,
    minutes: f64,
    /// In minutes ahead of UTC.
    pub(super) offset: Option<i32>,
}

impl Stamp {
    /// Gives nothing unless `text` begins with a date.
    pub(super) fn read(text: &str) -> Option<Result<Self, String>> {
        let (day, rest) = split_date(text)?;
        let time = rest.strip_prefix(['T', 't', ' ']).and_then(clock_and_offset);
        Some(time.map(|(minutes, offset)| Self { day, minutes, offset }).ok_or_else(|| {
            format!(
                "{} is not one date and time; write 2026-05-04 08:30, or a range as \
                 2026-05-04 08:30 to 09:30",
                excerpt(text)
            )
        }))
    }

    pub(super) fn minutes_from(self, day: i64) -> f64 {
        (self.day - day) as f64 * MINUTES_A_DAY + self.minutes
    }
}

fn clock_and_offset(text: &str) -> Option<(f64, Option<i32>)> {
    let (clock, zone) = text.split_at(text.find(['+', '-', 'Z', 'z']).unwrap_or(text.len()));
    let has_seconds = clock.matches(':').count() == 2;
    let (clock, fraction) = match clock.split_once('.') {
        Some((clock, digits)) if has_seconds && digits.bytes().all(|it| it.is_ascii_digit()) => {
            (clock, format!("0.{digits}").parse().ok()?)
        }
        _ => (clock, 0.0),
    };
    let ahead = |zone: &str| {
        let digits = zone.replacen(':', "", 1);
        let number: u16 = digits.parse().ok().filter(|_| matches!(digits.len(), 2 | 4))?;
        let number = i32::from(number) * if digits.len() == 2 { 100 } else { 1 };
        (number <= 1400).then_some(number / 100 * 60 + number % 100)
    };
    let offset = match zone.split_at_checked(1) {
        None => None,
        Some(("Z" | "z", "")) => Some(0),
        Some(("+", zone)) => Some(ahead(zone)?),
        // Without seconds, 08:00-09:30 is more likely a range.
        Some(("-", zone)) if has_seconds => Some(-ahead(zone)?),
        Some(_) => return None,
    };
    Some((time_of_day(clock).ok()? + fraction / 60.0, offset))
}

/// A day as a sheet or `--day` names it.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Day {
    Date(i64),
    /// Monday is 0.
    Weekday(i64),
    /// Any other text, which is only compared.
    Named(String),
}

impl Day {
    pub(super) fn new(text: &str) -> Self {
        let name = folded(text);
        let short = name.trim_end_matches('.');
        let weekday = WEEKDAYS.iter().position(|day| short.len() >= 2 && day.starts_with(short));
        match (split_date(text.trim()), weekday) {
            (Some((date, _)), _) => Self::Date(date),
            (None, Some(weekday)) => Self::Weekday(weekday as i64),
            (None, None) => Self::Named(name),
        }
    }

    pub(super) fn may_be(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Date(date), Self::Weekday(day)) | (Self::Weekday(day), Self::Date(date)) => {
                date.rem_euclid(7) == *day
            }
            _ => self == other,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_days_as_the_calendar_does() {
        let day = |text| split_date(text).map(|(day, _)| day);
        assert_eq!(day("2000-03-01").unwrap() - day("1970-01-01").unwrap(), 11_017);
        assert!(Day::new("1970-01-01").may_be(&Day::new("Thurs.")));
        assert!(Day::new("2024-02-29").may_be(&Day::new("thursday")));
        for text in
            ["2100-02-29", "2026-13-01", "2026-00-10", "2026-04-31", "2026-5-4", "2026-05-0é"]
        {
            assert_eq!(day(text), None, "{text}");
        }
    }

    #[test]
    fn reads_clocks_and_offsets() {
        for (text, offset) in [
            ("07:30", None),
            ("7:30 a.m.", None),
            ("07:30:00.000Z", Some(0)),
            ("07:30+0530", Some(330)),
            ("07:30:00-05:00", Some(-300)),
        ] {
            assert_eq!(clock_and_offset(text), Some((450.0, offset)), "{text}");
        }
        for text in ["", "07", "07:30-09:30", "07:30+2", "07:30Zé"] {
            assert_eq!(clock_and_offset(text), None, "{text}");
        }
    }
}
