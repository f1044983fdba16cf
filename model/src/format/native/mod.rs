//! The native JSON format, which can say everything that a problem can.

mod file;
mod write;

use std::collections::HashMap;
use std::fmt;

use serde::Deserialize;
use serde::de::IgnoredAny;

pub use write::write_problem;

use super::error::excerpt;
use super::json::{self, Object};
use super::{ReadError, ReadOptions};
use crate::validate::MAX_FAULTS;
use crate::{
    Fault, Gap, InvalidProblem, Location, Matrix, Problem, ProblemParts, Travel, Vehicle, Visit,
};
use file::{GapEntry, LocationEntry, ProblemFile, VehicleEntry, VisitEntry};

pub(super) fn read(text: &str, options: &ReadOptions) -> Result<Problem, ReadError> {
    let file = json::parse(text).map_err(|error| result_given(text).unwrap_or(error))?;
    let located = |invalid: InvalidProblem| json::with_lines(invalid.into(), text);
    let mut parts = resolve(file).map_err(located)?;
    options.apply(&mut parts)?;
    Problem::new(parts).map_err(located)
}

fn result_given(text: &str) -> Option<ReadError> {
    #[derive(Deserialize)]
    struct Keys {
        routes: Option<IgnoredAny>,
        visits: Option<IgnoredAny>,
    }
    let Object(Keys { routes, visits }) = serde_json::from_str(text).ok()?;
    (routes.is_some() && visits.is_none())
        .then(|| ReadError::new("this is a result file, but a problem is needed here"))
}

fn resolve(file: ProblemFile) -> Result<ProblemParts, InvalidProblem> {
    let mut resolver = Resolver { ids: HashMap::new(), faults: Vec::new() };
    resolver.learn("location", file.locations.iter().map(|entry| &entry.0.id));
    resolver.learn("vehicle", file.vehicles.iter().map(|entry| &entry.0.id));
    resolver.learn("visit", file.visits.iter().map(|entry| &entry.0.id));
    let size = file.locations.len();
    let parts = ProblemParts {
        name: file.name.unwrap_or_default(),
        locations: each(&file.locations, |index, entry| resolver.location(index, &entry.0)),
        travel: file.travel.map_or(Travel::Euclidean, |Object(travel)| Travel::Matrices {
            time: resolver.matrix("time", travel.time, size),
            distance: travel.distance.map(|rows| resolver.matrix("distance", rows, size)),
        }),
        rounding: file.rounding.unwrap_or_default(),
        vehicles: each(&file.vehicles, |index, entry| resolver.vehicle(index, &entry.0)),
        visits: each(&file.visits, |index, entry| resolver.visit(index, &entry.0)),
        together: each(&file.together, |index, group| {
            each(group, |member, id| {
                resolver.find("visit", id, format_args!("together[{index}][{member}]"))
            })
        }),
        gaps: each(&file.gaps, |index, entry| resolver.gap(index, &entry.0)),
        objective: file.objective.map(|objective| objective.0).unwrap_or_default(),
        clock: false,
    };
    if resolver.faults.is_empty() { Ok(parts) } else { Err(InvalidProblem(resolver.faults)) }
}

fn each<T, U>(list: &[T], mut convert: impl FnMut(usize, &T) -> U) -> Vec<U> {
    list.iter().enumerate().map(|(index, entry)| convert(index, entry)).collect()
}

/// Turns ids into indices. After a fault it goes on with a stand-in, to find the other faults.
struct Resolver<'a> {
    ids: HashMap<(&'a str, &'a str), usize>,
    faults: Vec<Fault>,
}

impl<'a> Resolver<'a> {
    fn learn(&mut self, kind: &'a str, ids: impl Iterator<Item = &'a String>) {
        self.ids.extend(ids.enumerate().map(|(index, id)| ((kind, id.as_str()), index)));
    }

    fn note(&mut self, path: fmt::Arguments<'_>, cause: String) {
        if self.faults.len() < MAX_FAULTS {
            self.faults.push(Fault { path: path.to_string(), cause });
        }
    }

    fn find(&mut self, kind: &str, id: &str, path: fmt::Arguments<'_>) -> usize {
        let index = self.ids.get(&(kind, id)).copied();
        if index.is_none() {
            self.note(path, format!("there is no {kind} with the id {}", excerpt(id)));
        }
        index.unwrap_or_default()
    }

    fn location(&mut self, index: usize, entry: &LocationEntry) -> Location {
        if entry.x.is_some() != entry.y.is_some() {
            let cause = format!("{} has only one of x and y", excerpt(&entry.id));
            self.note(format_args!("locations[{index}]"), cause);
        }
        Location::new(&entry.id, entry.x.zip(entry.y).map(<[f64; 2]>::from))
    }

    fn matrix(&mut self, key: &str, rows: Vec<Vec<f64>>, size: usize) -> Matrix {
        if rows.len() != size {
            let cause = format!("it has {} rows for {size} locations", rows.len());
            self.note(format_args!("travel.{key}"), cause);
        } else {
            for (index, row) in rows.iter().enumerate().filter(|(_, row)| row.len() != size) {
                let cause = format!("it has {} values for {size} locations", row.len());
                self.note(format_args!("travel.{key}[{index}]"), cause);
            }
        }
        let mut values = Vec::with_capacity(rows.iter().map(Vec::len).sum());
        rows.into_iter().for_each(|row| values.extend(row));
        Matrix::new(size, values).unwrap_or_else(|| Matrix::from_fn(0, |_, _| 0.0))
    }

    fn vehicle(&mut self, index: usize, entry: &VehicleEntry) -> Vehicle {
        let start = self.find("location", &entry.start, format_args!("vehicles[{index}].start"));
        let end = entry
            .end
            .as_ref()
            .map(|end| self.find("location", end, format_args!("vehicles[{index}].end")));
        Vehicle {
            id: entry.id.clone(),
            count: entry.count.map_or(1, |count| count.0),
            start,
            end: end.unwrap_or(start),
            capacity: entry.capacity.unwrap_or(f64::INFINITY),
            shift: entry.shift,
            skills: entry.skills.clone(),
        }
    }

    fn visit(&mut self, index: usize, entry: &VisitEntry) -> Visit {
        Visit {
            id: entry.id.clone(),
            location: self.find(
                "location",
                &entry.location,
                format_args!("visits[{index}].location"),
            ),
            duration: entry.duration,
            window: entry.window,
            demand: entry.demand,
            skills: entry.skills.clone(),
            preferences: each(&entry.preferences, |_, (id, value)| {
                (self.find("vehicle", id, format_args!("visits[{index}].preferences")), *value)
            }),
        }
    }

    fn gap(&mut self, index: usize, entry: &GapEntry) -> Gap {
        let first = self.find("visit", &entry.first, format_args!("gaps[{index}].first"));
        let then = self.find("visit", &entry.then, format_args!("gaps[{index}].then"));
        Gap::new(first, then, entry.min, entry.max.unwrap_or(f64::INFINITY))
    }
}
