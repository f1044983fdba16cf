//! The places that the sheets name. Any one row may give a place's coordinates.

use std::collections::HashMap;

use super::names::key;
use crate::format::error::excerpt;
use crate::format::spelling::{nearest, suggestion};
use crate::format::table::Row;
use crate::format::{Findings, ReadError, Source};
use crate::validate::{latitude_fault, longitude_fault, number_fault};
use crate::{Globe, Location, Matrix, Position};

/// The columns of a place's name, latitude, longitude, x and y.
pub(super) type PlaceColumns = [&'static str; 5];

#[derive(Clone, Copy, PartialEq)]
enum Spot {
    Earth(Position),
    Plane([f64; 2]),
}

struct Place {
    name: String,
    spot: Option<Spot>,
    /// Where it got its coordinates, or else was first named. `--depot` has no line.
    source: Source,
    line: Option<usize>,
}

#[derive(Default)]
pub(super) struct Places {
    list: Vec<Place>,
    indices: HashMap<String, usize>,
    /// Whether some coordinates could not be read, so that a place without any proves nothing.
    is_damaged: bool,
}

impl Places {
    pub(super) fn len(&self) -> usize {
        self.list.len()
    }

    /// For a message.
    pub(super) fn quoted(&self, place: usize) -> String {
        excerpt(self.name(place))
    }

    pub(super) fn name(&self, place: usize) -> &str {
        &self.list[place].name
    }

    pub(super) fn find(&self, name: &str) -> Option<usize> {
        self.indices.get(&key(name)).copied()
    }

    /// The place in a row's `columns`, if they say anything. Bare coordinates are named `unnamed`.
    pub(super) fn read(
        &mut self,
        row: &Row<'_>,
        columns: PlaceColumns,
        unnamed: &str,
        source: Source,
    ) -> Result<Option<usize>, ReadError> {
        let (name, spot) = (row.text(columns[0])?, spot(row, columns));
        self.is_damaged |= spot.is_err();
        let spot = spot?;
        let Some(name) = name.or(spot.map(|_| unnamed)) else { return Ok(None) };
        let spot = spot.or_else(|| self.written_spot(name));
        let place = Place { name: name.into(), spot, source, line: Some(row.line()) };
        self.add(place).map(Some).map_err(|cause| row.error(columns[0], cause))
    }

    /// The place that `--depot` gives.
    pub(super) fn depot(&mut self, text: &str) -> Result<usize, ReadError> {
        let spot = self.written_spot(text).filter(|_| self.find(text).is_none());
        let is_unnamed = spot.is_some() && self.find("depot").is_none();
        let name = if is_unnamed { "depot" } else { text.trim() };
        let place = Place { name: name.into(), spot, source: Source::Main, line: None };
        self.add(place).map_err(ReadError::new)
    }

    /// Reads `51.75, -1.26`, as maps give it; it is x and y if the other places have those.
    fn written_spot(&self, text: &str) -> Option<Spot> {
        let (first, second) = text.split_once(',')?;
        let (first, second) = (first.trim().parse().ok()?, second.trim().parse().ok()?);
        if matches!(self.list.first(), Some(Place { spot: Some(Spot::Plane(_)), .. })) {
            return Some(Spot::Plane([first, second]));
        }
        let fault = latitude_fault(first).or(longitude_fault(second));
        fault.is_none().then(|| Spot::Earth(Position::new(first, second)))
    }

    fn add(&mut self, place: Place) -> Result<usize, String> {
        let index = *self.indices.entry(key(&place.name)).or_insert(self.list.len());
        let Some(known) = self.list.get_mut(index) else {
            self.list.push(place);
            return Ok(index);
        };
        match (known.spot, place.spot) {
            (None, Some(_)) => *known = Place { name: std::mem::take(&mut known.name), ..place },
            (Some(old), Some(new)) if old != new => {
                let sheet = if known.source == place.source { "" } else { " of the visits" };
                let line = known.line.map(|line| format!(" on line {line}{sheet}"));
                let (name, line) = (excerpt(&place.name), line.unwrap_or_default());
                return Err(format!("{name} has other coordinates{line}"));
            }
            _ => {}
        }
        Ok(index)
    }

    /// Without a matrix, every place needs coordinates of the same kind.
    pub(super) fn check_coordinates(&self, has_speed: bool, findings: &mut Findings) {
        let is_earth = |spot: Spot| matches!(spot, Spot::Earth(_));
        let Some(on_earth) = self.list.iter().find_map(|place| place.spot).map(is_earth) else {
            if !self.is_damaged && !self.list.is_empty() {
                findings.add(ReadError::new(
                    "nothing says how far apart the places are; add the columns \"latitude\" and \
                     \"longitude\", or give the travel times with --matrix",
                ));
            }
            return;
        };
        if on_earth && !has_speed {
            findings.add(ReadError::new(
                "latitudes and longitudes need a speed; give it in km/h with --speed, \
                 or give the travel times with --matrix or --osrm",
            ));
        }
        let needed = if on_earth { "latitude and longitude" } else { "x and y" };
        let is_wrong =
            |place: &&Place| place.spot.map_or(!self.is_damaged, |spot| is_earth(spot) != on_earth);
        for place in self.list.iter().filter(is_wrong).take(200) {
            let located = self.list.iter().filter(|place| place.spot.is_some()).take(5_000);
            let meant = nearest(&place.name, located.map(|place| place.name.as_str()));
            let meant = suggestion(meant.filter(|_| place.spot.is_none()));
            let cause = format!("the place {} has no {needed}{meant}", excerpt(&place.name));
            let error = match place.line {
                Some(line) => ReadError::at(line, cause),
                None => ReadError::new(format!("--depot: {cause}")),
            };
            findings.within(place.source, |_| Err::<(), _>(error));
        }
    }

    /// The great circles between them, if all are on the Earth.
    pub(super) fn kilometres(&self) -> Option<Matrix> {
        let position = |place: &Place| match place.spot {
            Some(Spot::Earth(position)) => Some(position),
            _ => None,
        };
        let globe = Globe::new(self.list.iter().map(position).collect::<Option<Vec<_>>>()?, 1.0);
        Some(Matrix::from_fn(self.len(), |from, to| globe.kilometres(from, to)))
    }

    /// Whether any has a latitude and a longitude.
    pub(super) fn are_on_earth(&self) -> bool {
        self.list.iter().any(|place| matches!(place.spot, Some(Spot::Earth(_))))
    }

    /// Beside a matrix coordinates serve only for drawing, so an incomplete set is dropped.
    pub(super) fn into_locations(self) -> Vec<Location> {
        let kind = |place: &Place| place.spot.as_ref().map(std::mem::discriminant);
        let is_uniform = self.list.windows(2).all(|pair| kind(&pair[0]) == kind(&pair[1]));
        let location = |place: Place| match place.spot.filter(|_| is_uniform) {
            Some(Spot::Earth(position)) => Location::at(place.name, position),
            Some(Spot::Plane(point)) => Location::new(place.name, Some(point)),
            None => Location::new(place.name, None),
        };
        self.list.into_iter().map(location).collect()
    }
}

fn spot(row: &Row<'_>, [_, north, east, x, y]: PlaceColumns) -> Result<Option<Spot>, ReadError> {
    let pair = |columns: [&str; 2], cells: [Result<Option<f64>, ReadError>; 2]| match cells {
        [Ok(Some(first)), Ok(Some(second))] => Ok(Some([first, second])),
        [Ok(None), Ok(None)] => Ok(None),
        [Ok(first), Ok(_)] => {
            let (given, lacking) = (usize::from(first.is_none()), usize::from(first.is_some()));
            Err(row
                .error(columns[given], format!("there is no {} to go with it", columns[lacking])))
        }
        cells => {
            let faults = cells.into_iter().filter_map(Result::err).flat_map(|error| error.faults);
            Err(ReadError { faults: faults.collect() })
        }
    };
    let degrees = [row.degrees(north, latitude_fault), row.degrees(east, longitude_fault)];
    if let Some([latitude, longitude]) = pair([north, east], degrees)? {
        return Ok(Some(Spot::Earth(Position::new(latitude, longitude))));
    }
    Ok(pair([x, y], [row.number(x, number_fault), row.number(y, number_fault)])?.map(Spot::Plane))
}
