//! The one problem type. Its parts refer to each other by index.

use crate::clock::precise_clock_time;
use crate::validate::{InvalidProblem, validate};
use crate::violation::figure;
use crate::{Globe, Objective, Position, Rounding, Travel};

/// How far a time or a load may pass `limit` and still meet it, since sums of doubles are inexact.
///
/// The checker allows all of this and the search half, so that rounding never sets them at odds.
/// A bound must hold for every plan that the checker accepts.
pub fn tolerance(limit: f64) -> f64 {
    if limit.is_finite() { 1e-7 + 1e-14 * limit.abs() } else { 0.0 }
}

/// A closed interval of time; `close` is infinite when there is no limit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Window {
    pub open: f64,
    pub close: f64,
}

impl Window {
    pub fn new(open: f64, close: f64) -> Self {
        Self { open, close }
    }
}

impl Default for Window {
    fn default() -> Self {
        Self::new(0.0, f64::INFINITY)
    }
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Location {
    pub id: String,
    pub point: Option<[f64; 2]>,
    /// Instead of `point`. If one location has a position, all do.
    pub position: Option<Position>,
}

impl Location {
    pub fn new(id: impl Into<String>, point: Option<[f64; 2]>) -> Self {
        Self { id: id.into(), point, position: None }
    }

    pub fn at(id: impl Into<String>, position: Position) -> Self {
        Self { id: id.into(), point: None, position: Some(position) }
    }
}

/// `count` identical vehicles.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Vehicle {
    pub id: String,
    pub count: usize,
    pub start: usize,
    pub end: usize,
    /// Infinite when there is no limit.
    pub capacity: f64,
    /// Bounds leaving and coming back.
    pub shift: Window,
    pub skills: Vec<String>,
}

impl Vehicle {
    /// One vehicle that starts and ends at `base` and has no limits.
    pub fn new(id: impl Into<String>, base: usize) -> Self {
        Self {
            id: id.into(),
            count: 1,
            start: base,
            end: base,
            capacity: f64::INFINITY,
            shift: Window::default(),
            skills: Vec::new(),
        }
    }

    pub fn has_skills_for(&self, visit: &Visit) -> bool {
        visit.skills.iter().all(|skill| self.skills.contains(skill))
    }
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Visit {
    pub id: String,
    pub location: usize,
    pub duration: f64,
    /// Bounds the start of service.
    pub window: Window,
    pub demand: f64,
    pub skills: Vec<String>,
    /// Pairs of a vehicle and the cost of choosing it; other vehicles cost 0.
    pub preferences: Vec<(usize, f64)>,
}

impl Visit {
    /// A visit that takes no time, needs nothing and may start at any time.
    pub fn new(id: impl Into<String>, location: usize) -> Self {
        Self {
            id: id.into(),
            location,
            duration: 0.0,
            window: Window::default(),
            demand: 0.0,
            skills: Vec::new(),
            preferences: Vec::new(),
        }
    }

    pub fn preference(&self, vehicle: usize) -> f64 {
        let stated = self.preferences.iter().find(|(other, _)| *other == vehicle);
        stated.map_or(0.0, |(_, value)| *value)
    }
}

/// `min` ≤ start of `then` − start of `first` ≤ `max`, whenever both are served.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Gap {
    pub first: usize,
    pub then: usize,
    pub min: f64,
    /// Infinite when there is no limit.
    pub max: f64,
}

impl Gap {
    pub fn new(first: usize, then: usize, min: f64, max: f64) -> Self {
        Self { first, then, min, max }
    }
}

/// A problem that has not been validated yet.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct ProblemParts {
    pub name: String,
    pub locations: Vec<Location>,
    pub travel: Travel,
    pub rounding: Rounding,
    pub vehicles: Vec<Vehicle>,
    pub visits: Vec<Visit>,
    /// Groups of visits that start at the same instant on different vehicles. Groups may overlap.
    pub together: Vec<Vec<usize>>,
    pub gaps: Vec<Gap>,
    pub objective: Objective,
    /// Whether times are minutes from midnight, to be shown as times of day.
    pub clock: bool,
}

impl ProblemParts {
    /// An instant that was worked out, for a message.
    pub(crate) fn found_time(&self, time: f64) -> String {
        if self.clock && time.is_finite() { precise_clock_time(time) } else { figure(time) }
    }

