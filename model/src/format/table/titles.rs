//! Column titles, which people write in any case, with any punctuation, and with units.

use crate::format::spelling::nearest;
use crate::format::times::unit;

/// For each column, its name and then the other titles that it goes by.
pub(in crate::format) type Titles = &'static [&'static [&'static str]];

/// Words that add nothing to a title's meaning.
const FILLERS: [&str; 13] = [
    "visit",
    "task",
    "call",
    "appointment",
    "planned",
    "scheduled",
    "original",
    "required",
    "needed",
    "available",
    "time",
    "of",
    "the",
];
/// With a unit of time, as in `Visit_Mins` or `Staff hours`, a title means none of these.
const TIMELESS: [&str; 3] = ["id", "name", "people"];

pub(super) struct Title {
    /// In lower case, less any unit.
    words: Vec<String>,
    /// The same run together.
    key: String,
    /// The minutes in its unit of time, as in `Duration (hours)`.
    pub(super) unit: Option<f64>,
    /// Whether that is more than the plural of `Carer(s)`.
    pub(super) is_surely_timed: bool,
}

impl Title {
    pub(super) fn new(text: &str) -> Self {
        let text = if text.len() <= 100 { text } else { "" };
        let (name, remark) = text.split_once(['(', '[']).unwrap_or((text, ""));
        let (mut words, remark) = (words(name), remark.to_lowercase());
        let last = words.last().filter(|_| words.len() > 1).and_then(|word| unit(word));
        if last.is_some() {
            words.pop();
            words.pop_if(|word| word == "in");
        }
        // The h of "h:mm" or "24 h" is no unit.
        let is_notation = remark.contains(|c: char| c == ':' || c.is_ascii_digit());
        let remarked = remark.split(|c: char| !c.is_alphabetic()).find_map(unit);
        let unit = last.or(remarked.filter(|_| !is_notation));
        Self { key: words.concat(), words, unit, is_surely_timed: unit.is_some() && remark != "s)" }
    }

    pub(super) fn has_any(&self, words: &[&str]) -> bool {
        self.words.iter().any(|word| words.contains(&word.as_str()))
    }

    fn candidates(&self, titles: Titles) -> impl Iterator<Item = (&'static str, &'static str)> {
        let is_possible =
            |names: &&&[&str]| !(self.is_surely_timed && TIMELESS.contains(&names[0]));
        titles.iter().filter(is_possible).flat_map(|names| names.iter().map(|&it| (names[0], it)))
    }

    /// The name of the column that has this title.
    pub(super) fn column(&self, titles: Titles) -> Option<&'static str> {
        let is_this = |title: &str| title.bytes().filter(|&byte| byte != b' ').eq(self.key.bytes());
        self.candidates(titles).find(|(_, title)| is_this(title)).map(|(name, _)| name)
    }

    /// The name of the one column whose title has the most of this one's words, in any order, and
    /// leaves only fillers over.
    pub(super) fn column_by_words(&self, titles: Titles) -> Option<&'static str> {
        let has = |word: &str| {
            self.words.iter().any(|own| own == word) || word == "minutes" && self.is_surely_timed
        };
        let fits = |title: &str| {
            let is_covered = |own: &String| title.split(' ').chain(FILLERS).any(|word| word == own);
            title.split(' ').all(has) && self.words.iter().all(is_covered)
        };
        let fitting = self.candidates(titles).filter(|(_, title)| fits(title));
        let fitting: Vec<_> =
            fitting.map(|(name, title)| (title.split(' ').count(), name)).collect();
        let &(most, name) = fitting.iter().max().filter(|_| !self.words.is_empty())?;
        fitting.iter().all(|&(count, other)| count < most || other == name).then_some(name)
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

/// In lower case. They part at punctuation, and where the case shows it, as in `ClientIDNumber`.
fn words(text: &str) -> Vec<String> {
    let letters: Vec<_> = text.chars().collect();
    let mut spaced = String::new();
    for (at, &letter) in letters.iter().enumerate() {
        let is_lower = |at: usize| letters.get(at).is_some_and(|it| it.is_lowercase());
        if at > 0 && letter.is_uppercase() && (is_lower(at - 1) || is_lower(at + 1)) {
            spaced.push(' ');
        }
        spaced.push(if letter.is_alphanumeric() { letter } else { ' ' });
    }
    spaced.split_whitespace().map(str::to_lowercase).collect()
}

/// The name of the column that a user means by `text`.
pub(in crate::format) fn meaning_among(text: &str, titles: Titles) -> Option<&'static str> {
    Title::new(text).column(titles)
}

/// The minutes in the unit of time that `text` is or ends in, such as a matrix's corner cell.
pub(in crate::format) fn unit_of_title(text: &str) -> Option<f64> {
    let title = Title::new(text);
    title.unit.or_else(|| unit(&title.key))
}
