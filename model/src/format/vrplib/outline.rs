//! Splits a VRPLIB file into headers and sections, which may come in any order.

use std::collections::HashMap;

use super::section::Section;
use crate::format::error::excerpt;
use crate::format::spelling::{nearest, suggestion};
use crate::format::text::{Line, Text, looks_numeric};
use crate::format::{Findings, ReadError};

const HEADERS: [&str; 17] = [
    "NAME",
    "COMMENT",
    "TYPE",
    "DIMENSION",
    "VEHICLES",
    "CAPACITY",
    "SERVICE_TIME",
    "DISTANCE",
    "VEHICLES_MAX_DISTANCE",
    "VEHICLES_MAX_DURATION",
    "VEHICLES_FIXED_COST",
    "VEHICLES_UNIT_DISTANCE_COST",
    "SCALE",
    "EDGE_WEIGHT_TYPE",
    "EDGE_WEIGHT_FORMAT",
    "NODE_COORD_TYPE",
    "DISPLAY_DATA_TYPE",
];
const SECTIONS: [&str; 15] = [
    "NODE_COORD_SECTION",
    "DISPLAY_DATA_SECTION",
    "EDGE_WEIGHT_SECTION",
    "DEMAND_SECTION",
    "TIME_WINDOW_SECTION",
    "SERVICE_TIME_SECTION",
    "PRIZE_SECTION",
    "DEPOT_SECTION",
    "CAPACITY_SECTION",
    "VEHICLES_DEPOT_SECTION",
    "VEHICLES_ALLOWED_CLIENTS_SECTION",
    "VEHICLES_MAX_DISTANCE_SECTION",
    "VEHICLES_MAX_DURATION_SECTION",
    "VEHICLES_FIXED_COST_SECTION",
    "VEHICLES_UNIT_DISTANCE_COST_SECTION",
];

#[derive(Default)]
pub(super) struct Outline<'a> {
    /// Each line's text is the header's value.
    headers: HashMap<&'static str, Line<'a>>,
    sections: Vec<Section<'a>>,
    pub(super) has_eof: bool,
}

/// The first word, in capitals, and what follows it and its colon. A row of numbers has none.
pub(in crate::format) fn key_and_value(text: &str) -> Option<(String, &str)> {
    text.starts_with(char::is_alphabetic).then(|| {
        let end = text.find(|c: char| c == ':' || c.is_whitespace()).unwrap_or(text.len());
        let key = text[..end].chars().take(100).map(|c| c.to_ascii_uppercase()).collect();
        let value = text[end..].trim_start();
        (key, value.strip_prefix(':').unwrap_or(value).trim_start())
    })
}

/// What a line that is neither a header nor a section's name belongs to.
#[derive(PartialEq)]
enum Within {
    Title,
    Headers,
    Section,
    Refused,
}

impl<'a> Outline<'a> {
    pub(super) fn new(text: &'a Text<'_>, findings: &mut Findings) -> Result<Self, ReadError> {
        let (mut outline, mut within) = (Self::default(), Within::Title);
        let mut lines = text.lines();
        while let Some(line) = lines.find(|line| !line.is_comment()) {
            if outline.has_eof {
                findings.add(line.error(format!("{} comes after EOF", excerpt(line.text))));
                break;
            }
            let (key, value) = key_and_value(line.text).unwrap_or_default();
            let mut twice = |name: &str| findings.add(line.error(format!("{name} is given twice")));
            let value = line.with_text(value);
            if key == "EOF" {
                outline.has_eof = true;
            } else if key == "DISTANCE"
                && within == Within::Title
                && !is_key(line, &key, value, &within)
            {
                // A title such as "Distance matrix of Monday".
            } else if let Some(name) = HEADERS.into_iter().find(|name| *name == key) {
                within = Within::Headers;
                if outline.headers.insert(name, value).is_some() && name != "COMMENT" {
                    twice(name);
                }
            } else if let Some(name) = SECTIONS.into_iter().find(|name| *name == key) {
                within = Within::Section;
                if outline.section(name).is_some() {
                    twice(name);
                }
                let below = lines.clone();
                outline.sections.push(Section { name, title: value, below, last_line: line });
            } else if key == "TOUR_SECTION" {
                return Err(line.error("this is a tour file, but a problem is needed here"));
            } else if is_key(line, &key, value, &within) {
                within = if value.text.is_empty() { Within::Refused } else { Within::Headers };
                findings.add(line.error(format!(
                    "{} is not supported, and leaving it out might change the problem{}",
                    excerpt(&key),
                    suggestion(nearest(&key, HEADERS.into_iter().chain(SECTIONS)))
                )));
            } else if let Some(section) =
                outline.sections.last_mut().filter(|_| within == Within::Section)
            {
                section.last_line = line;
            } else if within == Within::Headers
                || within == Within::Title && looks_numeric(line.text)
            {
                within = Within::Refused;
                let found = excerpt(line.text);
                findings.add(line.error(format!("expected a header or a section, found {found}")));
            }
            findings.stop_if_full()?;
        }
        Ok(outline)
    }

    pub(super) fn header(&self, name: &str) -> Option<Line<'a>> {
        self.headers.get(name).copied()
    }

    pub(super) fn section(&self, name: &str) -> Option<&Section<'a>> {
        self.sections.iter().find(|section| section.name == name)
    }

    /// The names of all its headers and sections.
    pub(super) fn names(&self) -> impl Iterator<Item = &'static str> {
        self.headers.keys().copied().chain(self.sections.iter().map(|section| section.name))
    }
}

/// Whether a line states something, as `SALESMEN : 2` does and a user's own title does not.
fn is_key(line: Line<'_>, key: &str, value: Line<'_>, within: &Within) -> bool {
    let is_labelled = |(label, _): (&str, &str)| !label.trim_end().contains(char::is_whitespace);
    let has_colon = line.text.split_once(':').is_some_and(is_labelled);
    let is_setting = value.text.parse::<f64>().is_ok() && *within != Within::Section;
    let is_name = key.contains('_') && value.text.is_empty() && *within != Within::Title;
    key.ends_with("_SECTION") || !key.is_empty() && (has_colon || is_setting || is_name)
}
