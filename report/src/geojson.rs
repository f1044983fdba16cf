//! A plan as GeoJSON (RFC 7946), for map tools.

use std::collections::BTreeSet;

use serde_json::{Value, json};
use syncroute_model::{Location, Position, Problem, clock_time};

use crate::html::colour;
use crate::itinerary::{Itinerary, LeftOut, left_out};
use crate::{Compared, Error, Roads};

/// Fails if the problem's plans cannot be put on a map.
pub(crate) fn check(problem: &Problem) -> Result<(), Error> {
    match problem.locations.iter().find(|it| coordinates(it).is_none()) {
        Some(place) => Err(Error::NoCoordinates(place.id.clone())),
        None => Ok(()),
    }
}

/// A line for each route, and a point for each base and visit.
pub fn geojson(problem: &Problem, plan: Compared<'_>) -> Result<String, Error> {
    check(problem)?;
    let time = |time: f64| if problem.clock { json!(clock_time(time)) } else { json!(time) };
    let point = |place: usize, mut properties: Value| {
        properties["place"] = json!(problem.locations[place].id);
        feature("Point", json!(coordinates(&problem.locations[place])), &properties)
    };
    let (mut lines, mut points, mut bases) = (Vec::new(), Vec::new(), BTreeSet::new());
    for (index, it) in Itinerary::all(problem, plan.report).iter().enumerate() {
        let (route, vehicle) = (index + 1, it.vehicle);
        let mut properties = json!({
            "kind": "route", "route": route, "vehicle": vehicle.id, "visits": it.stops.len(),
            "distance": it.route.distance,
            "start": time(it.route.departure), "end": time(it.route.finish),
        });
        // The simplestyle convention, which many viewers follow, takes only such colours.
        if let Some(colour) = Some(colour(index)).filter(|it| it.starts_with('#')) {
            properties["stroke"] = json!(colour);
        }
        lines.push(feature("LineString", json!(line(problem, it, plan.roads)), &properties));
        bases.extend((!vehicle.open_start).then_some(vehicle.start));
        bases.extend((!vehicle.open_end).then_some(vehicle.end));
        for ((visit, timing), stop) in it.stops.iter().zip(1_usize..) {
            let properties = json!({
                "kind": "visit", "visit": visit.id, "route": route, "vehicle": vehicle.id,
                "stop": stop, "start": time(timing.start), "end": time(timing.end),
            });
            points.push(point(visit.location, properties));
        }
    }
    points.extend(bases.into_iter().map(|base| point(base, json!({"kind": "base"}))));
    for LeftOut { visit, reason, .. } in left_out(problem, plan.report) {
        let properties = json!({"kind": "unserved", "visit": visit.id, "reason": reason});
        points.push(point(visit.location, properties));
    }
    let features = [lines, points].concat().join(",\n");
    Ok(format!("{{\"type\":\"FeatureCollection\",\"features\":[\n{features}\n]}}\n"))
}

fn feature(shape: &str, coordinates: Value, properties: &Value) -> String {
    let geometry = json!({"type": shape, "coordinates": coordinates});
    json!({"type": "Feature", "geometry": geometry, "properties": properties}).to_string()
}

fn line(problem: &Problem, itinerary: &Itinerary<'_>, roads: Option<&Roads>) -> Vec<[f64; 2]> {
    let places = itinerary.places();
    let mut line = Vec::new();
    for (index, &place) in places.iter().enumerate() {
        line.extend(coordinates(&problem.locations[place]));
        if let (Some(roads), Some(&next)) = (roads, places.get(index + 1)) {
            line.extend(
                roads.line((itinerary.vehicle.profile, place, next)).iter().map(east_north),
            );
        }
    }
    line.dedup();
    // A line needs two positions, even if the route never moves.
    if let [only] = line[..] {
        line.push(only);
    }
    line
}

fn coordinates(location: &Location) -> Option<[f64; 2]> {
    location.position.as_ref().map(east_north).or(location.point)
}

fn east_north(position: &Position) -> [f64; 2] {
    [position.longitude, position.latitude]
}
