//! A report as a LaTeX document, whose tables need only booktabs and longtable.

use syncroute_model::plain;

use crate::campaign::document::{Cell, Document, Table};

const PREAMBLE: &str = r"\documentclass{article}
\usepackage[a4paper,landscape,margin=18mm]{geometry}
\usepackage{iftex,booktabs,longtable}
\ifPDFTeX
  \usepackage[T1]{fontenc}
  \IfFileExists{lmodern.sty}{\usepackage{lmodern}}{}
  % A letter that pdfLaTeX lacks is shown by its code.
  \newcommand{\glyph}[2]{\ifcsname u8:\detokenize{#2}\endcsname#2\else[U+#1]\fi}
\else
  \newcommand{\glyph}[2]{#2}
\fi
\setlength{\parindent}{0pt}
\setlength{\tabcolsep}{5pt}
\setlength{\LTleft}{0pt}
\setlength{\LTpost}{4pt}
\setlength{\LTpre}{0pt}
\raggedright
\begin{document}
\small";

pub(super) fn render(document: &Document) -> String {
    let heading =
        format!("\\section*{{{}}}\n{}", escape(&document.title), escape(&document.progress));
    let mut blocks = vec![PREAMBLE.into(), heading];
    blocks.extend(document.alerts.iter().map(|alert| bold(&alert.text)));
    blocks.extend(document.tables.iter().map(grid));
    blocks.push(r"\subsection*{Setup}".into());
    blocks.extend(
        document.facts.iter().map(|[label, text]| format!("{} {}", bold(label), escape(text))),
    );
    blocks.join("\n\n") + "\n\n\\end{document}\n"
}

fn grid(table: &Table) -> String {
    let line = |cells: Vec<String>| format!("{} \\\\", cells.join(" & "));
    let aligns: String =
        table.columns.iter().map(|it| if it.is_number { 'r' } else { 'l' }).collect();
    let mut lines = vec![
        format!("\\subsection*{{{}}}", escape(&table.title)),
        format!("\\begin{{longtable}}{{{aligns}}}\n\\toprule"),
    ];
    let (mut spans, mut rules, mut last) = (Vec::new(), String::new(), 0);
    for span in &table.spans {
        spans.push(format!("\\multicolumn{{{}}}{{c}}{{{}}}", span.columns, escape(&span.title)));
        if !span.title.is_empty() {
            rules += &format!("\\cmidrule(lr){{{}-{}}}", last + 1, last + span.columns);
        }
        last += span.columns;
    }
    if !spans.is_empty() {
        lines.extend([line(spans), rules]);
    }
    lines.push(line(table.columns.iter().map(|column| escape(&column.title)).collect()));
    lines.push("\\midrule\n\\endhead".into());
    for (at, row) in table.rows.iter().enumerate() {
        if at > 0 && table.rows[at - 1].is_total != row.is_total {
            lines.push(r"\midrule".into());
        }
        let cell = |(cell, align): (&Cell, char)| {
            let text = match (align, cell.text.strip_prefix('-')) {
                ('r', Some("")) => "--".into(),
                ('r', Some(amount)) => format!("$-${}", escape(amount)),
                _ => escape(&cell.text),
            };
            if cell.is_best { format!("\\textbf{{{text}}}") } else { text }
        };
        lines.push(line(row.cells.iter().zip(aligns.chars()).map(cell).collect()));
    }
    lines.push(format!("\\bottomrule\n\\end{{longtable}}\n{}", escape(&table.note)));
    lines.join("\n").trim_end().into()
}

fn bold(text: &str) -> String {
    format!("\\textbf{{{}}}", escape(text))
}

fn escape(text: &str) -> String {
    let mut safe = String::new();
    for c in plain(text).chars() {
        match c {
            '&' | '%' | '$' | '#' | '_' | '{' | '}' => safe.extend(['\\', c]),
            '\\' => safe += r"\textbackslash{}",
            '~' => safe += r"\textasciitilde{}",
            '^' => safe += r"\textasciicircum{}",
            '<' => safe += r"\textless{}",
            '>' => safe += r"\textgreater{}",
            '|' => safe += r"\textbar{}",
            '"' => safe += r"\textquotedbl{}",
            '\'' => safe += r"\textquotesingle{}",
            '`' => safe += r"\textasciigrave{}",
            // At the start of a row, these would be read as part of the rule or line break before.
            '[' | '*' | '(' if c != '(' || safe.is_empty() => safe.extend(['{', c, '}']),
            // Two would join into a dash or a quotation mark.
            '-' | ',' if safe.ends_with(c) => safe.extend(['{', '}', c]),
            ' '..='~' | 'À'..='ÿ' => safe.push(c),
            _ => safe += &format!("\\glyph{{{:04X}}}{{{c}}}", u32::from(c)),
        }
    }
    safe
}

#[cfg(test)]
mod tests {
    #[test]
    fn commands_become_text() {
        assert_eq!(super::escape(r"a_b% \input{x}"), r"a\_b\% \textbackslash{}input\{x\}");
        assert_eq!(super::escape("[1] a--b é中"), r"{[}1] a-{}-b é\glyph{4E2D}{中}");
    }
}
