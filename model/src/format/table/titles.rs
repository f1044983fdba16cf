//! Column titles, which people write in any case, with any punctuation, and with units.

use crate::format::spelling::nearest;
use crate::format::times::unit;

/// For each column, its name and then the other titles that it goes by.
pub(in crate::format) type Titles = &'static [&'static [&'static str]];

pub(super) struct Title {
    /// Its letters and digits in lower case, less any unit.
    key: String,
    /// The minutes in its unit of time, as in `Duration (hours)`.
    pub(super) unit: Option<f64>,
}

impl Title {
    pub(super) fn new(text: &str) -> Self {
        let lower = if text.len() <= 100 { text.to_lowercase() } else { String::new() };
        let (name, remark) = lower.split_once(['(', '[']).unwrap_or((&lower, ""));
        let mut words: Vec<_> =
            name.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
        let last = words.last().filter(|_| words.len() > 1).and_then(|word| unit(word));
        if last.is_some() {
            words.pop();
            words.pop_if(|word| *word == "in");
        }
        // The h of "h:mm" or "24 h" is no unit.
        let is_notation = remark.contains(|c: char| c == ':' || c.is_ascii_digit());
        let remarked = remark.split(|c: char| !c.is_alphabetic()).find_map(unit);
        Self { key: words.concat(), unit: last.or(remarked.filter(|_| !is_notation)) }
    }

    /// The name of the column that has this title.
    pub(super) fn column(&self, titles: Titles) -> Option<&'static str> {
        let is_this =
            |title: &&str| title.bytes().filter(|&byte| byte != b' ').eq(self.key.bytes());
        titles.iter().find(|names| names.iter().any(is_this)).map(|names| names[0])
    }

    /// The title that this one misspells, among the columns that are `wanted`.
    pub(super) fn misspells(
        &self,
        titles: Titles,
        wanted: impl Fn(&str) -> bool,
    ) -> Option<&'static str> {
        let known = titles.iter().filter(|names| wanted(names[0])).flat_map(|names| names.iter());
        // Short words are near many others by chance.
        let mut known = known.copied().filter(|title| title.len() > 4);
        known.find(|title| nearest(&self.key, [title.replace(' ', "").as_str()]).is_some())
    }
}

/// The minutes in the unit of time that `text` is or ends in, such as a matrix's corner cell.
pub(in crate::format) fn unit_of_title(text: &str) -> Option<f64> {
    let title = Title::new(text);
    title.unit.or_else(|| unit(&title.key))
}