    /// An instant that the problem states, for a message.
    pub(crate) fn stated_time(&self, time: f64) -> String {
        if self.clock { self.found_time(time) } else { time.to_string() }
    }
}

/// A valid problem: indices are in range, numbers are sane, and there is at least one vehicle.
/// Its parts can be read through it, but not changed.
#[derive(Clone, Debug, PartialEq)]
pub struct Problem {
    parts: ProblemParts,
    /// Empty unless travel is along great circles.
    globe: Globe,
}

impl std::ops::Deref for Problem {
    type Target = ProblemParts;

    fn deref(&self) -> &ProblemParts {
        &self.parts
    }
}

impl Problem {
    pub fn new(parts: ProblemParts) -> Result<Self, InvalidProblem> {
        validate(&parts)?;
        let globe = match parts.travel {
            Travel::GreatCircle { speed } => {
                Globe::new(parts.locations.iter().filter_map(|location| location.position), speed)
            }
            _ => Globe::new([], 1.0),
        };
        Ok(Self { parts, globe })
    }

    pub fn into_parts(self) -> ProblemParts {
        self.parts
    }

    /// Travel time between two locations, after rounding.
    #[inline]
    pub fn time(&self, from: usize, to: usize) -> f64 {
        self.rounding.apply(match &self.travel {
            Travel::Euclidean => self.straight_line(from, to),
            Travel::Matrices { time, .. } => time.get(from, to),
            Travel::GreatCircle { .. } => self.globe.minutes(self.globe.kilometres(from, to)),
        })
    }

    /// Travel distance between two locations, after rounding.
    #[inline]
    pub fn distance(&self, from: usize, to: usize) -> f64 {
        match &self.travel {
            Travel::Matrices { distance: Some(distance), .. } => {
                self.rounding.apply(distance.get(from, to))
            }
            Travel::GreatCircle { .. } => self.rounding.apply(self.globe.kilometres(from, to)),
            _ => self.time(from, to),
        }
    }

    /// Where to draw a location: its point, or kilometres east and north of the first location.
    pub fn map_point(&self, location: usize) -> Option<[f64; 2]> {
        let Location { point, position, .. } = self.locations[location];
        point.or_else(|| Some(position?.offset_from(self.locations[0].position?)))
    }

    /// Whether the triangle inequality holds by construction. Rounding can break it.
    pub fn is_surely_metric(&self) -> bool {
        matches!(self.travel, Travel::Euclidean | Travel::GreatCircle { .. })
            && self.rounding == Rounding::Exact
    }

    pub fn fleet_size(&self) -> usize {
        self.vehicles.iter().map(|vehicle| vehicle.count).sum()
    }

    pub fn has_links(&self) -> bool {
        !self.together.is_empty() || !self.gaps.is_empty()
    }

    /// Sets of visits that start at one instant, and so are served or left out as a whole:
    /// the `together` groups, with overlapping ones joined.
    pub fn crews(&self) -> Vec<Vec<usize>> {
        let mut partners = vec![Vec::new(); self.visits.len()];
        for pair in self.together.iter().flat_map(|group| group.windows(2)) {
            partners[pair[0]].push(pair[1]);
            partners[pair[1]].push(pair[0]);
        }
        let mut seen = vec![false; self.visits.len()];
        let mut crews = Vec::new();
        for first in 0..self.visits.len() {
            if seen[first] || partners[first].is_empty() {
                continue;
            }
            seen[first] = true;
            let mut crew = vec![first];
            let mut next = 0;
            while let Some(&member) = crew.get(next) {
                next += 1;
                for &partner in &partners[member] {
                    if !std::mem::replace(&mut seen[partner], true) {
                        crew.push(partner);
                    }
                }
            }
            crews.push(crew);
        }
        crews
    }

    #[inline]
    fn straight_line(&self, from: usize, to: usize) -> f64 {
        let [from_x, from_y] = self.locations[from].point.unwrap_or_default();
        let [to_x, to_y] = self.locations[to].point.unwrap_or_default();
        let (dx, dy) = (from_x - to_x, from_y - to_y);
        (dx * dx + dy * dy).sqrt()
    }
}
