//! A file's text as lines, words and numbers.

use std::borrow::Cow;

use super::decode::{CodePage, decode};
use super::error::excerpt;
use super::{Findings, ReadError};
use crate::Window;
use crate::validate::{amount_fault, number_fault, whole_fault};

/// A file's text, with no byte-order mark and with `\n` in every line end.
pub(super) struct Text<'a> {
    content: Cow<'a, str>,
    /// Whether bytes of an unknown code page were replaced, which is harmless in a comment.
    is_lossy: bool,
    /// Whether a line with tabs holds a spreadsheet's cells, which may be empty or have spaces.
    has_cells: bool,
}

impl<'a> Text<'a> {
    pub(super) fn decode(bytes: &'a [u8], code_page: Option<CodePage>) -> Result<Self, ReadError> {
        let (content, is_lossy) = decode(bytes, code_page)?;
        let text = Self { content, is_lossy, has_cells: false };
        if text.as_str().is_empty() {
            return Err(ReadError::new("the file is empty"));
        }
        Ok(text)
    }

    /// This text, laid out again as cells between tabs.
    pub(super) fn as_cells(&self, content: String) -> Text<'static> {
        Text { content: content.into(), is_lossy: self.is_lossy, has_cells: true }
    }

    /// Without the padding and the Markdown fence that may surround it, and with its line numbers.
    pub(super) fn as_str(&self) -> &str {
        let is_padding = |c: char| c.is_whitespace() || c == '\u{1a}';
        let text = self.content.trim_start_matches('\u{feff}').trim_end_matches(is_padding);
        let fenced = text.strip_prefix("```").and_then(|text| text.strip_suffix("```"));
        fenced.and_then(|text| Some(text[text.find('\n')?..].trim_end())).unwrap_or(text)
    }

    /// The text, for formats in which any character may be part of an id.
    pub(super) fn strict(&self) -> Result<&str, ReadError> {
        if self.is_lossy {
            self.lines().try_for_each(|line| self.check_decoded(line))?;
        }
        Ok(self.as_str())
    }

    pub(super) fn check_decoded(&self, line: Line<'_>) -> Result<(), ReadError> {
        if self.is_lossy && line.text.contains('\u{fffd}') {
            return Err(line.error(
                "the text is not UTF-8; save it as UTF-8, or name its code page with --encoding, \
                 such as --encoding windows-1252",
            ));
        }
        Ok(())
    }

    /// A benchmark's name changes no plan, so one in an unknown code page is only remarked on.
    pub(super) fn name(&self, line: Line<'_>, findings: &mut Findings) -> String {
        if let Err(error) = self.check_decoded(line) {
            findings.note(error);
        }
        line.text.chars().take(1_000).collect()
    }

    pub(super) fn is_json(&self) -> bool {
        // A comment is not JSON, but the JSON reader has the apt error.
        let start = self.as_str().trim_start();
        ["{", "[", "//", "/*"].iter().any(|mark| start.starts_with(mark))
    }

    pub(super) fn lines(&self) -> Lines<'_> {
        Lines { rest: self.as_str(), number: 0, has_cells: self.has_cells }
    }

    /// The lines that are not comments.
    pub(super) fn statements(&self) -> impl Iterator<Item = Line<'_>> + Clone {
        self.lines().filter(|line| !line.is_comment())
    }

    /// The statements of a file that begins with numbers, without any title above them.
    pub(super) fn below_title(&self) -> impl Iterator<Item = Line<'_>> {
        let lines = self.statements().skip_while(|line| !line.words().take(4).all(looks_numeric));
        lines.filter(|line| !line.text.eq_ignore_ascii_case("EOF"))
    }
}

/// The lines that are not blank, trimmed.
#[derive(Clone)]
pub(super) struct Lines<'a> {
    rest: &'a str,
    number: usize,
    has_cells: bool,
}

impl<'a> Iterator for Lines<'a> {
    type Item = Line<'a>;

