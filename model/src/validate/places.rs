//! Locations, and the travel between them.

use super::{Audit, MAX_FAULTS, MAX_MAGNITUDE};
use super::{amount_fault, latitude_fault, longitude_fault, number_fault, speed_fault};
use crate::{Matrix, Profile, Travel};

impl Audit<'_> {
    pub(super) fn locations(&mut self) {
        let parts = self.parts;
        self.ids("locations", parts.locations.iter().map(|location| &location.id));
        let is_geographic = matches!(parts.travel, Travel::GreatCircle { .. })
            || parts.locations.iter().any(|location| location.position.is_some());
        for (index, location) in parts.locations.iter().enumerate() {
            let id = &location.id;
            if let Some([x, y]) = location.point {
                self.field("locations", index, id, "x", number_fault(x));
                self.field("locations", index, id, "y", number_fault(y));
            }
            if let Some(position) = location.position {
                self.field("locations", index, id, "lat", latitude_fault(position.latitude));
                self.field("locations", index, id, "lon", longitude_fault(position.longitude));
            }
            let cause = match (location.point, location.position) {
                (Some(_), Some(_)) => Some("needs x and y or lat and lon, not both"),
                (_, None) if is_geographic => {
                    Some("needs lat and lon, as the problem has a speed or others have them")
                }
                (None, None) if parts.travel == Travel::Euclidean => {
                    Some("needs x and y, or lat and lon, as there is no travel matrix")
                }
                _ => None,
            };
            let cause = cause.map(|cause| format!("{id:?} {cause}"));
            self.note(format_args!("locations[{index}]"), cause);
        }
    }

    pub(super) fn travel(&mut self) {
        let parts = self.parts;
        let has_positions = parts.locations.iter().any(|location| location.position.is_some());
        self.one_travel("travel", &parts.travel);
        let cause = "latitudes and longitudes need a speed in km/h or a matrix; \
                     give it here, or with --speed";
        let is_wrong = has_positions && parts.travel == Travel::Euclidean;
        self.note(format_args!("travel.speed"), is_wrong.then(|| cause.into()));
        self.names("profiles", parts.profiles.iter().map(|profile| &profile.name));
        for Profile { name, travel } in &parts.profiles {
            let path = format!("profiles.{name}");
            self.one_travel(&path, travel);
            let cause = match travel {
                Travel::GreatCircle { .. } if !has_positions => {
                    Some("a speed needs locations with lat and lon; give a matrix of times instead")
                }
                Travel::Euclidean if parts.locations.iter().any(|it| it.point.is_none()) => {
                    Some("it needs a speed or a matrix of times, as locations have no x and y")
                }
                _ => None,
            };
            self.note(format_args!("{path}"), cause.map(Into::into));
        }
    }

    fn one_travel(&mut self, path: &str, travel: &Travel) {
        match travel {
            Travel::Matrices { time, distance } => {
                self.matrix(&format!("{path}.time"), time);
                distance.iter().for_each(|it| self.matrix(&format!("{path}.distance"), it));
            }
            Travel::GreatCircle { speed } => {
                self.note(format_args!("{path}.speed"), speed_fault(*speed));
            }
            Travel::Euclidean => {}
        }
    }

    fn matrix(&mut self, path: &str, matrix: &Matrix) {
        let (size, wanted) = (matrix.size(), self.parts.locations.len());
        if size != wanted {
            let cause = format!("it has {size} rows for {wanted} locations");
            return self.note(format_args!("{path}"), Some(cause));
        }
        let wrong = (matrix.values().iter().enumerate())
            .filter(|(_, value)| !(0.0..=MAX_MAGNITUDE).contains(*value));
        for (cell, &value) in wrong.take(MAX_FAULTS) {
            let (from, to) = (cell / size, cell % size);
            self.note(format_args!("{path}[{from}][{to}]"), amount_fault(value));
        }
    }
}
