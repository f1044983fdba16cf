//! Times of day, which problems hold as minutes from midnight.

/// `minutes` from midnight to the nearest minute, as `08:30`. The next day goes on from `24:00`.
pub fn clock_time(minutes: f64) -> String {
    let (sign, whole) = sign_and_size(minutes);
    format!("{sign}{:02}:{:02}", whole / 60, whole % 60)
}

/// With seconds where there are any, so that a message shows why a limit was passed.
pub(crate) fn precise_clock_time(minutes: f64) -> String {
    if (minutes - minutes.round()).abs() < 1e-7 {
        return clock_time(minutes);
    }
    let (sign, mut seconds) = sign_and_size(minutes * 60.0);
    if seconds % 60 == 0 {
        seconds = if minutes.abs() * 60.0 > seconds as f64 { seconds + 1 } else { seconds - 1 };
    }
    format!("{sign}{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60)
}

fn sign_and_size(value: f64) -> (&'static str, u64) {
    (if value.round() < 0.0 { "-" } else { "" }, value.round().abs() as u64)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn times_are_shown_to_the_minute_or_the_second() {
        let shown = [0.0, 510.4, 539.5, 1510.0, -5.0].map(clock_time);
        assert_eq!(shown, ["00:00", "08:30", "09:00", "25:10", "-00:05"]);
        let shown = [510.0, 510.4, 510.001, 509.999].map(precise_clock_time);
        assert_eq!(shown, ["08:30", "08:30:24", "08:30:01", "08:29:59"]);
    }
}