    fn next(&mut self) -> Option<Line<'a>> {
        while !self.rest.is_empty() {
            let (text, rest) = self.rest.split_once('\n').unwrap_or((self.rest, ""));
            (self.rest, self.number) = (rest, self.number + 1);
            let text = text.trim();
            if !text.is_empty() {
                let has_cells = self.has_cells && text.contains('\t');
                return Some(Line { number: self.number, text, has_cells });
            }
        }
        None
    }
}

#[derive(Clone, Copy)]
pub(super) struct Line<'a> {
    pub(super) number: usize,
    pub(super) text: &'a str,
    has_cells: bool,
}

impl<'a> Line<'a> {
    /// A part of this line.
    pub(super) fn with_text(self, text: &'a str) -> Self {
        Self { text, ..self }
    }

    /// In capitals, and cut short if it is too long to be any keyword.
    pub(super) fn keyword(self) -> String {
        self.text.chars().take(100).map(|c| c.to_ascii_uppercase()).collect()
    }

    pub(super) fn is_comment(self) -> bool {
        self.text.starts_with('#')
    }

    pub(super) fn error(self, cause: impl Into<String>) -> ReadError {
        ReadError::at(self.number, cause)
    }

    pub(super) fn words(self) -> impl Iterator<Item = &'a str> {
        let has_cells = self.has_cells;
        let ends_word = move |c: char| if has_cells { c == '\t' } else { c.is_whitespace() };
        self.text.split(ends_word).filter(move |word| has_cells || !word.is_empty())
    }

    /// Exactly one word for each of the columns in `names`.
    pub(super) fn columns<const N: usize>(
        self,
        names: [&str; N],
    ) -> Result<[&'a str; N], ReadError> {
        self.words().take(N + 1).collect::<Vec<_>>().try_into().map_err(|_| {
            let (names, found) = (names.join(", "), self.words().count());
            self.error(format!(
                "expected {N} values ({names}), found {found}: {}",
                excerpt(self.text)
            ))
        })
    }

    pub(super) fn signed(self, what: &str, word: &str) -> Result<f64, ReadError> {
        self.parse(what, word, number_fault)
    }

    /// A number, 0 or more.
    pub(super) fn amount(self, what: &str, word: &str) -> Result<f64, ReadError> {
        self.parse(what, word, amount_fault)
    }

    /// A whole number, 0 or more, perhaps written as `1.0`.
    pub(super) fn count(self, what: &str, word: &str) -> Result<usize, ReadError> {
        Ok(self.parse(what, word, whole_fault)? as usize)
    }

    pub(super) fn point(self, x: &str, y: &str, findings: &mut Findings) -> Option<[f64; 2]> {
        let [x, y] = [("x", x), ("y", y)].map(|(what, word)| self.signed(what, word));
        findings.keep(x).zip(findings.keep(y)).map(<[f64; 2]>::from)
    }

    pub(super) fn window(self, open: &str, close: &str, findings: &mut Findings) -> Option<Window> {
        let (open, close) = (self.amount("ready time", open), self.amount("due date", close));
        let (open, close) = findings.keep(open).zip(findings.keep(close))?;
        if open > close {
            findings
                .add(self.error(format!("the window opens at {open}, after it closes at {close}")));
        }
        Some(Window::new(open, close))
    }

    fn parse(
        self,
        what: &str,
        word: &str,
        fault: fn(f64) -> Option<String>,
    ) -> Result<f64, ReadError> {
        let Ok(value) = word.parse() else {
            let hint = if word.contains(',') { "; write numbers as 1234.5" } else { "" };
            return Err(self.error(format!("{what}: {} is not a number{hint}", excerpt(word))));
        };
        fault(value).map_or(Ok(value), |cause| Err(self.error(format!("{what}: {cause}"))))
    }
}

/// Whether `word` begins as a number does, even if it goes on wrongly.
pub(super) fn looks_numeric(word: &str) -> bool {
    word.trim_start_matches(['-', '+', '.']).starts_with(|c: char| c.is_ascii_digit())
}
