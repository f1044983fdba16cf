//! The time and the distance between two locations.

use super::{Location, Problem};
use crate::{Rounding, Travel};

impl Problem {
    /// Travel time between two locations, after rounding, for a vehicle with no profile.
    #[inline]
    pub fn time(&self, from: usize, to: usize) -> f64 {
        self.time_by(None, from, to)
    }

    /// Travel distance between two locations, after rounding, for a vehicle with no profile.
    #[inline]
    pub fn distance(&self, from: usize, to: usize) -> f64 {
        self.distance_by(None, from, to)
    }

    #[inline]
    pub fn time_by(&self, profile: Option<usize>, from: usize, to: usize) -> f64 {
        self.rounding.apply(match self.travel_by(profile) {
            Travel::Euclidean => self.straight_line(from, to),
            Travel::Matrices { time, .. } => time.get(from, to),
            Travel::GreatCircle { speed } => self.globe.kilometres(from, to) * (60.0 / speed),
        })
    }

    #[inline]
    pub fn distance_by(&self, profile: Option<usize>, from: usize, to: usize) -> f64 {
        self.rounding.apply(match self.travel_by(profile) {
            Travel::Euclidean => self.straight_line(from, to),
            Travel::Matrices { time, distance } => distance.as_ref().unwrap_or(time).get(from, to),
            Travel::GreatCircle { .. } => self.globe.kilometres(from, to),
        })
    }

    #[inline]
    pub fn travel_by(&self, profile: Option<usize>) -> &Travel {
        profile.map_or(&self.travel, |profile| &self.profiles[profile].travel)
    }

    /// Where to draw a location: its point, or kilometres east and north of the first location.
    pub fn map_point(&self, location: usize) -> Option<[f64; 2]> {
        let Location { point, position, .. } = self.locations[location];
        point.or_else(|| Some(position?.offset_from(self.locations[0].position?)))
    }

    /// Whether the triangle inequality holds by construction, in each profile by itself. Rounding
    /// can break it.
    pub fn is_surely_metric(&self) -> bool {
        self.rounding == Rounding::Exact
            && self.travels().all(|it| matches!(it, Travel::Euclidean | Travel::GreatCircle { .. }))
    }

    #[inline]
    fn straight_line(&self, from: usize, to: usize) -> f64 {
        let [from_x, from_y] = self.locations[from].point.unwrap_or_default();
        let [to_x, to_y] = self.locations[to].point.unwrap_or_default();
        let (dx, dy) = (from_x - to_x, from_y - to_y);
        (dx * dx + dy * dy).sqrt()
    }
}
