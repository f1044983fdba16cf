//! A view of JSON text that finds its parts on demand, so that counting them allocates nothing.

use std::borrow::Cow;

use crate::format::error::excerpt;
use crate::limits::TEXT_BYTES;

/// Exactly one value, whose syntax has been checked.
#[derive(Clone, Copy)]
pub(in crate::format) struct Json<'a>(pub(super) &'a str);

impl<'a> Json<'a> {
    pub(in crate::format) fn is_null(self) -> bool {
        self.0 == "null"
    }

    pub(in crate::format) fn is_text(self) -> bool {
        self.0.starts_with('"')
    }

    pub(in crate::format) fn is_list(self) -> bool {
        self.0.starts_with('[')
    }

    pub(in crate::format) fn is_object(self) -> bool {
        self.0.starts_with('{')
    }

    /// The cause of a fault.
    pub(in crate::format) fn instead_of(self, expected: &str) -> String {
        let found = match self.text() {
            Ok(text) => format!("the text {}", excerpt(&text)),
            Err(_) if self.is_list() => "a list".into(),
            Err(_) if self.is_object() => "an object".into(),
            Err(_) => self.0.chars().take(30).collect(),
        };
        format!("expected {expected}, found {found}")
    }

    pub(in crate::format) fn number(self) -> Result<f64, String> {
        match self.0.parse::<f64>() {
            Ok(value) if value.is_finite() => Ok(value),
            Ok(_) => Err(format!("{} is too large", excerpt(self.0))),
            Err(_) => Err(self.instead_of("a number")),
        }
    }

    pub(in crate::format) fn text(self) -> Result<Cow<'a, str>, String> {
        let inner = self.0.strip_prefix('"').and_then(|text| text.strip_suffix('"'));
        let Some(inner) = inner else {
            let found: String = self.0.chars().take(30).collect();
            return Err(format!("expected text in quotes, found {found}"));
        };
        // An escape takes up to six bytes for one.
        if inner.len() > 6 * TEXT_BYTES.most {
            return Err(TEXT_BYTES.to_string());
        }
        let text = if inner.contains('\\') {
            let text = serde_json::from_str::<String>(self.0);
            Cow::Owned(text.map_err(|_| "the text has half of a surrogate pair")?)
        } else {
            Cow::Borrowed(inner)
        };
        TEXT_BYTES.fault(text.len()).map_or(Ok(text), Err)
    }

    /// A list's items, or an object's keys and values in turn. Anything else has none.
    pub(in crate::format) fn items(self) -> Items<'a> {
        Items(self.0.strip_prefix(['[', '{']).unwrap_or_default())
    }

    pub(in crate::format) fn members(self) -> impl Iterator<Item = (Self, Self)> {
        let mut items = if self.is_object() { self.items() } else { Items("") };
        std::iter::from_fn(move || items.next().zip(items.next()))
    }

    pub(in crate::format) fn get(self, key: &str) -> Option<Self> {
        let is_key = |name: Self| name.text().is_ok_and(|name| name == key);
        self.members().find(|(name, _)| is_key(*name)).map(|(_, value)| value)
    }

    /// The value at a path such as `visits[3].window`, or else the last one on the way to it.
    pub(super) fn follow(self, path: &str) -> Self {
        let mut here = self;
        for step in path.split(['.', '[', ']']).filter(|step| !step.is_empty()) {
            let item = step.parse().ok().filter(|_| here.is_list());
            match item.map_or_else(|| here.get(step), |index| here.items().nth(index)) {
                Some(next) => here = next,
                None => break,
            }
        }
        here
    }
}

pub(in crate::format) struct Items<'a>(&'a str);

impl<'a> Iterator for Items<'a> {
    type Item = Json<'a>;

    fn next(&mut self) -> Option<Json<'a>> {
        let start = self.0.bytes().position(|byte| byte > b' ' && byte != b',' && byte != b':')?;
        let rest = &self.0[start..];
        let (item, rest) = rest.split_at(extent(rest.as_bytes()).0);
        self.0 = rest;
        (!item.is_empty()).then_some(Json(item))
    }
}

/// The length and the depth of the value that `text` starts with.
pub(super) fn extent(text: &[u8]) -> (usize, usize) {
    if !matches!(text.first(), Some(b'"' | b'[' | b'{')) {
        let ends_it = |byte: &u8| matches!(byte, 0..=b' ' | b',' | b']' | b'}');
        return (text.iter().position(ends_it).unwrap_or(text.len()), 0);
    }
    let (mut at, mut depth, mut deepest) = (0, 0_usize, 0);
    while let Some(skipped) = text.get(at..).and_then(next_mark) {
        at += skipped + 1;
        match text[at - 1] {
            b'[' | b'{' => depth += 1,
            b']' | b'}' => depth -= 1,
            _ => {
                while let Some(&byte) = text.get(at).filter(|&&byte| byte != b'"') {
                    at += if byte == b'\\' { 2 } else { 1 };
                }
                at += 1;
            }
        }
        deepest = deepest.max(depth);
        if depth == 0 {
            return (at.min(text.len()), deepest);
        }
    }
    (text.len(), deepest)
}

/// The first quote, bracket or brace. A matrix has few, and is passed over several times.
fn next_mark(text: &[u8]) -> Option<usize> {
    const BLOCK: usize = 32;
    // A bracket differs from its brace in one bit. With no branch, a block is tested at once.
    let is_mark = |&byte: &u8| (byte == b'"') | (byte | 0x20 == b'{') | (byte | 0x20 == b'}');
    let is_plain = |block: &&[u8; BLOCK]| !block.iter().fold(false, |any, it| any | is_mark(it));
    let plain = BLOCK * text.as_chunks().0.iter().take_while(is_plain).count();
    Some(plain + text[plain..].iter().position(is_mark)?)
}
