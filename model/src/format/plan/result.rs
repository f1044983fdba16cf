//! The plan within a result file. Its figures are ignored, as the checker works them out again.

use std::fmt::Arguments;

use super::{NamedRoute, Tally, start_fault};
use crate::Rounding;
use crate::format::ReadError;
use crate::format::json::{self, Json, Log};

pub(super) fn read(text: &str) -> Result<(Vec<NamedRoute>, Option<Rounding>), ReadError> {
    let root = json::parse(text)?;
    let listed = given(root, "routes");
    let listed =
        listed.ok_or_else(|| ReadError::new("this is not a plan: it has no \"routes\""))?;
    let mut reader = Reader { log: Log::new(text, root), tally: Tally::default() };
    let mut routes = Vec::new();
    for (index, route) in reader.list(listed, format_args!("routes")).enumerate() {
        routes.push(reader.route(route, format_args!("routes[{index}]"))?);
    }
    let rounding = reader.field(root, "rounding", format_args!(""), |json| json.text()?.parse());
    if reader.log.count() == 0 { Ok((routes, rounding)) } else { Err(reader.log.into_error()) }
}

fn given<'a>(object: Json<'a>, key: &str) -> Option<Json<'a>> {
    object.get(key).filter(|value| !value.is_null())
}

/// Visits of benchmarks are often written as numbers.
fn id(json: Json<'_>) -> Result<String, String> {
    match json.number() {
        Ok(number) if number.fract() == 0.0 => Ok(number.to_string()),
        _ => json.text().map(String::from),
    }
}

struct Reader<'a> {
    log: Log<'a>,
    tally: Tally,
}

impl<'a> Reader<'a> {
    fn list(
        &mut self,
        json: Json<'a>,
        path: Arguments<'_>,
    ) -> impl Iterator<Item = Json<'a>> + use<'a> {
        if !json.is_list() {
            self.log.value(json, path, json.instead_of("a list"));
        }
        json.items().take_while(move |_| json.is_list())
    }

    fn field<T>(
        &mut self,
        object: Json<'a>,
        key: &str,
        path: Arguments<'_>,
        read: impl FnOnce(Json<'a>) -> Result<T, String>,
    ) -> Option<T> {
        let json = given(object, key)?;
        let fault =
            |cause| self.log.value(json, format!("{path}.{key}").trim_start_matches('.'), cause);
        read(json).map_err(fault).ok()
    }

    fn route(&mut self, json: Json<'a>, path: Arguments<'_>) -> Result<NamedRoute, ReadError> {
        self.tally.route()?;
        let mut route =
            NamedRoute { vehicle: self.field(json, "vehicle", path, id), visits: Vec::new() };
        let Some(visits) = given(json, "visits") else {
            self.log.value(json, path, json.instead_of("an object with \"visits\""));
            return Ok(route);
        };
        for (index, visit) in self.list(visits, format_args!("{path}.visits")).enumerate() {
            self.tally.stop()?;
            route.visits.extend(self.visit(visit, format_args!("{path}.visits[{index}]")));
        }
        Ok(route)
    }

    /// A visit as an object, or as its bare id.
    fn visit(&mut self, json: Json<'a>, path: Arguments<'_>) -> Option<(String, Option<f64>)> {
        let start = self.field(json, "start", path, |json| {
            json.number().and_then(|start| start_fault(start).map_or(Ok(start), Err))
        });
        let expected = "a visit's id, or an object with \"id\" and \"start\"";
        let id = id(given(json, "id").unwrap_or(json));
        let id = id.map_err(|_| self.log.value(json, path, json.instead_of(expected)));
        Some((id.ok()?, start))
    }
}
