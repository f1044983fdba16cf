//! Coordinates as OSRM keeps them.

use std::fmt;

use syncroute_model::Position;

const PER_DEGREE: f64 = 1e6;

/// A longitude and a latitude, in millionths of a degree.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Point([i32; 2]);

impl Point {
    pub(crate) const LEAST: Self = Self([i32::MIN; 2]);

    pub(crate) fn new(position: Position) -> Self {
        Self([position.longitude, position.latitude].map(|it| (it * PER_DEGREE).round() as i32))
    }

    /// Only for telling near from far.
    pub(crate) fn remoteness(self, other: Self) -> u32 {
        self.0[0].abs_diff(other.0[0]) + self.0[1].abs_diff(other.0[1])
    }
}

impl fmt::Display for Point {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [east, north] = self.0.map(|it| f64::from(it) / PER_DEGREE);
        write!(f, "{east:.6},{north:.6}")
    }
}

/// A list as it stands in a URL.
pub(crate) fn listed(items: impl IntoIterator<Item = impl ToString>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(";")
}
