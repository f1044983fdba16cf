//! Times of day and lengths of time as people write them, in minutes.

use super::dates::split_date;
use super::error::excerpt;

/// A plan may run over many days, which go on from 24:00.
pub(super) const MOST_HOURS: f64 = 10_000.0;
/// No time is written at such length.
const MOST_BYTES: usize = 80;

/// Reads `8:30`, `08:30:00`, `8h30`, `8:30 AM`, `8.30 p.m.` or `8 AM`.
pub(super) fn time_of_day(text: &str) -> Result<f64, String> {
    read_time(&tidy(text)).map(|(minutes, _)| minutes).ok_or_else(|| {
        let has_date =
            text.contains(':') && text.matches(['/', '.']).count() == 2 && !text.ends_with('.');
        let hint = if has_date { "; a date goes before it as 2026-05-04, year first" } else { "" };
        format!("{} is not a time; write 8:30, 08:30:00 or 8:30 AM{hint}", excerpt(text))
    })
}

/// Reads a time of day such as `10:00`, in minutes, or a plain number.
pub fn read_instant(text: &str) -> Result<f64, String> {
    match text.trim().parse() {
        Ok(number) if (0.0..=1e12).contains(&number) => Ok(number),
        Ok(_) => Err("a time is from 0 to 1e12".into()),
        Err(_) => time_of_day(text),
    }
}

/// Whether `text` is a time of day, with or without a date, or a range that ends in one.
pub(super) fn is_time(text: &str) -> bool {
    let is_one = |text: &str| read_time(&tidy(text)).is_some();
    let is_dated = |(date, time): (&str, &str)| {
        date.starts_with(|c: char| c.is_ascii_digit())
            && time.starts_with(|c: char| c.is_ascii_digit())
            && time.contains(':')
    };
    is_one(text)
        || split_range(text).is_some_and(|(_, close)| is_one(close))
        || text.len() <= MOST_BYTES && text.split_once([' ', 'T']).is_some_and(is_dated)
}

/// Whether `text` is a number such as `7.30`, which people also write for 7:30.
pub(super) fn is_dotted_time(text: &str) -> bool {
    on_the_face(text, &['.', ',']).is_some_and(|minutes| minutes % 60.0 != 0.0)
}

/// The two ends of `8:00-9:30` or `8:00 to 9:30`. After a date, a hyphen needs spaces around it.
pub(super) fn split_range(text: &str) -> Option<(&str, &str)> {
    let ends = match split_date(text) {
        Some(_) => {
            text.split_once(['/', '\u{2013}', '\u{2014}']).or_else(|| text.split_once(" - "))
        }
        None => text.split_once(['-', '\u{2013}', '\u{2014}']),
    };
    let (open, close) =
        ends.or_else(|| [" to ", " TO ", " To "].iter().find_map(|to| text.split_once(to)))?;
    Some((open.trim(), close.trim()))
}

/// The first end of a range such as `1:00-2:30 PM` or `11-1 PM`, in which only the last has AM or
/// PM: its latest reading that is not after the last.
pub(super) fn opening_before(open: &str, close: &str) -> Option<f64> {
    let (close, true) = read_time(&tidy(close))? else { return None };
    let readings = ["pm", "am"].map(|half| read_time(&(tidy(open) + half)));
    // A leading zero marks the 24-hour clock.
    let is_open_to_doubt = !open.starts_with('0');
    let mut readings = readings.into_iter().flatten().map(|(open, _)| open);
    readings.find(|&open| open <= close && is_open_to_doubt)
}

/// Reads `0:45`, `00:45:00`, `45 min`, `1.5 h`, `1h30` or `PT1H30M`.
pub(super) fn length(text: &str) -> Result<f64, String> {
    let tidy = tidy(text);
    // As ISO 8601 and data frames begin a length of less than a day.
    let bare = ["pt", "p0dt", "0days"].iter().find_map(|start| tidy.strip_prefix(start));
    read_length(bare.unwrap_or(&tidy)).ok_or_else(|| {
        format!("{} is not a length of time; write 45, 45 min, 0:45 or 1.5 h", excerpt(text))
    })
}

/// The minutes in the unit of time that `word`, in lower case, names.
pub(super) fn unit(word: &str) -> Option<f64> {
    match word {
        "h" | "hr" | "hrs" | "hour" | "hours" => Some(60.0),
        "m" | "min" | "mins" | "minute" | "minutes" => Some(1.0),
        "s" | "sec" | "secs" | "second" | "seconds" => Some(1.0 / 60.0),
        _ => None,
    }
}

