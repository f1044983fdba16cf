//! The roads that trips follow, from OSRM's route service.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use serde::Deserialize;

use crate::point::Point;
use crate::requests::{Fault, Request, ask_all};
use crate::{Event, Server};

/// Well within the default of `osrm-routed --max-viaroute-size`.
const MOST_STOPS: usize = 100;

/// Longitudes and latitudes.
pub(crate) type Line = Vec<[f64; 2]>;

/// A line for each trip, in their order.
pub(crate) fn fetch(
    server: &Server,
    trips: &BTreeSet<[Point; 2]>,
    tell: &mut dyn FnMut(Event),
) -> Result<Vec<Line>, Fault> {
    let mut lines = BTreeMap::new();
    ask_all(server, walks(trips.clone()), tell, |walk, answer| {
        let legs = answer.routes.into_iter().next()?.legs;
        (legs.len() == walk.size()).then_some(())?;
        for (ends, leg) in walk.0.windows(2).zip(legs) {
            let mut line: Line =
                leg.steps.into_iter().flat_map(|step| step.geometry.coordinates).collect();
            line.dedup();
            lines.insert([ends[0], ends[1]], line);
        }
        Some(())
    })?;
    Ok(lines.into_values().collect())
}

/// Joins trips end to end, so that few requests cover them.
fn walks(mut trips: BTreeSet<[Point; 2]>) -> VecDeque<Walk> {
    let mut walks = VecDeque::new();
    while let Some([first, mut last]) = trips.pop_first() {
        let mut stops = vec![first, last];
        while stops.len() < MOST_STOPS
            && let Some(&trip) = trips.range([last, Point::LEAST]..).next()
            && trip[0] == last
        {
            trips.remove(&trip);
            last = trip[1];
            stops.push(last);
        }
        walks.push_back(Walk(stops));
    }
    walks
}

struct Walk(Vec<Point>);

#[derive(Deserialize)]
struct Answer {
    routes: Vec<Route>,
}

#[derive(Deserialize)]
struct Route {
    legs: Vec<Leg>,
}

#[derive(Deserialize)]
struct Leg {
    steps: Vec<Step>,
}

#[derive(Deserialize)]
struct Step {
    geometry: Geometry,
}

#[derive(Deserialize)]
struct Geometry {
    coordinates: Line,
}

impl Request for Walk {
    type Answer = Answer;
    const SERVICE: &'static str = "route";

    fn points(&self) -> Vec<Point> {
        self.0.clone()
    }

    /// Only steps give each leg its own line. A table's trips may turn round at a stop, so these do.
    fn options(&self) -> String {
        "steps=true&geometries=geojson&overview=false&continue_straight=false".into()
    }

    fn size(&self) -> usize {
        self.0.len() - 1
    }

    fn halves(self) -> [Self; 2] {
        let middle = self.size() / 2;
        [Self(self.0[..=middle].to_vec()), Self(self.0[middle..].to_vec())]
    }
}
