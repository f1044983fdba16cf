//! Ids that cannot be written as they are: a line end would be read back changed, and an escape
//! code would act on the terminal that shows the file.

use std::borrow::Cow;

use crate::plain;

/// `text` as a JSON string that is safe to print.
pub(super) fn json_string(text: &str) -> String {
    let json = serde_json::Value::from(text).to_string();
    let safe = |c: char| match c.to_string() {
        text if plain(&text) == text => text,
        _ => format!("\\u{:04x}", u32::from(c)),
    };
    json.chars().map(safe).collect()
}

/// A JSON string if `text` has a control character other than a tab, or could be taken for such a string.
pub(super) fn quoted(text: &str) -> Cow<'_, str> {
    if needs_quotes(text) { json_string(text).into() } else { text.into() }
}

/// The reverse of [`quoted`].
pub(super) fn unquoted(cell: &str) -> Cow<'_, str> {
    inside(cell).filter(|text| needs_quotes(text)).map_or(cell.into(), Cow::Owned)
}

fn needs_quotes(text: &str) -> bool {
    text.split('\t').any(|part| plain(part) != part)
        || inside(text).is_some_and(|text| needs_quotes(&text))
}

fn inside(json: &str) -> Option<String> {
    json.starts_with('"').then(|| serde_json::from_str(json).ok())?
}
