//! One section of a VRPLIB file.

use crate::format::text::{Line, Lines};
use crate::format::{Findings, ReadError};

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

    /// Gives `read` the row of each of the nodes 1 to `dimension`, with its index from 0.
    pub(super) fn by_node(
        &self,
        dimension: usize,
        findings: &mut Findings,
        mut read: impl FnMut(usize, Line<'a>, &mut Findings) -> Option<()>,
    ) -> Result<(), ReadError> {
        let name = self.name;
        let (mut lines, mut is_damaged) = (vec![None; dimension], false);
        for row in self.rows() {
            let number = row.count("node number", row.words().next().unwrap_or_default());
            let index = number.and_then(|node| match lines.get_mut(node.wrapping_sub(1)) {
                Some(line @ None) => {
                    *line = Some(row.number);
                    Ok(node - 1)
                }
                Some(_) => Err(row.error(format!("{name} names node {node} twice"))),
                None => Err(row.error(format!(
                    "{name} names node {node}, but nodes run from 1 to DIMENSION, {dimension}"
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
                format!("{name} has no row for node {}{more}; DIMENSION is {dimension}", first + 1);
            findings.add(ReadError::at(line, cause));
        }
        Ok(())
    }
}
