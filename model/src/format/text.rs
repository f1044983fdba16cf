//! The one place where bytes become text, lines and numbers.

use std::borrow::Cow;

use super::ReadError;
use super::error::excerpt;
use crate::Window;
use crate::validate::{amount_fault, number_fault, whole_fault};

/// A file's text, with no byte-order mark and with `\n` line ends.
pub(super) struct Text<'a> {
    content: Cow<'a, str>,
    /// Whether bytes of an unknown code page were replaced, which is harmless in a comment.
    is_lossy: bool,
}

impl<'a> Text<'a> {
    pub(super) fn decode(bytes: &'a [u8]) -> Result<Self, ReadError> {
        let (mut content, is_lossy) = match bytes {
            [0x1f, 0x8b, ..] | [b'P', b'K', 3, 4, ..] => {
                return Err(ReadError::new("this is an archive or a workbook, not a text file"));
            }
            [0xff, 0xfe, rest @ ..] => (utf16(rest, u16::from_le_bytes)?, false),
            [0xfe, 0xff, rest @ ..] => (utf16(rest, u16::from_be_bytes)?, false),
            [1..=0x7f, 0, 1..=0x7f, 0, ..] => (utf16(bytes, u16::from_le_bytes)?, false),
            [0, 1..=0x7f, 0, 1..=0x7f, ..] => (utf16(bytes, u16::from_be_bytes)?, false),
            _ => match std::str::from_utf8(bytes) {
                Ok(text) => (Cow::Borrowed(text), false),
                Err(_) => (String::from_utf8_lossy(bytes), true),
            },
        };
        if content.contains('\r') {
            content =
                content.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n").into();
        }
        let text = Self { content, is_lossy };
        if text.as_str().contains('\0') {
            return Err(ReadError::new("this is not a UTF-8 or UTF-16 text file"));
        }
        if text.as_str().is_empty() {
            return Err(ReadError::new("the file is empty"));
        }
        Ok(text)
    }

    fn as_str(&self) -> &str {
        let is_padding = |c: char| c.is_whitespace() || c == '\u{1a}';
        self.content.trim_start_matches('\u{feff}').trim_end_matches(is_padding)
    }

    /// The text, for formats in which any character may be part of an id.
    pub(super) fn strict(&self) -> Result<&str, ReadError> {
        let cause = "the text is not UTF-8, and its code page is unknown; save it as UTF-8";
        match self.lines().find(|line| self.is_lossy && line.text.contains('\u{fffd}')) {
            Some(line) => Err(line.error(cause)),
            None => Ok(self.as_str()),
        }
    }

    pub(super) fn is_json(&self) -> bool {
        // A comment or a Markdown fence is not JSON, but the JSON reader has the apt error.
        let start = self.as_str().trim_start();
        ["{", "[", "//", "/*", "```"].iter().any(|mark| start.starts_with(mark))
    }

    /// The lines that are not blank, trimmed.
    pub(super) fn lines(&self) -> impl Iterator<Item = Line<'_>> {
        let lines = self.as_str().split('\n').zip(1..);
        lines
            .map(|(text, number)| Line { number, text: text.trim() })
            .filter(|line| !line.text.is_empty())
    }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<Cow<'static, str>, ReadError> {
    let (pairs, odd) = bytes.as_chunks();
    let text: Result<String, _> = char::decode_utf16(pairs.iter().copied().map(unit)).collect();
    let text = text.ok().filter(|_| odd.is_empty());
    text.map(Cow::Owned).ok_or_else(|| ReadError::new("the file's UTF-16 text is damaged"))
}

#[derive(Clone, Copy)]
pub(super) struct Line<'a> {
    pub(super) number: usize,
    pub(super) text: &'a str,
}

impl<'a> Line<'a> {
    pub(super) fn error(self, cause: impl Into<String>) -> ReadError {
        ReadError::at(self.number, cause)
    }

    pub(super) fn words(self) -> impl Iterator<Item = &'a str> {
        self.text.split_whitespace()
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

    /// A number of either sign.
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

    pub(super) fn window(self, open: &str, close: &str) -> Result<Window, ReadError> {
        let (open, close) = (self.amount("ready time", open)?, self.amount("due date", close)?);
        if open > close {
            return Err(
                self.error(format!("the window opens at {open}, after it closes at {close}"))
            );
        }
        Ok(Window::new(open, close))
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
