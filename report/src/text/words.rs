//! Counts, numbers and aligned columns.

use syncroute_model::{clock_time, plain};

/// Such as "1 visit" or "2 visits".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// At most two decimals.
pub(crate) fn number(value: f64) -> String {
    match format!("{value:.2}").trim_end_matches('0').trim_end_matches('.') {
        "-0" => "0".into(),
        short => short.into(),
    }
}

/// A length of time, in whole minutes if the problem has a clock.
pub(crate) fn length(clock: bool, time: f64) -> String {
    if clock { format!("{} min", number(time.round())) } else { number(time) }
}

pub(crate) fn instant(clock: bool, time: f64) -> String {
    if clock { clock_time(time) } else { number(time) }
}

/// Nothing, if there is no body.
pub(super) fn block(title: &str, body: String) -> String {
    if body.is_empty() { body } else { format!("{title}\n{body}") }
}

/// A key that sorts the numbers within texts by value.
pub fn natural(text: &str) -> Vec<(usize, Vec<u8>)> {
    let parts = text.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    parts.map(|part| (if part[0].is_ascii_digit() { part.len() } else { 0 }, part.into())).collect()
}

#[derive(Clone, Copy)]
pub(super) enum Align {
    Left,
    Right,
    /// To the right, and taking no room if all its cells are empty.
    Optional,
}

/// One indented line for each row, in columns. Cells are escaped here.
pub(super) fn table<const N: usize>(aligns: [Align; N], rows: &[[String; N]]) -> Vec<String> {
    // One very long id should not push every other row off the screen.
    const MAX_PADDED: usize = 40;
    let rows: Vec<[String; N]> =
        rows.iter().map(|row| row.each_ref().map(|cell| plain(cell))).collect();
    let widths: [usize; N] = std::array::from_fn(|column| {
        rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0).min(MAX_PADDED)
    });
    let line = |row: &[String; N]| {
        let cells = row.iter().zip(widths).zip(aligns).map(|((cell, width), align)| match align {
            Align::Optional if width == 0 => String::new(),
            Align::Left => format!("  {cell:<width$}"),
            Align::Right | Align::Optional => format!("  {cell:>width$}"),
        });
        format!("{}\n", cells.collect::<String>().trim_end())
    };
    rows.iter().map(line).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_sort_by_value() {
        let mut names = ["RC1_2_1", "C1_10_10", "C1_10_2", "C1_2_9", "10S", "9S"];
        names.sort_by_key(|name| natural(name));
        assert_eq!(names, ["C1_2_9", "C1_10_2", "C1_10_10", "RC1_2_1", "9S", "10S"]);
    }
}
