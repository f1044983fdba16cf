//! Travel between locations, and the rules that round it.

use std::sync::Arc;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Travel {
    /// Time and distance are the straight line between the locations' points.
    #[default]
    Euclidean,
    /// Without `distance`, distance is time.
    Matrices { time: Matrix, distance: Option<Matrix> },
    /// Distance is kilometres along the great circle between the locations' positions, and time is
    /// minutes at `speed` kilometres an hour.
    GreatCircle { speed: f64 },
}

impl Travel {
    /// Those that it has: time, then distance.
    pub fn matrices(&self) -> impl Iterator<Item = &Matrix> {
        let (time, distance) = match self {
            Self::Matrices { time, distance } => (Some(time), distance.as_ref()),
            Self::Euclidean | Self::GreatCircle { .. } => (None, None),
        };
        time.into_iter().chain(distance)
    }
}

/// How some vehicles travel, such as on foot.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Profile {
    pub name: String,
    pub travel: Travel,
}

impl Profile {
    pub fn new(name: impl Into<String>, travel: Travel) -> Self {
        Self { name: name.into(), travel }
    }
}

/// A square table, row by row. Its clones share its values.
#[derive(Clone, Debug, PartialEq)]
pub struct Matrix {
    size: usize,
    /// An `Arc<[f64]>` would be made by copying, and so need the room twice.
    values: Arc<Vec<f64>>,
}

impl Matrix {
    /// `None` unless there are `size` × `size` values.
    pub fn new(size: usize, values: Vec<f64>) -> Option<Self> {
        (size.checked_mul(size) == Some(values.len()))
            .then(|| Self { size, values: Arc::new(values) })
    }

    pub(crate) fn from_fn(size: usize, cell: impl Fn(usize, usize) -> f64) -> Self {
        let values = (0..size * size).map(|at| cell(at / size, at % size)).collect();
        Self { size, values: Arc::new(values) }
    }

    pub fn size(&self) -> usize {
        self.size
    }

    pub fn values(&self) -> &[f64] {
        &self.values
    }

    #[inline]
    pub fn get(&self, from: usize, to: usize) -> f64 {
        self.values[from * self.size + to]
    }
}

/// How each arc's time and distance is rounded.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Rounding {
    /// Double precision.
    #[default]
    Exact,
    /// Truncated to tenths.
    Dimacs,
    /// To the nearest whole number.
    Nearest,
    /// To the nearest thousandth.
    Thousandths,
}

impl Rounding {
    #[inline]
    pub fn apply(self, arc: f64) -> f64 {
        match self {
            Self::Exact => arc,
            // An arc of 0.3 may be computed as 0.29999999999999993, and must not become 0.2.
            Self::Dimacs => (arc * 10.0 + 1e-9).floor() / 10.0,
            Self::Nearest => arc.round(),
            Self::Thousandths => (arc * 1000.0).round() / 1000.0,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Exact => "exact",
            Self::Dimacs => "dimacs",
            Self::Nearest => "nearest",
            Self::Thousandths => "thousandths",
        }
    }
}

impl std::str::FromStr for Rounding {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        [Self::Exact, Self::Dimacs, Self::Nearest, Self::Thousandths]
            .into_iter()
            .find(|rounding| rounding.name() == text)
            .ok_or_else(|| {
                format!("unknown rounding {text:?}; use exact, dimacs, nearest or thousandths")
            })
    }
}
