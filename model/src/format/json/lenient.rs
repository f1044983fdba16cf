//! A deserializer that logs a wrong key or value and goes on with a stand-in.

use std::borrow::Cow;
use std::collections::HashMap;
use std::fmt;

use serde::de::value::{Error, StrDeserializer};
use serde::de::{Error as _, Visitor};
use serde::{Deserialize, Deserializer, forward_to_deserialize_any};

use super::entries::Entries;
use super::{Json, Log};
use crate::format::error::excerpt;
use crate::limits::Limit;

/// The limit on all the entries that lie so many lists below a key.
type Limits = fn(&str, usize) -> Option<Limit>;

/// Gives nothing only past a limit or after too many faults, which `log` then holds.
pub(in crate::format) fn read<'a, T: Deserialize<'a>>(
    json: Json<'a>,
    log: &mut Log<'a>,
    limits: Limits,
) -> Option<T> {
    let mut reader = Reader { log, limits, tallies: HashMap::new() };
    let read = T::deserialize(Value { json, path: &Path::Root, reader: &mut reader });
    read.map_err(|error| log.whole(error.to_string())).ok()
}

/// A value that is left as text, for a reader of its own.
pub(in crate::format) struct Unread<'a>(pub(in crate::format) Json<'a>);

impl<'de: 'a, 'a> Deserialize<'de> for Unread<'a> {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        // A borrowed string is asked for nowhere else.
        <&str>::deserialize(input).map(|text| Self(Json(text)))
    }
}

pub(super) enum Path<'p> {
    Root,
    Key(&'p Path<'p>, &'p str),
    Index(&'p Path<'p>, usize),
}

impl fmt::Display for Path<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Root => Ok(()),
            Self::Key(Self::Root, key) => f.write_str(key),
            Self::Key(parent, key) => write!(f, "{parent}.{key}"),
            Self::Index(parent, index) => write!(f, "{parent}[{index}]"),
        }
    }
}

pub(super) struct Reader<'de, 'r> {
    pub(super) log: &'r mut Log<'de>,
    limits: Limits,
    tallies: HashMap<&'static str, usize>,
}

pub(super) struct Value<'de, 'r, 'p> {
    pub(super) json: Json<'de>,
    pub(super) path: &'p Path<'p>,
    pub(super) reader: &'p mut Reader<'de, 'r>,
}

impl<'de> Value<'de, '_, '_> {
    fn fault(&mut self, cause: String) {
        self.reader.log.value(self.json, self.path, cause);
    }

    fn require(&mut self, is_right: bool, expected: &str, stand_in: &'static str) {
        if !is_right {
            self.fault(self.json.instead_of(expected));
            self.json = Json(stand_in);
        }
    }

    fn text(&mut self) -> Option<Cow<'de, str>> {
        self.json.text().map_err(|cause| self.fault(cause)).ok()
    }

    /// Counts the entries against their limit before any is read.
    fn tally(&mut self, entries: impl Iterator) -> Result<(), Error> {
        let (mut path, mut depth) = (self.path, 0);
        while let Path::Index(parent, _) = path {
            (path, depth) = (*parent, depth + 1);
        }
        let Path::Key(_, key) = path else { return Ok(()) };
        let Some(limit) = (self.reader.limits)(key, depth) else { return Ok(()) };
        let tally = self.reader.tallies.entry(limit.what).or_default();
        *tally += entries.take(limit.most + 1).count();
        let Some(cause) = limit.fault(*tally) else { return Ok(()) };
        self.fault(cause);
        Err(stopped())
    }
}

pub(super) fn stopped() -> Error {
    Error::custom("the rest of the file was not read")
}

impl<'de> Deserializer<'de> for Value<'de, '_, '_> {
    type Error = Error;

    forward_to_deserialize_any! {
        i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 char bytes byte_buf unit unit_struct
        tuple_struct identifier ignored_any
    }

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        if self.json.is_text() {
            self.deserialize_string(visitor)
        } else {
            self.deserialize_f64(visitor)
        }
    }

    /// The only newtypes are loads, which are a number or numbers by name.
    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        visitor: V,
    ) -> Result<V::Value, Error> {
        if self.json.is_object() {
            self.deserialize_map(visitor)
        } else {
            self.deserialize_f64(visitor)
        }
    }

    fn deserialize_bool<V: Visitor<'de>>(mut self, visitor: V) -> Result<V::Value, Error> {
        self.require(matches!(self.json.0, "true" | "false"), "true or false", "false");
        visitor.visit_bool(self.json.0 == "true")
    }

    fn deserialize_f64<V: Visitor<'de>>(mut self, visitor: V) -> Result<V::Value, Error> {
        visitor.visit_f64(self.json.number().map_err(|cause| self.fault(cause)).unwrap_or(0.0))
    }

    fn deserialize_str<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        visitor.visit_borrowed_str(self.json.0)
    }

    fn deserialize_string<V: Visitor<'de>>(mut self, visitor: V) -> Result<V::Value, Error> {
        // An id written as a number stands in for itself, so that what refers to it is found.
        let number = self.json.number().map(|number| number.to_string());
        visitor.visit_string(self.text().map_or(number.unwrap_or_default(), Cow::into_owned))
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        if self.json.is_null() { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    fn deserialize_seq<V: Visitor<'de>>(mut self, visitor: V) -> Result<V::Value, Error> {
        self.require(self.json.is_list(), "a list", "[]");
        self.tally(self.json.items())?;
        visitor.visit_seq(Entries::of(self, None))
    }

    /// The only tuples are windows.
    fn deserialize_tuple<V: Visitor<'de>>(
        mut self,
        _: usize,
        visitor: V,
    ) -> Result<V::Value, Error> {
        if !self.json.is_list() || self.json.items().take(3).count() != 2 {
            self.fault("expected [open, close], where only close may be null".into());
            self.json = Json("[0, null]");
        }
        visitor.visit_seq(Entries::of(self, None))
    }

    fn deserialize_map<V: Visitor<'de>>(mut self, visitor: V) -> Result<V::Value, Error> {
        self.require(self.json.is_object(), "an object", "{}");
        self.tally(self.json.members())?;
        visitor.visit_map(Entries::of(self, None))
    }

    fn deserialize_struct<V: Visitor<'de>>(
        mut self,
        _: &'static str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        self.require(self.json.is_object(), "an object", "{}");
        visitor.visit_map(Entries::of(self, Some(fields)))
    }

    fn deserialize_enum<V: Visitor<'de>>(
        mut self,
        _: &'static str,
        names: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        let text = self.text().unwrap_or(names[0].into());
        let name = names.iter().find(|name| **name == text).unwrap_or_else(|| {
            self.fault(format!("unknown value {}; use {}", excerpt(&text), names.join(", ")));
            &names[0]
        });
        visitor.visit_enum(StrDeserializer::new(name))
    }
}
