//! Column titles, which people write in any case, with any punctuation, and with units.

use super::folded;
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
#[rustfmt::skip]
pub(in crate::format) const STAFF_WORDS: [&str; 14] = [
    "staff", "staffing", "carer", "carers", "caregiver", "caregivers", "worker", "workers",
    "nurse", "nurses", "employee", "employees", "people", "persons",
];
/// The columns about who comes. Their fillers are words for staff, so `Preferred time` is not one.
const PERSONAL: [&str; 6] =
    ["preferred", "disliked", "allowed", "barred", "same carer", "different carers"];
const PERSONAL_FILLERS: [&str; 9] =
    ["vehicle", "vehicles", "driver", "drivers", "id", "ids", "name", "group", "as"];
/// The columns whose titles may name a kind of load.
const LOADS: [&str; 3] = ["demand", "collect", "capacity"];
/// Titles in their own right, though one slip from a known one.
const NO_SLIPS: [&str; 2] = ["price", "spend"];

pub(super) struct Title {
    /// In lower case, less any unit.
    words: Vec<String>,
    /// The same run together.
    key: String,
    /// What stands in brackets.
    remark: String,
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
        let is_surely_timed = unit.is_some() && remark != "s)";
        let remark = folded(remark.trim_end().trim_end_matches([')', ']']));
        Self { key: words.concat(), words, remark, unit, is_surely_timed }
    }

    /// The kind of load that it names, as `Demand (kg)` and `demand_kg` do, if `name` is a load.
    pub(super) fn kind(&self, name: &str) -> Option<String> {
        let kind = match &self.words[..] {
            [first, kind] if first == name && !FILLERS.contains(&kind.as_str()) => kind,
            _ => &self.remark,
        };
        (LOADS.contains(&name) && !kind.is_empty()).then(|| kind.clone())
    }

    pub(super) fn meaning(&self, titles: Titles) -> Option<&'static str> {
        self.column(titles).or_else(|| self.column_by_words(titles))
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
        let is_this_load = |name: &str| {
            LOADS.contains(&name) && matches!(&self.words[..], [first, _] if first == name)
        };
        let mut candidates = self.candidates(titles);
        candidates.find(|(name, title)| is_this(title) || is_this_load(name)).map(|(name, _)| name)
    }

    /// The name of the one column whose title has the most of this one's words, in any order, and
    /// leaves only fillers over.
    pub(super) fn column_by_words(&self, titles: Titles) -> Option<&'static str> {
        let has = |word: &str| {
            self.words.iter().any(|own| own == word) || word == "minutes" && self.is_surely_timed
        };
        let fits = |name: &str, title: &str| {
            let fillers: [&[&str]; 2] = match PERSONAL.contains(&name) {
                true => [&STAFF_WORDS, &PERSONAL_FILLERS],
                false => [&FILLERS, &[]],
            };
            let is_covered = |own: &String| {
                title.split(' ').any(|word| word == own)
                    || fillers.iter().any(|words| words.contains(&own.as_str()))
            };
            title.split(' ').all(has) && self.words.iter().all(is_covered)
        };
        let fitting = self.candidates(titles).filter(|(name, title)| fits(name, title));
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
        let mut known =
            known.copied().filter(|title| title.len() > 4 && !NO_SLIPS.contains(&&*self.key));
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
    Title::new(text).meaning(titles)
}

/// The minutes in the unit of time that `text` is or ends in, such as a matrix's corner cell.
pub(in crate::format) fn unit_of_title(text: &str) -> Option<f64> {
    let title = Title::new(text);
    title.unit.or_else(|| unit(&title.key))
}
