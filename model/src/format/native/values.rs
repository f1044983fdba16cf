//! The values of the native file that take more than one form, or keep their keys' order.

use std::borrow::Cow;
use std::fmt;
use std::marker::PhantomData;

use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::de::{MapAccess, Visitor};
use serde::{Deserialize, Deserializer};

use crate::limits;

pub(super) type Span = (Time, Option<Time>);

/// A number, or a time of day such as "8:30" or "2:15 PM".
#[derive(Deserialize, JsonSchema)]
#[serde(untagged)]
pub(super) enum Time {
    Number(f64),
    OfDay(String),
}

/// An object that keeps repeated keys, so that validation can name them.
pub(super) struct Pairs<T>(pub(super) Vec<(String, T)>);

impl<T> Default for Pairs<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Pairs<T> {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        input.deserialize_map(PairsVisitor(PhantomData))
    }
}

struct PairsVisitor<T>(PhantomData<T>);

impl<'de, T: Deserialize<'de>> Visitor<'de> for PairsVisitor<T> {
    type Value = Pairs<T>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Pairs<T>, A::Error> {
        std::iter::from_fn(|| map.next_entry().transpose()).collect::<Result<_, _>>().map(Pairs)
    }
}

pub(super) enum Load {
    Plain(f64),
    /// In a capacity, `None` is no limit.
    Named(Pairs<Option<f64>>),
}

impl<'de> Deserialize<'de> for Load {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        input.deserialize_newtype_struct("Load", LoadVisitor)
    }
}

struct LoadVisitor;

impl<'de> Visitor<'de> for LoadVisitor {
    type Value = Load;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a number, or numbers by name")
    }

    fn visit_f64<E>(self, amount: f64) -> Result<Load, E> {
        Ok(Load::Plain(amount))
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<Load, A::Error> {
        PairsVisitor(PhantomData).visit_map(map).map(Load::Named)
    }
}

impl JsonSchema for Load {
    fn schema_name() -> Cow<'static, str> {
        "Load".into()
    }

    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        json_schema!({
            "description": "A number, or amounts by name such as {\"kg\": 30, \"crates\": 2}. \
                A file uses one of the two forms throughout.",
            "anyOf": [
                {"type": "number", "minimum": 0},
                {
                    "type": "object",
                    "maxProperties": limits::LOAD_KINDS.most,
                    "additionalProperties": {"type": ["number", "null"], "minimum": 0},
                },
            ],
        })
    }
}
