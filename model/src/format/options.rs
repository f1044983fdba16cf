//! What the user may change about a problem while reading it.

use super::{CodePage, ColumnChoice, ReadError};
use crate::{Gap, Matrix, Objective, Problem, ProblemParts, Rounding, Travel};

/// In km/h. It makes a problem valid until its travel by road replaces it.
pub(super) const STAND_IN_SPEED: f64 = 30.0;

/// Each option that is set overrides the file.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct ReadOptions {
    /// Keeps the first visits only, with the links among them.
    pub customers: Option<usize>,
    /// The size of the fleet, which must be of one kind.
    pub vehicles: Option<usize>,
    /// The capacity of every vehicle.
    pub capacity: Option<f64>,
    pub rounding: Option<Rounding>,
    pub objective: Option<Objective>,
    /// In kilometres an hour, between locations that have latitudes and longitudes.
    pub speed: Option<f64>,
    /// The code page of any file that is neither UTF-8 nor UTF-16.
    pub encoding: Option<CodePage>,
    /// For a visits spreadsheet: the bytes of the staff's.
    pub staff: Option<Vec<u8>>,
    /// For a visits spreadsheet: the bytes of one with the minutes between places.
    pub matrix: Option<Vec<u8>>,
    /// With `matrix`: the bytes of one with the distances.
    pub distances: Option<Vec<u8>>,
    /// For a visits spreadsheet: where carers start, as a place or as two coordinates.
    pub depot: Option<String>,
    /// For spreadsheets: what columns mean, where their titles do not say. Of two choices for one
    /// column, the later holds.
    pub columns: Vec<ColumnChoice>,
    /// For spreadsheets of several days: the date, or the day of the week, to plan.
    pub day: Option<String>,
    /// For workbooks: the `NAME` of the visits' sheet, or `staff=NAME`, `travel=NAME` or
    /// `distances=NAME`.
    pub sheets: Vec<String>,
    /// For a visits spreadsheet: the names of ways to travel, each with the bytes of its `matrix`.
    pub profiles: Vec<(String, Vec<u8>)>,
    /// The profiles whose travel the caller will replace by that of the roads, and which so need no
    /// speed or matrix. `None` is for the vehicles with no profile.
    pub by_road: Vec<Option<String>>,
    /// The travel of these profiles, or for `None` of the problem.
    pub travel: Vec<(Option<String>, Travel)>,
}

impl ReadOptions {
    /// Applies every option but `customers`, which needs a valid problem.
    pub(super) fn apply(&self, parts: &mut ProblemParts) -> Result<(), ReadError> {
        let kinds = parts.vehicles.len();
        if self.vehicles.is_some() && kinds > 1 {
            return Err(ReadError::new(format!(
                "--vehicles needs a fleet of one kind, and this one has {kinds}; \
                 set each \"count\" in the file instead"
            )));
        }
        if self.capacity.is_some() && parts.load_kinds() > 1 {
            return Err(ReadError::new(
                "--capacity needs one kind of load; set each \"capacity\" in the file instead",
            ));
        }
        for vehicle in &mut parts.vehicles {
            vehicle.count = self.vehicles.unwrap_or(vehicle.count);
            vehicle.capacity = self.capacity.unwrap_or(vehicle.capacity);
        }
        for (name, travel) in &self.travel {
            let place = travel_named(parts, name.as_deref());
            let unknown =
                || format!("there is no profile {:?}", name.as_deref().unwrap_or_default());
            *place.ok_or_else(|| ReadError::new(unknown()))? = travel.clone();
        }
        if let Some(speed) = self.speed {
            if matches!(parts.travel, Travel::Matrices { .. }) {
                return Err(ReadError::new("give a travel matrix or --speed, not both"));
            } else if self.by_road.contains(&None) {
                return Err(ReadError::new("give --osrm or --speed, not both"));
            } else if parts.locations.iter().all(|location| location.position.is_none()) {
                return Err(ReadError::new(
                    "--speed is for latitudes and longitudes, and this problem has none",
                ));
            }
            parts.travel = Travel::GreatCircle { speed };
        }
        self.await_roads(parts);
        parts.rounding = self.rounding.unwrap_or(parts.rounding);
        parts.objective = self.objective.unwrap_or(parts.objective);
        Ok(())
    }

