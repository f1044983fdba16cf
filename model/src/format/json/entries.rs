//! The entries of a list or an object, for the lenient deserializer. Keys are judged here.

use std::borrow::Cow;

use serde::de::value::{CowStrDeserializer, Error};
use serde::de::{DeserializeSeed, MapAccess, SeqAccess};

use super::Json;
use super::lenient::{Path, Value, stopped};
use super::view::Items;
use crate::format::error::excerpt;
use crate::format::spelling::{nearest_key, suggestion};

pub(super) struct Entries<'de, 'r, 'p> {
    whole: Value<'de, 'r, 'p>,
    items: Items<'de>,
    index: usize,
    /// A struct's keys, and a bit for each that has been met.
    fields: Option<&'static [&'static str]>,
    met: u64,
    key: Cow<'de, str>,
}

impl<'de, 'r, 'p> Entries<'de, 'r, 'p> {
    pub(super) fn of(whole: Value<'de, 'r, 'p>, fields: Option<&'static [&'static str]>) -> Self {
        Self { items: whole.json.items(), whole, index: 0, fields, met: 0, key: "".into() }
    }

    fn next_item(&mut self) -> Result<Option<Json<'de>>, Error> {
        if self.whole.reader.log.is_full() { Err(stopped()) } else { Ok(self.items.next()) }
    }

    /// The name to read `key` under. A misspelt key is read as meant, to find its own faults.
    fn accept(&mut self, key: Json<'de>) -> Option<Cow<'de, str>> {
        let Value { json, path, reader } = &mut self.whole;
        let mut fault = |cause: String| reader.log.key(key, &path, cause);
        let name = key.text().map_err(&mut fault).ok()?;
        let Some(fields) = self.fields else { return Some(name) };
        let place = |name: &str| fields.iter().position(|field| *field == name);
        let Some(known) = place(&name) else {
            let meant = nearest_key(&name, fields);
            let advice = match meant {
                Some(_) => suggestion(meant),
                None => format!("; the keys here are {}", fields.join(", ")),
            };
            fault(format!("unknown key {}{advice}", excerpt(&name)));
            let meant = place(meant.filter(|meant| json.get(meant).is_none())?)?;
            return self.meet(meant).then_some(fields[meant].into());
        };
        if self.met & 1 << known != 0 {
            fault(format!("duplicate key {name:?}"));
        }
        self.meet(known).then_some(name)
    }

    /// Whether `field` is met for the first time.
    fn meet(&mut self, field: usize) -> bool {
        let before = self.met;
        self.met |= 1 << field;
        self.met != before
    }
}

impl<'de> SeqAccess<'de> for Entries<'de, '_, '_> {
    type Error = Error;

    fn next_element_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, Error> {
        let Some(json) = self.next_item()? else { return Ok(None) };
        let path = &Path::Index(self.whole.path, self.index);
        self.index += 1;
        seed.deserialize(Value { json, path, reader: self.whole.reader }).map(Some)
    }
}

impl<'de> MapAccess<'de> for Entries<'de, '_, '_> {
    type Error = Error;

    fn next_key_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, Error> {
        while let Some(key) = self.next_item()? {
            if let Some(name) = self.accept(key) {
                self.key.clone_from(&name);
                return seed.deserialize(CowStrDeserializer::new(name)).map(Some);
            }
            self.items.next();
        }
        Ok(None)
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, Error> {
        let json = self.items.next().ok_or_else(stopped)?;
        let path = &Path::Key(self.whole.path, &self.key);
        seed.deserialize(Value { json, path, reader: self.whole.reader })
    }
}
