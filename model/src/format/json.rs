//! JSON reading whose errors name a line and a path.

use std::fmt;
use std::marker::PhantomData;

use serde::de::value::MapAccessDeserializer;
use serde::de::{
    DeserializeOwned, DeserializeSeed, Error, IgnoredAny, MapAccess, SeqAccess, Visitor,
};
use serde::{Deserialize, Deserializer};

use super::{FileFault, ReadError};

/// Finding a fault's line reads the file again; this bounds the bytes read in all.
const RESCAN_BYTES: usize = 50_000_000;

pub(super) fn parse<T: DeserializeOwned>(text: &str) -> Result<T, ReadError> {
    let error = match serde_json::from_str(text) {
        Ok(Object(value)) => return Ok(value),
        Err(error) => error,
    };
    // Tracking the path slows reading, so it is done only once something is wrong.
    let mut again = serde_json::Deserializer::from_str(text);
    let path = serde_path_to_error::deserialize::<_, Object<T>>(&mut again).err();
    let path = path.map(|error| error.path().to_string().trim_end_matches(['?', '.']).to_owned());
    let (line, column) = (error.line(), error.column());
    let message = error.to_string();
    let cause = message.trim_end_matches(&format!(" at line {line} column {column}"));
    let cause = if error.is_eof() {
        "the file ends before its JSON does".into()
    } else if error.is_syntax() {
        format!("invalid JSON at column {column}: {cause}")
    } else {
        in_plain_words(cause)
    };
    let path = path.filter(|path| !path.is_empty());
    Err(ReadError { faults: vec![FileFault { line: Some(line), path, cause }] })
}

fn in_plain_words(cause: &str) -> String {
    let words = [
        ("unknown field", "unknown key"),
        ("missing field", "missing key"),
        ("duplicate field", "duplicate key"),
        ("unknown variant", "unknown value"),
        ("expected f64", "expected a number"),
        ("expected a sequence", "expected a list"),
        ("type: sequence", "type: list"),
        ("type: map", "type: object"),
    ];
    words.iter().fold(cause.into(), |cause, (jargon, plain)| cause.replacen(jargon, plain, 1))
}

/// Gives the faults that have a path their line in `text`.
pub(super) fn with_lines(mut error: ReadError, text: &str) -> ReadError {
    for fault in error.faults.iter_mut().take(1 + RESCAN_BYTES / text.len().max(1)) {
        let Some(path) = &fault.path else { continue };
        let steps: Vec<_> = path.split(['.', '[', ']']).filter(|step| !step.is_empty()).collect();
        let stop = Seek(&steps).deserialize(&mut serde_json::Deserializer::from_str(text));
        fault.line = stop.err().map(|stop| stop.line()).filter(|&line| line > 0);
    }
    error
}

/// Follows a path and fails at its end, because only errors carry a position.
struct Seek<'a>(&'a [&'a str]);

impl<'de> DeserializeSeed<'de> for Seek<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, input: D) -> Result<(), D::Error> {
        if self.0.is_empty() { Err(Error::custom("found")) } else { input.deserialize_any(self) }
    }
}

impl<'de> Visitor<'de> for Seek<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object or a list")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<(), A::Error> {
        while let Some(key) = map.next_key::<String>()? {
            if key == self.0[0] {
                return map.next_value_seed(Seek(&self.0[1..]));
            }
            map.next_value::<IgnoredAny>()?;
        }
        Err(Error::custom("absent"))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<(), A::Error> {
        for _ in 0..self.0[0].parse().unwrap_or(0_usize) {
            list.next_element::<IgnoredAny>()?;
        }
        list.next_element_seed(Seek(&self.0[1..]))?;
        Err(Error::custom("absent"))
    }
}

/// A struct that must be written as an object. Serde would also read a list, by position.
pub(super) struct Object<T>(pub(super) T);

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Object<T> {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        struct Keys<T>(PhantomData<T>);

        impl<'de, T: Deserialize<'de>> Visitor<'de> for Keys<T> {
            type Value = T;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("an object")
            }

            fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<T, A::Error> {
                T::deserialize(MapAccessDeserializer::new(map))
            }
        }

        input.deserialize_map(Keys(PhantomData)).map(Object)
    }
}