    fn await_roads(&self, parts: &mut ProblemParts) {
        if self.by_road.is_empty() || parts.locations.iter().all(|it| it.position.is_none()) {
            return;
        }
        let is_unused = parts.vehicles.iter().all(|vehicle| vehicle.profile.is_some());
        for name in self.by_road.iter().chain(is_unused.then_some(&None)) {
            if let Some(travel @ Travel::Euclidean) = travel_named(parts, name.as_deref()) {
                *travel = Travel::GreatCircle { speed: STAND_IN_SPEED };
            }
        }
    }

    /// Refuses the options that only a visits spreadsheet can use.
    pub(super) fn check_without_sheets(&self) -> Result<(), ReadError> {
        let given = [
            ("--staff", self.staff.is_some()),
            ("--matrix", self.matrix.is_some()),
            ("--distances", self.distances.is_some()),
            ("--depot", self.depot.is_some()),
            ("--column", !self.columns.is_empty()),
            ("--day", self.day.is_some()),
            ("--sheet", !self.sheets.is_empty()),
            ("--profile", !self.profiles.is_empty()),
        ];
        given.iter().find(|(_, is_given)| *is_given).map_or(Ok(()), |(flag, _)| {
            Err(ReadError::new(format!(
                "{flag} goes with a spreadsheet of visits, which has column titles such as \
                 id, place and duration; this file is not one"
            )))
        })
    }

    pub(super) fn cut(&self, problem: Problem) -> Result<Problem, ReadError> {
        let count = problem.visits.len();
        let Some(kept) = self.customers.filter(|&kept| kept != count) else { return Ok(problem) };
        if kept > count {
            return Err(ReadError::new(format!(
                "--customers is {kept}, but the file has only {count}"
            )));
        }
        let mut parts = problem.into_parts();
        parts.visits.truncate(kept);
        for groups in [&mut parts.together, &mut parts.same_vehicle, &mut parts.different_vehicles]
        {
            groups.retain_mut(|group| {
                group.retain(|&visit| visit < kept);
                group.len() > 1
            });
        }
        parts.shipments.retain(|shipment| shipment.pickup < kept && shipment.delivery < kept);
        parts.gaps.retain(|gap: &Gap| gap.first < kept && gap.then < kept);
        drop_unused_locations(&mut parts);
        Ok(Problem::new(parts)?)
    }
}

fn travel_named<'a>(parts: &'a mut ProblemParts, profile: Option<&str>) -> Option<&'a mut Travel> {
    let Some(name) = profile else { return Some(&mut parts.travel) };
    parts.profiles.iter_mut().find(|it| it.name == name).map(|it| &mut it.travel)
}

fn drop_unused_locations(parts: &mut ProblemParts) {
    let bases =
        parts.vehicles.iter_mut().flat_map(|vehicle| [&mut vehicle.start, &mut vehicle.end]);
    let uses: Vec<_> =
        bases.chain(parts.visits.iter_mut().map(|visit| &mut visit.location)).collect();
    let mut kept: Vec<usize> = uses.iter().map(|location| **location).collect();
    kept.sort_unstable();
    kept.dedup();
    for location in uses {
        *location = kept.partition_point(|other| other < location);
    }
    parts.locations = kept.iter().map(|&location| parts.locations[location].clone()).collect();
    let profiles = parts.profiles.iter_mut().map(|profile| &mut profile.travel);
    for travel in profiles.chain([&mut parts.travel]) {
        let Travel::Matrices { time, distance } = travel else { continue };
        for matrix in std::iter::once(time).chain(distance) {
            *matrix = Matrix::from_fn(kept.len(), |from, to| matrix.get(kept[from], kept[to]));
        }
    }
}
