//! Splits CSV into records. Unlike the `csv` crate's reader, this one allows a space before a
//! quote, refuses a quote that is never closed, and stops at a limit within a record.

use std::borrow::Cow;

use super::grid::GridRow;
use super::{Record, Table};
use crate::format::ReadError;
use crate::limits::Limit;

const CELLS: Limit = Limit { most: 20_000, what: "cells in a row" };
const CELL_BYTES: Limit = Limit { most: 1_000_000, what: "bytes in a cell" };
/// How far down a table's titles are looked for.
const MOST_HEADING_ROWS: usize = 30;

/// The first record, under any separator, with the highest `score` above 0, and those below it.
pub(in crate::format) fn best_header<'a>(
    table: Table<'a>,
    score: impl Fn(&Record<'_>) -> usize,
) -> Option<(Record<'a>, Records<'a>)> {
    let (mut best, mut highest) = (None, 0);
    for mut body in table.readings() {
        for _ in 0..MOST_HEADING_ROWS {
            let Some(Ok(header)) = body.next() else { break };
            let score = score(&header);
            if score > highest {
                (best, highest) = (Some((header, body.clone())), score);
            }
        }
    }
    best
}

/// The records that are not blank. An error ends them.
#[derive(Clone)]
pub(in crate::format) struct Records<'a> {
    rest: &'a str,
    line: usize,
    pub(super) separator: u8,
    /// A workbook's rows, in place of `rest`.
    rows: &'a [GridRow],
}

impl<'a> Records<'a> {
    pub(in crate::format) fn new(text: &'a str, separator: u8) -> Self {
        // Excel's hint of the separator, which the titles show anyway.
        let has_hint = text.get(..4).is_some_and(|start| start.eq_ignore_ascii_case("sep="));
        let rest = if has_hint { text.trim_start_matches(|c| c != '\n') } else { text };
        Self { rest, line: 1, separator, rows: &[] }
    }

    /// Their numbers have a decimal point, as those between commas do.
    pub(super) fn of_rows(rows: &'a [GridRow]) -> Self {
        Self { rows, ..Self::new("", b',') }
    }

    fn record(&mut self) -> Result<Record<'a>, ReadError> {
        let mut record = Record::new(self.line, Vec::new());
        loop {
            let cell = self.cell().map_err(|cause| ReadError::at(self.line, cause))?;
            record.cells.push(cell);
            if let Some(cause) = CELLS.fault(record.cells.len()) {
                return Err(ReadError::at(record.line, cause));
            }
            let is_last = self.rest.as_bytes().first() != Some(&self.separator);
            self.rest = self.rest.get(1..).unwrap_or_default();
            if is_last {
                self.line += 1;
                return Ok(record);
            }
        }
    }

    /// Leaves the separator or the line end that follows.
    fn cell(&mut self) -> Result<Cow<'a, str>, String> {
        let separator = self.separator;
        let split = |text: &'a str| {
            let end = text.bytes().position(|byte| byte == separator || byte == b'\n');
            text.split_at(end.unwrap_or(text.len()))
        };
        let unclosed = || "a quote opens here and is never closed".to_owned();
        if let Some(opened) = self.rest.trim_start_matches(' ').strip_prefix('"') {
            let end = closing_quote(opened).ok_or_else(unclosed)?;
            let (inner, (after, rest)) = (&opened[..end], split(&opened[end + 1..]));
            if after.trim().is_empty() {
                CELL_BYTES.fault(inner.len()).map_or(Ok(()), Err)?;
                (self.rest, self.line) = (rest, self.line + inner.matches('\n').count());
                let is_plain = !inner.contains(['"', '\r']);
                let unescaped = || inner.replace("\"\"", "\"").replace("\r\n", "\n").into();
                return Ok(if is_plain { inner.into() } else { unescaped() });
            } else if inner.contains('\n') {
                return Err(unclosed());
            }
        }
        let (cell, rest) = split(self.rest);
        self.rest = rest;
        CELL_BYTES.fault(cell.len()).map_or(Ok(cell.trim().into()), Err)
    }
}

fn closing_quote(text: &str) -> Option<usize> {
    let mut at = 0;
    loop {
        at += text[at..].find('"')?;
        if !text[at + 1..].starts_with('"') {
            return Some(at);
        }
        at += 2;
    }
}

impl<'a> Iterator for Records<'a> {
    type Item = Result<Record<'a>, ReadError>;

    fn next(&mut self) -> Option<Self::Item> {
        if let Some((line, cells)) = self.rows.split_off_first() {
            let cells = cells.iter().map(|cell| Cow::Borrowed(&**cell)).collect();
            return Some(Ok(Record { line: *line, cells, is_of_workbook: true }));
        }
        while !self.rest.is_empty() {
            if let Some(rest) = self.rest.strip_prefix('\n') {
                (self.rest, self.line) = (rest, self.line + 1);
                continue;
            }
            match self.record() {
                Ok(record) if record.used() == 0 => {}
                Ok(record) => return Some(Ok(record)),
                Err(error) => {
                    self.rest = "";
                    return Some(Err(error));
                }
            }
        }
        None
    }
}
