//! A sheet's titles that are repeated, misspelt, missing or unknown.

use super::Sheet;
use super::titles::Title;
use crate::format::columns::{IGNORE, option};
use crate::format::error::excerpt;
use crate::format::spelling::suggestion;
use crate::format::times::is_time;
use crate::format::{ColumnReading, Findings};

/// In any sheet, a title with one of these may state a rule.
#[rustfmt::skip]
const RULE_WORDS: [&str; 32] = [
    "hour", "hours", "hrs", "minutes", "mins", "duration", "shift", "shifts", "overtime", "window",
    "earliest", "latest", "available", "availability", "flexibility", "break", "breaks",
    "priority", "priorities", "urgent", "urgency", "skill", "skills", "qualifications", "lateness",
    "optional", "barred", "continuity", "pickup", "capacity", "max", "maximum",
];

impl Sheet<'_> {
    /// For a sheet whose unknown columns cannot matter.
    pub(in crate::format) fn review(&self, required: &[&str], findings: &mut Findings) {
        let unknown = self.review_titles(required, findings);
        self.note_ignored(&unknown, findings);
    }

    /// An unknown column is a fault if it holds times, or if it has values under a title with a
    /// unit of time, one of `words` or another word that speaks of a rule.
    pub(in crate::format) fn review_for_rules(
        &self,
        required: &[&str],
        words: &[&str],
        findings: &mut Findings,
    ) {
        let mut unknown = self.review_titles(required, findings);
        // By column: whether any cell has a value, and whether any has a time.
        let mut contents = vec![(false, false); self.header.cells().len()];
        for record in self.records().take_while(|_| !unknown.is_empty()) {
            for &index in unknown.iter().take_while(|&&index| index < record.cells().len()) {
                let (cell, (has_values, has_times)) = (record.cell(index), &mut contents[index]);
                *has_values |= !cell.is_empty();
                *has_times =
                    *has_times || is_time(cell) || cell.split([';', '|', ',', '\n']).all(is_time);
            }
        }
        unknown.retain(|&index| {
            let (text, (has_values, has_times)) = (self.header.cell(index), contents[index]);
            let title = Title::new(text);
            let speaks =
                title.is_surely_timed || title.has_any(&RULE_WORDS) || title.has_any(words);
            let why = match (has_times, has_values && speaks) {
                (true, _) => "holds times",
                (false, true) => "may state a rule",
                (false, false) => return true,
            };
            findings.add(self.header.fault(
                Some(index),
                None,
                if text.is_empty() {
                    format!("column {} {why}, and has no title; give it one", index + 1)
                } else {
                    format!(
                        "the column {} {why}, but is not read; add {} to say what it means, \
                     or {} to plan without it",
                        excerpt(text),
                        option("MEANING", text),
                        option(IGNORE, text)
                    )
                },
            ));
            false
        });
        self.note_ignored(&unknown, findings);
    }

    /// Returns the indices of the columns that are not read, and that nobody chose to ignore.
    fn review_titles(&self, required: &[&str], findings: &mut Findings) -> Vec<usize> {
        let (mut unknown, mut misspelt) = (Vec::new(), Vec::new());
        for (index, text) in self.header.cells().enumerate() {
            let title = Title::new(text);
            let meant = || title.misspells(self.titles, |name| !self.has(name));
            if let Some(column) = self.columns.iter().find(|column| column.index == index) {
                let (meaning, is_chosen) = (column.name, column.is_chosen);
                let first = self.columns.iter().find(|other| other.means_the_same(column));
                if let Some(first) = first.filter(|it| meaning != IGNORE && it.index != index) {
                    let (one, other) = (excerpt(self.header.cell(first.index)), excerpt(text));
                    let cause = format!("the columns {one} and {other} mean the same; keep one");
                    findings.add(self.header.fault(
                        Some(index),
                        None,
                        cause + &self.hint(", or add", IGNORE, text),
                    ));
                }
                if self.takes_choices {
                    let (source, sheet, title) = (findings.source(), findings.sheet(), text.into());
                    findings.columns.push(ColumnReading {
                        source,
                        sheet,
                        title,
                        meaning,
                        is_chosen,
                    });
                }
            } else if let Some(meant) = title.column(self.titles).is_none().then(meant).flatten() {
                let cause = format!("unknown column {}{}", excerpt(text), suggestion(Some(meant)));
                findings.add(self.header.fault(
                    Some(index),
                    None,
                    cause + &self.hint(" If not, add", IGNORE, text),
                ));
                misspelt.extend(Title::new(meant).column(self.titles));
            } else {
                unknown.push(index);
            }
        }
        for name in required.iter().filter(|name| !self.has(name) && !misspelt.contains(name)) {
            let hint = self.hint("; if it has another title, add", name, "TITLE");
            findings.add(self.error(format!("there is no {name:?} column{hint}")));
        }
        unknown
    }

    fn hint(&self, lead: &str, meaning: &str, title: &str) -> String {
        if self.takes_choices {
            format!("{lead} {}", option(meaning, title))
        } else {
            String::new()
        }
    }

    fn note_ignored(&self, indices: &[usize], findings: &mut Findings) {
        let titles = indices.iter().map(|&index| self.header.cell(index));
        let mut ignored: Vec<_> = titles.filter(|title| !title.is_empty()).map(excerpt).collect();
        if !ignored.is_empty() {
            let (plural, more) = (ignored.len() > 1, ignored.len() > 20);
            ignored.truncate(20);
            let names = ignored.join(", ") + if more { " and more" } else { "" };
            let noun = if plural { "columns" } else { "column" };
            findings.note(self.error(format!("ignoring the {noun} {names}")));
        }
    }
}
