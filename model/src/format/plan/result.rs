//! The plan within a result file. Its figures are ignored, as the checker works them out again.

use std::fmt;

use serde::de::value::MapAccessDeserializer;
use serde::de::{Error, MapAccess, Visitor};
use serde::{Deserialize, Deserializer};

use super::NamedRoute;
use crate::Rounding;
use crate::format::ReadError;
use crate::format::json::{self, Object};

/// Beyond this, doubles are too coarse to tell a late start from one on time.
const MAX_START: f64 = 1e15;

pub(super) fn read(text: &str) -> Result<(Vec<NamedRoute>, Option<Rounding>), ReadError> {
    let file: ResultFile = json::parse(text)?;
    let routes =
        file.routes.ok_or_else(|| ReadError::new("this is not a plan: it has no \"routes\""))?;
    let routes = routes.into_iter().map(|Object(route)| NamedRoute {
        vehicle: route.vehicle,
        visits: route.visits.into_iter().map(|Entry(visit)| (visit.id, visit.start)).collect(),
    });
    Ok((routes.collect(), file.rounding))
}

#[derive(Deserialize)]
struct ResultFile {
    routes: Option<Vec<Object<RouteEntry>>>,
    rounding: Option<Rounding>,
}

#[derive(Deserialize)]
struct RouteEntry {
    vehicle: Option<String>,
    visits: Vec<Entry>,
}

#[derive(Deserialize)]
struct TimedVisit {
    id: String,
    start: Option<f64>,
}

/// A visit as an object, or as its bare id.
struct Entry(TimedVisit);

impl<'de> Deserialize<'de> for Entry {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        input.deserialize_any(EntryVisitor).map(Entry)
    }
}

struct EntryVisitor;

impl<'de> Visitor<'de> for EntryVisitor {
    type Value = TimedVisit;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a visit's id, or an object with \"id\" and \"start\"")
    }

    fn visit_str<E: Error>(self, id: &str) -> Result<TimedVisit, E> {
        Ok(TimedVisit { id: id.into(), start: None })
    }

    fn visit_u64<E: Error>(self, id: u64) -> Result<TimedVisit, E> {
        self.visit_str(&id.to_string())
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<TimedVisit, A::Error> {
        let visit = TimedVisit::deserialize(MapAccessDeserializer::new(map))?;
        match visit.start.filter(|start| start.abs() > MAX_START) {
            Some(start) => Err(Error::custom(format!(
                "the start {start:e} is too large; the limit is {MAX_START:e}"
            ))),
            None => Ok(visit),
        }
    }
}
