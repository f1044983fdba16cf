//! A report in no format yet. Its texts are raw, and each format escapes them all.

use serde::Serialize;

#[derive(Serialize)]
pub(super) struct Document {
    pub(super) title: String,
    pub(super) progress: String,
    pub(super) alerts: Vec<Alert>,
    pub(super) tables: Vec<Table>,
    /// Version, settings and hardware, each with its label.
    pub(super) facts: Vec<[String; 2]>,
}

#[derive(Serialize)]
pub(super) struct Alert {
    pub(super) text: String,
    pub(super) is_good: bool,
}

#[derive(Default, Serialize)]
pub(super) struct Table {
    pub(super) title: String,
    pub(super) note: String,
    /// Whether it grows with the campaign, so that a terminal may leave it out.
    pub(super) is_detail: bool,
    pub(super) columns: Vec<Column>,
    /// The headings above the columns' own. Empty if no column has one.
    pub(super) spans: Vec<Span>,
    pub(super) rows: Vec<Row>,
}

#[derive(Serialize)]
pub(super) struct Column {
    pub(super) group: String,
    pub(super) title: String,
    pub(super) is_number: bool,
}

#[derive(Serialize)]
pub(super) struct Span {
    pub(super) title: String,
    pub(super) columns: usize,
}

#[derive(Default, Serialize)]
pub(super) struct Row {
    pub(super) cells: Vec<Cell>,
    pub(super) is_total: bool,
}

#[derive(Serialize)]
pub(super) struct Cell {
    pub(super) text: String,
    pub(super) is_best: bool,
}

/// A row in the making. Each cell names its column, so that the two cannot slip apart.
#[derive(Default)]
pub(super) struct Line {
    cells: Vec<(Column, Option<String>, bool)>,
    is_total: bool,
}

impl Line {
    pub(super) fn total(is_total: bool) -> Self {
        Self { is_total, ..Self::default() }
    }

    pub(super) fn text(mut self, title: &str, text: Option<&str>) -> Self {
        let column = Column { group: String::new(), title: title.into(), is_number: false };
        self.cells.push((column, text.map(String::from), false));
        self
    }

    pub(super) fn number(mut self, group: &str, title: &str, number: Option<String>) -> Self {
        let column = Column { group: group.into(), title: title.into(), is_number: true };
        self.cells.push((column, number, false));
        self
    }

    /// Marks the cell that was added last.
    pub(super) fn best(mut self, is_best: bool) -> Self {
        if let Some(cell) = self.cells.last_mut() {
            cell.2 = is_best;
        }
        self
    }
}

impl Table {
    /// All `lines` have the same columns. One that is empty throughout is left out.
    pub(super) fn new(title: &str, note: &str, lines: impl IntoIterator<Item = Line>) -> Self {
        let lines: Vec<_> = lines.into_iter().collect();
        let width = lines.first().map_or(0, |line| line.cells.len());
        let is_used: Vec<_> =
            (0..width).map(|at| lines.iter().any(|it| it.cells[at].1.is_some())).collect();
        let mut table = Self { title: title.into(), note: note.into(), ..Self::default() };
        for Line { cells, is_total } in lines {
            let used = cells.into_iter().zip(&is_used).filter(|(_, is_used)| **is_used);
            let (columns, cells) = used
                .map(|((column, text, is_best), _)| {
                    let missing = if column.is_number { "-" } else { "" };
                    (column, Cell { text: text.unwrap_or_else(|| missing.into()), is_best })
                })
                .unzip();
            table.columns = columns;
            table.rows.push(Row { cells, is_total });
        }
        if table.columns.iter().any(|column| !column.group.is_empty()) {
            let span = |it: &[Column]| Span { title: it[0].group.clone(), columns: it.len() };
            table.spans = table.columns.chunk_by(|a, b| a.group == b.group).map(span).collect();
        }
        table
    }
}

/// With `decimals` decimals, and never "-0.00".
pub(super) fn fixed(value: Option<f64>, decimals: usize) -> Option<String> {
    let text = format!("{:.decimals$}", value?);
    let is_zero = text.chars().all(|c| "-0.".contains(c));
    Some(if is_zero { text.trim_start_matches('-').into() } else { text })
}

/// "5", or "4/5" if some are missing.
pub(super) fn share(part: usize, whole: usize) -> Option<String> {
    Some(if part == whole { whole.to_string() } else { format!("{part}/{whole}") })
}
