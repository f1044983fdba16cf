//! One section of a VRPLIB file.

use crate::format::text::{Line, Lines};
use crate::format::{Findings, ReadError};

/// What a section has a row for, from 1 to the `count` that a `header` gives.
#[derive(Clone, Copy)]
pub(super) struct Numbered {
    pub(super) thing: &'static str,
    pub(super) header: &'static str,
    pub(super) count: usize,
}

/// Its rows are not kept, as a matrix may have a line for each value.
pub(super) struct Section<'a> {
    pub(super) name: &'static str,
    /// Its text is what follows the name, which may be a first row.
    pub(super) title: Line<'a>,
    pub(super) below: Lines<'a>,
    pub(super) last_line: Line<'a>,
}

impl<'a> Section<'a> {
    pub(super) fn rows(&self) -> impl Iterator<Item = Line<'a>> + use<'a> {
        let last = self.last_line.number;
        let below = self.below.clone().take_while(move |row| row.number <= last);
        let beside = Some(self.title).filter(|row| !row.text.is_empty());
        beside.into_iter().chain(below.filter(|row| !row.is_comment()))
    }

    /// Gives `read` the row of each of those `numbered`, with its index from 0.
    pub(super) fn each_row(
        &self,
        numbered: Numbered,
        findings: &mut Findings,
        mut read: impl FnMut(usize, Line<'a>, &mut Findings) -> Option<()>,
    ) -> Result<(), ReadError> {
        let (name, Numbered { thing, header, count }) = (self.name, numbered);
        let (mut lines, mut is_damaged) = (vec![None; count], false);
        let what = format!("{thing} number");
        for row in self.rows() {
            let number = row.count(&what, row.words().next().unwrap_or_default());
            let index = number.and_then(|number| match lines.get_mut(number.wrapping_sub(1)) {
                Some(line @ None) => {
                    *line = Some(row.number);
                    Ok(number - 1)
                }
                Some(_) => Err(row.error(format!("{name} names {thing} {number} twice"))),
                None => Err(row.error(format!(
                    "{name} names {thing} {number}, but {thing}s run from 1 to {header}, {count}"
                ))),
            });
            is_damaged |= index.is_err();
            findings.keep(index).and_then(|index| read(index, row, findings));
            findings.stop_if_full()?;
        }
        // A row that could not be placed is most likely the one that is missing.
        if let Some(first) = lines.iter().position(Option::is_none).filter(|_| !is_damaged) {
            let line =
                lines[first..].iter().find_map(|line| *line).unwrap_or(self.last_line.number);
            let others = lines.iter().filter(|line| line.is_none()).count() - 1;
            let more = if others > 0 { format!(" or {others} more") } else { String::new() };
            let cause =
                format!("{name} has no row for {thing} {}{more}; {header} is {count}", first + 1);
            findings.add(ReadError::at(line, cause));
        }
        Ok(())
    }
}
