//! Turns a file's ids into indices. After a fault it goes on with a stand-in, to find the others.

use std::collections::HashMap;
use std::fmt::Arguments;

use super::file::{GapEntry, LocationEntry, ProblemFile, Span, Time, VehicleEntry, VisitEntry};
use super::travel::travel;
use crate::format::error::excerpt;
use crate::format::json::Log;
use crate::format::spelling::{nearest, suggestion};
use crate::format::times::time_of_day;
use crate::validate::whole_fault;
use crate::{Gap, Location, Position, ProblemParts, Travel, Vehicle, Visit, Window};

/// A suggestion looks at every id, so only the first faults get one.
const MOST_SUGGESTIONS: usize = 10;

/// Gives nothing if a whole list is missing, as all that refers to it would be at fault.
pub(super) fn parts(file: &ProblemFile<'_>, log: &mut Log<'_>) -> Option<ProblemParts> {
    let mut resolver = Resolver { log, has_times_of_day: false };
    resolver.required(&file.version, format_args!("version"));
    let locations = resolver.required(&file.locations, format_args!("locations"));
    let vehicles = resolver.required(&file.vehicles, format_args!("vehicles"));
    let visits = resolver.required(&file.visits, format_args!("visits"));
    let (locations, vehicles, visits) = (locations?, vehicles?, visits?);
    let places = &Ids::new("location", locations.iter().map(|entry| &entry.id));
    let fleet = &Ids::new("vehicle", vehicles.iter().map(|entry| &entry.id));
    let stops = &Ids::new("visit", visits.iter().map(|entry| &entry.id));
    let mut parts = ProblemParts {
        name: file.name.clone().unwrap_or_default(),
        locations: each(locations, |index, entry| resolver.location(index, entry)),
        travel: (file.travel.as_ref())
            .map_or(Travel::Euclidean, |entry| travel(entry, locations.len(), resolver.log)),
        rounding: file.rounding.unwrap_or_default(),
        vehicles: each(vehicles, |index, entry| resolver.vehicle(index, entry, places)),
        visits: each(visits, |index, entry| resolver.visit(index, entry, places, fleet)),
        together: each(&file.together, |index, group| {
            each(group, |member, id| {
                resolver.find(stops, id, format_args!("together[{index}][{member}]"))
            })
        }),
        gaps: each(&file.gaps, |index, entry| resolver.gap(index, entry, stops)),
        objective: file.objective.unwrap_or_default(),
        clock: false,
    };
    parts.clock = file.clock.unwrap_or(resolver.has_times_of_day);
    Some(parts)
}

fn each<T, U>(list: &[T], mut convert: impl FnMut(usize, &T) -> U) -> Vec<U> {
    list.iter().enumerate().map(|(index, entry)| convert(index, entry)).collect()
}

struct Ids<'a> {
    kind: &'static str,
    in_order: Vec<&'a str>,
    indices: HashMap<&'a str, usize>,
}

impl<'a> Ids<'a> {
    fn new(kind: &'static str, ids: impl Iterator<Item = &'a Option<String>>) -> Self {
        let in_order: Vec<_> = ids.map(|id| id.as_deref().unwrap_or_default()).collect();
        Self { kind, indices: in_order.iter().copied().zip(0..).collect(), in_order }
    }
}

struct Resolver<'a, 'l> {
    log: &'l mut Log<'a>,
    has_times_of_day: bool,
}

impl Resolver<'_, '_> {
    fn required<'v, T>(&mut self, value: &'v Option<T>, path: Arguments<'_>) -> Option<&'v T> {
        if value.is_none() {
            self.log.path(path, "this key is required".into());
        }
        value.as_ref()
    }

    fn id(&mut self, id: &Option<String>, list: &str, index: usize) -> String {
        self.required(id, format_args!("{list}[{index}].id")).cloned().unwrap_or_default()
    }

