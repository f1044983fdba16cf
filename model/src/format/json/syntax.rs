//! Whether text is JSON at all. After a fault of syntax nothing more can be said of a file.

use std::fmt;

use serde::de::{IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};

use super::view::{Json, extent};
use crate::format::{FileFault, ReadError};
use crate::limits::NESTING;

/// Finding a fault's path copies keys, so it is not tried on more than this.
const MOST_TRACED_BYTES: usize = 100 << 20;

pub(in crate::format) fn parse(text: &str) -> Result<Json<'_>, ReadError> {
    let value = text.trim_ascii();
    if let Some(cause) = NESTING.fault(extent(value.as_bytes()).1) {
        return Err(ReadError::new(cause));
    }
    let Err(error) = serde_json::from_str::<IgnoredAny>(text) else { return Ok(Json(value)) };
    let traced = (text.len() <= MOST_TRACED_BYTES).then(|| {
        let mut again = serde_json::Deserializer::from_str(text);
        serde_path_to_error::deserialize::<_, Walk>(&mut again).err()
    });
    let traced = traced.flatten();
    let path = traced.as_ref().map(|error| error.path().to_string());
    let path = path.map(|path| path.trim_end_matches(['?', '.']).chars().take(200).collect());
    // Walking words a fault better than skipping does: it knows a trailing comma.
    let error = traced.map_or(error, serde_path_to_error::Error::into_inner);
    let (line, column) = (error.line(), error.column());
    let cause = if error.is_eof() {
        "the file ends before its JSON does".into()
    } else {
        let message = error.to_string();
        let cause = message.trim_end_matches(&format!(" at line {line} column {column}"));
        let row = text.split('\n').nth(line.saturating_sub(1)).unwrap_or_default();
        let rest = row.get(column.saturating_sub(1)..).unwrap_or_default();
        format!("invalid JSON at column {column}: {cause}{}", hint(rest))
    };
    Err(FileFault::new(Some(line), path.filter(|path: &String| !path.is_empty()), cause).into())
}

/// What `rest`, the text at a fault, shows its writer to have meant.
fn hint(rest: &str) -> &'static str {
    match rest.chars().next() {
        Some('/' | '#') => "; JSON has no comments",
        Some('\'' | '\u{201c}' | '\u{201d}') => "; JSON needs straight double quotes",
        Some('N' | 'I') => "; JSON has no NaN, Infinity or None",
        Some('0'..='9') => "; JSON writes numbers as 1234.5",
        _ => "",
    }
}

/// Any value, gone through part by part so that the path to a fault is known.
struct Walk;

impl<'de> Deserialize<'de> for Walk {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        input.deserialize_any(Walk)
    }
}

macro_rules! pass_over {
    ($($visit:ident($($value:ty)?)),*) => {
        $(fn $visit<E>(self $(, _: $value)?) -> Result<Walk, E> {
            Ok(Walk)
        })*
    };
}

impl<'de> Visitor<'de> for Walk {
    type Value = Walk;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("any value")
    }

    pass_over!(visit_unit(), visit_bool(bool), visit_str(&str));
    pass_over!(visit_i64(i64), visit_u64(u64), visit_f64(f64));

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Walk, A::Error> {
        while list.next_element::<Walk>()?.is_some() {}
        Ok(Walk)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Walk, A::Error> {
        while map.next_entry::<String, Walk>()?.is_some() {}
        Ok(Walk)
    }
}
