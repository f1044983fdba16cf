//! A problem's locations on a server's map: their travel, and those that its roads do not reach.

use std::collections::BTreeSet;

use syncroute_model::{Matrix, Problem, Travel, limits, plain};

use crate::Error;
use crate::point::Point;
use crate::table::{Table, Trip};

/// Farther than this from its road, a place gets a warning.
const NEAR_METRES: f64 = 250.0;
const MOST_NAMED: usize = 20;

pub(crate) struct Places<'a> {
    problem: &'a Problem,
    /// Sorted and each once, so that the order of a file's rows does not matter to the cache.
    pub(crate) points: Vec<Point>,
    /// By location, an index into `points`.
    indices: Vec<usize>,
}

impl<'a> Places<'a> {
    pub(crate) fn new(problem: &'a Problem) -> Result<Self, Error> {
        let all: Option<Vec<_>> =
            problem.locations.iter().map(|location| location.position.map(Point::new)).collect();
        let all = all.ok_or_else(|| {
            Error::Input("road travel needs latitudes and longitudes, and there are none".into())
        })?;
        if let Some(cause) = limits::MATRIX_LOCATIONS.fault(all.len()) {
            return Err(Error::Input(format!("road travel is a matrix: {cause}")));
        }
        let points = Vec::from_iter(BTreeSet::from_iter(all.iter().copied()));
        let indices = all.iter().map(|point| points.partition_point(|it| it < point)).collect();
        Ok(Self { problem, points, indices })
    }

    pub(crate) fn point(&self, location: usize) -> Point {
        self.points[self.indices[location]]
    }

    /// Two points that are far apart.
    pub(crate) fn anchors(&self) -> [Point; 2] {
        let first = self.points[0];
        let farthest = self.points.iter().max_by_key(|point| point.remoteness(first));
        [first, *farthest.unwrap_or(&first)]
    }

    pub(crate) fn name_at(&self, point: Point) -> String {
        self.name((0..self.indices.len()).find(|&it| self.point(it) == point).unwrap_or(0))
    }

    /// The locations that some vehicle of `profile` may go to.
    pub(crate) fn used_by(&self, profile: Option<usize>) -> Vec<usize> {
        let problem = self.problem;
        let fleet = problem.vehicles.iter().enumerate();
        let fleet: Vec<_> = fleet.filter(|(_, it)| it.profile == profile && it.count > 0).collect();
        let mut used = BTreeSet::new();
        for (_, vehicle) in &fleet {
            used.extend((!vehicle.open_start).then_some(vehicle.start));
            used.extend((!vehicle.open_end).then_some(vehicle.end));
        }
        let visits = (0..problem.visits.len())
            .filter(|&visit| fleet.iter().any(|&(vehicle, _)| problem.may_serve(vehicle, visit)));
        used.extend(visits.map(|visit| problem.visits[visit].location));
        Vec::from_iter(used)
    }

    /// The warnings about `used`, or the faults if one is beyond `radius` or cut off from the rest.
    pub(crate) fn review(
        &self,
        table: &Table,
        used: &[usize],
        radius: f64,
    ) -> Result<Vec<String>, Vec<String>> {
        let metres = |place: usize| table.metres_from_road(self.indices[place]);
        let beyond = |most: f64, advice: &str| {
            let far = used.iter().filter(|&&place| metres(place) > most);
            few(far.map(|&place| {
                let (name, metres) = (self.name(place), metres(place));
                format!("{name} is {metres:.0} m from the nearest connected road; {advice}")
            }))
        };
        let mut faults =
            beyond(radius, "check its coordinates and the map, or raise --osrm-radius");
        if faults.is_empty() {
            faults = self.cut_off(table, used);
        }
        if faults.is_empty() {
            Ok(beyond(NEAR_METRES, "that way is not counted"))
        } else {
            Err(faults)
        }
    }

    /// A trip that has no road is made by no vehicle, as the review has shown. It counts as the
    /// longest that has one, since a matrix has no gaps.
    pub(crate) fn travel(&self, table: &Table) -> Option<Travel> {
        let indices = &self.indices;
        let matrix = |figure: fn(Trip) -> f64| {
            let mut values = Vec::new();
            values.try_reserve_exact(indices.len() * indices.len()).ok()?;
            for &from in indices {
                values.extend(indices.iter().map(|&to| table.trip(from, to).map_or(-1.0, figure)));
            }
            let longest = values.iter().copied().fold(0.0, f64::max);
            values.iter_mut().filter(|value| **value < 0.0).for_each(|value| *value = longest);
            Matrix::new(indices.len(), values)
        };
        let (time, distance) = (matrix(|it| it.minutes)?, matrix(|it| it.kilometres)?);
        Some(Travel::Matrices { time, distance: Some(distance) })
    }

    /// Blames the few places and not the many, by measuring from the best connected.
    fn cut_off(&self, table: &Table, used: &[usize]) -> Vec<String> {
        let leads =
            |from: usize, to: usize| table.trip(self.indices[from], self.indices[to]).is_some();
        let joined =
            |place: usize| used.iter().filter(|&&it| leads(place, it) && leads(it, place)).count();
        let Some(&hub) = used.iter().rev().max_by_key(|&&place| joined(place)) else {
            return Vec::new();
        };
        let centre = self.name(hub);
        let faults = few(used.iter().filter_map(|&place| {
            let way = match (leads(hub, place), leads(place, hub)) {
                (true, true) => return None,
                (false, false) => "no road joins it to",
                (false, true) => "no road leads to it from",
                (true, false) => "no road leads back from it to",
            };
            Some(format!("{} is unreachable: {way} {centre}", self.name(place)))
        }));
        if !faults.is_empty() {
            return faults;
        }
        // A vehicle may turn round at a stop, so two places can each be joined to a third alone.
        let trips = used.iter().flat_map(|&from| used.iter().map(move |&to| (from, to)));
        few(trips
            .filter(|&(from, to)| !leads(from, to))
            .map(|(from, to)| format!("{} is unreachable from {}", self.name(to), self.name(from))))
    }

    fn name(&self, location: usize) -> String {
        plain(&format!("{:?}", self.problem.locations[location].id))
    }
}

fn few(mut lines: impl Iterator<Item = String>) -> Vec<String> {
    let mut first: Vec<_> = lines.by_ref().take(MOST_NAMED).collect();
    first.extend(
        Some(lines.count()).filter(|&more| more > 0).map(|more| format!("and {more} more")),
    );
    first
}
