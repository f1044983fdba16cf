//! A report in GitHub's Markdown.

use syncroute_model::plain;

use crate::campaign::document::{Cell, Column, Document, Table};

pub(super) fn render(document: &Document) -> String {
    let mut blocks = vec![format!("# {}", escape(&document.title)), escape(&document.progress)];
    blocks.extend(document.alerts.iter().map(|alert| format!("> {}", escape(&alert.text))));
    for table in &document.tables {
        blocks.extend([format!("## {}", escape(&table.title)), grid(table), escape(&table.note)]);
    }
    let facts = document.facts.iter().map(|[label, text]| format!("- {label}: {}", escape(text)));
    blocks.extend(["## Setup".into(), facts.collect::<Vec<_>>().join("\n")]);
    blocks.retain(|block| !block.is_empty());
    blocks.join("\n\n") + "\n"
}

fn grid(table: &Table) -> String {
    let line = |cells: Vec<String>| format!("| {} |", cells.join(" | "));
    let title = |column: &Column| match column.group.as_str() {
        "" => escape(&column.title),
        group => escape(&format!("{group}: {}", column.title.to_lowercase())),
    };
    let rule = |column: &Column| if column.is_number { "--:" } else { "---" }.into();
    let mut lines = vec![
        line(table.columns.iter().map(title).collect()),
        line(table.columns.iter().map(rule).collect()),
    ];
    let cell = |cell: &Cell| match cell.is_best {
        true => format!("**{}**", escape(&cell.text)),
        false => escape(&cell.text),
    };
    lines.extend(table.rows.iter().map(|row| line(row.cells.iter().map(cell).collect())));
    lines.join("\n")
}

fn escape(text: &str) -> String {
    let chars: Vec<_> = plain(text).chars().collect();
    let mut safe = String::new();
    for (at, &c) in chars.iter().enumerate() {
        let is_letter = |at: usize| chars.get(at).is_some_and(|c| c.is_alphanumeric());
        match c {
            '<' => safe += "&lt;",
            '>' => safe += "&gt;",
            '&' => safe += "&amp;",
            // Within a word, as in C1_10_3, it has no meaning.
            '_' if at > 0 && is_letter(at - 1) && is_letter(at + 1) => safe.push(c),
            '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '~' | '$' | '#' => safe.extend(['\\', c]),
            _ => safe.push(c),
        }
    }
    safe
}

#[cfg(test)]
mod tests {
    #[test]
    fn markup_becomes_text() {
        let escaped = super::escape("C1_10_3 _a_ <b>&amp; a|b ![x](y) `*`\n");
        assert_eq!(escaped, r"C1_10_3 \_a\_ &lt;b&gt;&amp;amp; a\|b !\[x\](y) \`\*\`\\n");
    }
}