    fn find(&mut self, ids: &Ids<'_>, id: &str, path: Arguments<'_>) -> usize {
        ids.indices.get(id).copied().unwrap_or_else(|| {
            let is_early = self.log.count() < MOST_SUGGESTIONS;
            let meant = is_early.then(|| nearest(id, ids.in_order.iter().copied())).flatten();
            let (kind, id) = (ids.kind, excerpt(id));
            self.log
                .path(path, format!("there is no {kind} with the id {id}{}", suggestion(meant)));
            0
        })
    }

    fn find_required(&mut self, ids: &Ids<'_>, id: &Option<String>, path: Arguments<'_>) -> usize {
        self.required(id, path).map_or(0, |id| self.find(ids, id, path))
    }

    fn window(&mut self, span: &Option<Span>, path: Arguments<'_>) -> Window {
        let Some((open, close)) = span else { return Window::default() };
        let mut minutes = |time: &Time, end: usize| match time {
            Time::Number(time) => *time,
            Time::OfDay(text) => {
                let time = time_of_day(text);
                self.has_times_of_day |= time.is_ok();
                time.map_err(|cause| self.log.path(format_args!("{path}[{end}]"), cause))
                    .unwrap_or(0.0)
            }
        };
        Window::new(minutes(open, 0), close.as_ref().map_or(f64::INFINITY, |time| minutes(time, 1)))
    }

    fn location(&mut self, index: usize, entry: &LocationEntry) -> Location {
        let id = self.id(&entry.id, "locations", index);
        let mut pair = |first: Option<f64>, second: Option<f64>, names: &str| {
            if first.is_some() != second.is_some() {
                let cause = format!("{} has only one of {names}", excerpt(&id));
                self.log.path(format_args!("locations[{index}]"), cause);
            }
            first.zip(second)
        };
        let point = pair(entry.x, entry.y, "x and y").map(<[f64; 2]>::from);
        let position = pair(entry.lat, entry.lon, "lat and lon");
        Location { id, point, position: position.map(|(lat, lon)| Position::new(lat, lon)) }
    }

    fn vehicle(&mut self, index: usize, entry: &VehicleEntry, places: &Ids<'_>) -> Vehicle {
        let start =
            self.find_required(places, &entry.start, format_args!("vehicles[{index}].start"));
        let end = (entry.end.as_ref())
            .map(|end| self.find(places, end, format_args!("vehicles[{index}].end")));
        // Data frames export whole numbers as 3.0.
        let count = entry.count.unwrap_or(1.0);
        if let Some(cause) = whole_fault(count) {
            self.log.path(format_args!("vehicles[{index}].count"), cause);
        }
        Vehicle {
            id: self.id(&entry.id, "vehicles", index),
            count: count as usize,
            start,
            end: end.unwrap_or(start),
            capacity: entry.capacity.unwrap_or(f64::INFINITY),
            shift: self.window(&entry.shift, format_args!("vehicles[{index}].shift")),
            skills: entry.skills.clone(),
        }
    }

    fn visit(
        &mut self,
        index: usize,
        entry: &VisitEntry,
        places: &Ids<'_>,
        fleet: &Ids<'_>,
    ) -> Visit {
        Visit {
            id: self.id(&entry.id, "visits", index),
            location: self.find_required(
                places,
                &entry.location,
                format_args!("visits[{index}].location"),
            ),
            duration: entry.duration,
            window: self.window(&entry.window, format_args!("visits[{index}].window")),
            demand: entry.demand,
            skills: entry.skills.clone(),
            preferences: each(&entry.preferences.0, |_, (id, value)| {
                (self.find(fleet, id, format_args!("visits[{index}].preferences.{id}")), *value)
            }),
        }
    }

    fn gap(&mut self, index: usize, entry: &GapEntry, stops: &Ids<'_>) -> Gap {
        let first = self.find_required(stops, &entry.first, format_args!("gaps[{index}].first"));
        let then = self.find_required(stops, &entry.then, format_args!("gaps[{index}].then"));
        Gap::new(first, then, entry.min, entry.max.unwrap_or(f64::INFINITY))
    }
}