/// In lower case, without the spaces that are not between digits.
fn tidy(text: &str) -> String {
    let mut tidy = String::new();
    for word in text.split_whitespace().filter(|_| text.len() <= MOST_BYTES) {
        let is_digit = |c: char| c.is_ascii_digit();
        if tidy.ends_with(is_digit) && word.starts_with(is_digit) {
            tidy.push(' ');
        }
        tidy += &word.to_lowercase();
    }
    tidy
}

/// Also says whether the time has AM or PM.
fn read_time(text: &str) -> Option<(f64, bool)> {
    for (marks, offset) in [(["am", "a.m."], 0.0), (["pm", "p.m."], 720.0)] {
        if let Some(face) = marks.iter().find_map(|mark| text.strip_suffix(mark)) {
            let minutes = on_the_face(face, &[':', '.']).filter(|&minutes| minutes < 780.0)?;
            return (minutes >= 60.0 || offset == 0.0).then_some((minutes % 720.0 + offset, true));
        }
    }
    let face = text.contains([':', 'h']).then(|| text.strip_suffix('h').unwrap_or(text))?;
    Some((on_the_face(face, &[':', 'h'])?, false))
}

/// Hours, then perhaps minutes and seconds of two digits each.
fn on_the_face(text: &str, separators: &[char]) -> Option<f64> {
    let digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit()).then(|| part.parse());
    let mut parts = text.split(separators);
    let hours: f64 = digits(parts.next()?)?.ok().filter(|&hours| hours < MOST_HOURS)?;
    let mut sixtieths = || match parts.next() {
        Some(part) => digits(part)?.ok().filter(|&count: &f64| part.len() == 2 && count < 60.0),
        None => Some(0.0),
    };
    let (minutes, seconds) = (sixtieths()?, sixtieths()?);
    parts.next().is_none().then_some(60.0 * hours + minutes + seconds / 60.0)
}

fn read_length(text: &str) -> Option<f64> {
    if text.contains(':') {
        // A longer one, such as 45:00, is more likely minutes and seconds.
        return on_the_face(text, &[':']).filter(|&minutes| minutes <= 24.0 * 60.0);
    }
    let (mut rest, mut total, mut last_unit) = (text, 0.0, f64::INFINITY);
    while !rest.is_empty() {
        let (count, after) = rest.split_at(rest.find(char::is_alphabetic).unwrap_or(rest.len()));
        let end = after.find(|c: char| !c.is_alphabetic()).unwrap_or(after.len());
        let is_minutes_of_an_hour = after.is_empty() && last_unit == 60.0;
        let size = if is_minutes_of_an_hour { 1.0 } else { unit(&after[..end])? };
        // The comma of 1,200 may group thousands.
        let is_clear = count.split_once(',').is_none_or(|(_, decimals)| decimals.len() != 3);
        let count: f64 = count.replace(',', ".").parse().ok()?;
        if size >= last_unit || !is_clear || !(0.0..1e9).contains(&count) {
            return None;
        }
        (rest, total, last_unit) = (&after[end..], total + count * size, size);
    }
    (!text.is_empty()).then_some(total)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_times_of_day() {
        for text in ["8:30", "08:30:00", "8:30 AM", "8:30\u{202f}am", "8.30 a.m.", "8h30", "8:30h"]
        {
            assert_eq!(time_of_day(text), Ok(510.0), "{text}");
        }
        for (text, minutes) in [
            ("12:15 AM", 15.0),
            ("12:15 PM", 735.0),
            ("1 pm", 780.0),
            ("8:30:30 PM", 1230.5),
            ("24:00", 1440.0),
            ("26:00", 1560.0),
        ] {
            assert_eq!(time_of_day(text), Ok(minutes), "{text}");
        }
        for text in
            ["", "8", "830", "8.30", "8:3", "8:60", "13:00 PM", "0:30 PM", "-1:00", "1 2:00"]
        {
            assert!(time_of_day(text).is_err(), "{text}");
        }
    }

    #[test]
    fn a_range_shares_its_last_am_or_pm() {
        assert_eq!(opening_before("1:00", "2:30 PM"), Some(780.0));
        assert_eq!(opening_before("11", "1 PM"), Some(660.0));
        assert_eq!(opening_before("08:00", "9:00 PM"), None);
        assert_eq!(opening_before("1:00", "14:30"), None);
    }

    #[test]
    fn reads_lengths() {
        for text in [
            "1:30",
            "01:30:00",
            "90 min",
            "1.5 h",
            "1,5h",
            "1h30",
            "1 hour 30 minutes",
            "PT1H30M",
            "P0DT5400S",
            "0 days 01:30:00",
        ] {
            assert_eq!(length(text), Ok(90.0), "{text}");
        }
        for text in
            ["", "45:00", "h", "30 km", "-5 min", "30 min 1 h", "1,200 s", "nan", "P1M", "PT"]
        {
            assert!(length(text).is_err(), "{text}");
        }
    }
}
