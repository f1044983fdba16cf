//! A report for a terminal.

use syncroute_model::plain;

use crate::campaign::document::{Cell, Document, Table};

const GUTTER: &str = "  ";
/// One very long name should not push every other row off the screen.
const MOST_PADDED: usize = 48;
const NOTE_WIDTH: usize = 100;

/// A table of details with more than `most_rows` rows is only named.
pub(super) fn render(document: &Document, most_rows: usize) -> String {
    let mut lines = vec![format!("{}: {}", plain(&document.title), plain(&document.progress))];
    lines.extend(document.alerts.iter().map(|alert| plain(&alert.text)));
    for table in &document.tables {
        lines.push(String::new());
        if table.is_detail && table.rows.len() > most_rows {
            lines.push(format!(
                "{}: {} rows, which --format text shows",
                table.title,
                table.rows.len()
            ));
            continue;
        }
        lines.push(table.title.clone());
        lines.extend(
            grid(table).into_iter().chain(wrapped(&table.note)).map(|it| format!("  {it}")),
        );
    }
    lines.push(String::new());
    lines.extend(document.facts.iter().map(|[label, text]| format!("{label:<9} {}", plain(text))));
    lines.iter().map(|line| format!("{}\n", line.trim_end())).collect()
}

fn grid(table: &Table) -> Vec<String> {
    let length = |text: &str| text.chars().count();
    // The mark goes in front, so that the digits stay in line.
    let cell =
        |cell: &Cell| format!("{}{}", if cell.is_best { "*" } else { "" }, plain(&cell.text));
    let titles = table.columns.iter().map(|column| plain(&column.title)).collect();
    let rows = table.rows.iter().map(|row| row.cells.iter().map(cell).collect());
    let rows: Vec<Vec<String>> = std::iter::once(titles).chain(rows).collect();
    let widest = |at: usize| rows.iter().map(|row| length(&row[at])).max().unwrap_or(0);
    let mut widths: Vec<_> =
        (0..table.columns.len()).map(|at| widest(at).min(MOST_PADDED)).collect();

    let (mut spans, mut first) = (Vec::new(), 0);
    for span in &table.spans {
        let (title, own) = (plain(&span.title), &mut widths[first..first + span.columns]);
        let width = own.iter().sum::<usize>() + GUTTER.len() * (span.columns - 1);
        own[0] += length(&title).saturating_sub(width);
        let is_padded = !title.is_empty() && length(&title) + 4 <= width;
        spans.push(if is_padded {
            format!("{:-^width$}", format!(" {title} "))
        } else {
            format!("{title:^width$}")
        });
        first += span.columns;
    }
    let mut lines = Vec::from_iter((!spans.is_empty()).then(|| spans.join(GUTTER)));
    for row in &rows {
        let padded = row.iter().zip(&widths).zip(&table.columns).map(|((text, &width), column)| {
            if column.is_number { format!("{text:>width$}") } else { format!("{text:<width$}") }
        });
        lines.push(padded.collect::<Vec<_>>().join(GUTTER));
    }
    lines
}

fn wrapped(note: &str) -> Vec<String> {
    let mut lines = Vec::<String>::new();
    for word in note.split_whitespace() {
        match lines.last_mut().filter(|line| line.len() + word.len() < NOTE_WIDTH) {
            Some(line) => *line += &format!(" {word}"),
            None => lines.push(word.into()),
        }
    }
    lines
}
