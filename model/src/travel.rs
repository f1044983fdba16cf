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
}

impl Rounding {
    #[inline]
    pub fn apply(self, arc: f64) -> f64 {
        match self {
            Self::Exact => arc,
            // An arc of 0.3 may be computed as 0.29999999999999993, and must not become 0.2.
            Self::Dimacs => (arc * 10.0 + 1e-9).floor() / 10.0,
            Self::Nearest => arc.round(),
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Exact => "exact",
            Self::Dimacs => "dimacs",
            Self::Nearest => "nearest",
        }
    }
}

impl std::str::FromStr for Rounding {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        [Self::Exact, Self::Dimacs, Self::Nearest]
            .into_iter()
            .find(|rounding| rounding.name() == text)
            .ok_or_else(|| format!("unknown rounding {text:?}; use exact, dimacs or nearest"))
    }
}
