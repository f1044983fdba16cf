//! A `--column` that takes no effect is a fault, as the user counts on it.

use super::{titles, trips};
use crate::format::columns::{IGNORE, option};
use crate::format::error::excerpt;
use crate::format::table::{Titles, meaning_among};
use crate::format::{ColumnChoice, Findings, ReadError};

const SHEETS: [(&str, Titles); 3] =
    [("visits", titles::VISITS), ("staff", titles::STAFF), ("a matrix", trips::TITLES)];

pub(super) fn check_meanings(choices: &[ColumnChoice]) -> Result<(), ReadError> {
    let is_known = |meaning: &str| {
        meaning == IGNORE
            || SHEETS.iter().any(|(_, titles)| meaning_among(meaning, titles).is_some())
    };
    let Some(unknown) = choices.iter().find(|choice| !is_known(&choice.meaning)) else {
        return Ok(());
    };
    let lists = SHEETS.map(|(sheet, titles)| {
        let names: Vec<_> = titles.iter().map(|names| names[0]).collect();
        format!("for {sheet}: {}", names.join(", "))
    });
    Err(ReadError::new(format!(
        "--column: there is no meaning {}; use {IGNORE}, or {}",
        excerpt(&unknown.meaning),
        lists.join("; ")
    )))
}

/// A column that is to be ignored need not be there.
pub(super) fn check_titles(choices: &[ColumnChoice], findings: &mut Findings) {
    for choice in choices.iter().filter(|choice| choice.meaning != IGNORE) {
        if !findings.columns.iter().any(|it| it.is_chosen && choice.names(it.source, &it.title)) {
            findings.add(ReadError::new(format!(
                "{}: no sheet in which a column can mean that has one titled {}",
                option(&choice.meaning, &choice.title),
                excerpt(&choice.title)
            )));
        }
    }
}
