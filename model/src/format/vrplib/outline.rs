//! Splits a VRPLIB file into headers and sections, which may come in any order.

use std::collections::HashMap;

use crate::format::ReadError;
use crate::format::error::excerpt;
use crate::format::text::{Line, Text};

const HEADERS: [&str; 12] = [
    "NAME",
    "COMMENT",
    "TYPE",
    "DIMENSION",
    "VEHICLES",
    "CAPACITY",
    "SERVICE_TIME",
    "SCALE",
    "EDGE_WEIGHT_TYPE",
    "EDGE_WEIGHT_FORMAT",
    "NODE_COORD_TYPE",
    "DISPLAY_DATA_TYPE",
];
const SECTIONS: [&str; 7] = [
    "NODE_COORD_SECTION",
    "DISPLAY_DATA_SECTION",
    "EDGE_WEIGHT_SECTION",
    "DEMAND_SECTION",
    "TIME_WINDOW_SECTION",
    "SERVICE_TIME_SECTION",
    "DEPOT_SECTION",
];

pub(super) struct Section<'a> {
    pub(super) name: &'static str,
    pub(super) title: Line<'a>,
    pub(super) rows: Vec<Line<'a>>,
}

#[derive(Default)]
pub(super) struct Outline<'a> {
    /// Each line's text is the header's value.
    headers: HashMap<&'static str, Line<'a>>,
    sections: Vec<Section<'a>>,
    pub(super) has_eof: bool,
}

/// The first word, in capitals, and what follows it and its colon.
pub(super) fn key_and_value(text: &str) -> (String, &str) {
    let end = text.find(|c: char| c == ':' || c.is_whitespace()).unwrap_or(text.len());
    let value = text[end..].trim_start();
    (text[..end].to_ascii_uppercase(), value.strip_prefix(':').unwrap_or(value).trim_start())
}

impl<'a> Outline<'a> {
    pub(super) fn new(text: &'a Text<'_>) -> Result<Self, ReadError> {
        let mut outline = Self::default();
        let mut in_section = false;
        for line in text.lines().filter(|line| !line.text.starts_with('#')) {
            if outline.has_eof {
                return Err(line.error(format!("{} comes after EOF", excerpt(line.text))));
            }
            let (key, value) = key_and_value(line.text);
            let value = Line { text: value, ..line };
            if key == "EOF" {
                outline.has_eof = true;
            } else if let Some(name) = HEADERS.into_iter().find(|name| *name == key) {
                in_section = false;
                if outline.headers.insert(name, value).is_some() && name != "COMMENT" {
                    return Err(line.error(format!("{name} is given twice")));
                }
            } else if let Some(name) = SECTIONS.into_iter().find(|name| *name == key) {
                in_section = true;
                if outline.section(name).is_some() {
                    return Err(line.error(format!("{name} is given twice")));
                }
                let rows = Some(value).filter(|row| !row.text.is_empty()).into_iter().collect();
                outline.sections.push(Section { name, title: line, rows });
            } else if key == "TOUR_SECTION" {
                return Err(line.error("this is a tour file, but a problem is needed here"));
            } else if key.ends_with("_SECTION")
                || line.text.contains(':') && key.starts_with(char::is_alphabetic)
            {
                return Err(line.error(format!(
                    "{} is not supported, and leaving it out might change the problem",
                    excerpt(&key)
                )));
            } else if let Some(section) = outline.sections.last_mut().filter(|_| in_section) {
                section.rows.push(line);
            } else {
                return Err(line.error(format!(
                    "expected a header or a section, found {}",
                    excerpt(line.text)
                )));
            }
        }
        Ok(outline)
    }

    pub(super) fn header(&self, name: &str) -> Option<Line<'a>> {
        self.headers.get(name).copied()
    }

    pub(super) fn section(&self, name: &str) -> Option<&Section<'a>> {
        self.sections.iter().find(|section| section.name == name)
    }
}

impl<'a> Section<'a> {
    /// The row of each of the nodes 1 to `dimension`, in that order.
    pub(super) fn by_node(&self, dimension: usize) -> Result<Vec<Line<'a>>, ReadError> {
        let name = self.name;
        let mut rows = Vec::with_capacity(self.rows.len());
        for &row in &self.rows {
            let node = row.count("node number", row.words().next().unwrap_or_default())?;
            if !(1..=dimension).contains(&node) {
                return Err(row.error(format!(
                    "{name} names node {node}, but nodes run from 1 to DIMENSION, {dimension}"
                )));
            }
            rows.push((node, row));
        }
        rows.sort_by_key(|(node, _)| *node);
        let missing =
            |node: usize| format!("{name} has no row for node {node}; DIMENSION is {dimension}");
        for (&(node, row), expected) in rows.iter().zip(1..) {
            if node < expected {
                return Err(row.error(format!("{name} names node {node} twice")));
            } else if node > expected {
                return Err(row.error(missing(expected)));
            }
        }
        if rows.len() < dimension {
            return Err(self.last_line().error(missing(rows.len() + 1)));
        }
        Ok(rows.into_iter().map(|(_, row)| row).collect())
    }

    pub(super) fn last_line(&self) -> Line<'a> {
        self.rows.last().copied().unwrap_or(self.title)
    }
}
