//! Programs with whole and real variables, built row by row.

mod mps;
mod solve;

use std::fmt;
use std::ops::RangeInclusive;

pub use solve::{Progress, Search, Searched, optimum_of_file};

/// What a column is called in a file: a word and up to three numbers.
#[derive(Clone, Copy, Debug)]
pub struct Name {
    word: &'static str,
    numbers: [Option<u32>; 3],
}

impl Name {
    pub fn new(word: &'static str, numbers: &[usize]) -> Self {
        Self { word, numbers: [0, 1, 2].map(|at| numbers.get(at).map(|&number| number as u32)) }
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.word)?;
        self.numbers.iter().flatten().try_for_each(|number| write!(f, "_{number}"))
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Variable {
    name: Name,
    pub(crate) cost: f64,
    pub(crate) range: RangeInclusive<f64>,
    pub(crate) is_whole: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Row {
    pub(crate) range: RangeInclusive<f64>,
    /// Where its entries begin.
    pub(crate) first: usize,
}

/// A minimisation over columns with finite ranges.
#[derive(Clone, Debug, Default)]
pub struct MixedProgram {
    pub(crate) columns: Vec<Variable>,
    pub(crate) rows: Vec<Row>,
    /// Columns and their coefficients, row after row.
    pub(crate) entries: Vec<(usize, f64)>,
}

impl MixedProgram {
    /// Adds a column that takes whole numbers, and returns its index.
    pub fn add_whole(&mut self, name: Name, cost: f64, range: RangeInclusive<f64>) -> usize {
        self.columns.push(Variable { name, cost, range, is_whole: true });
        self.columns.len() - 1
    }

    /// Adds a column that takes real numbers, and returns its index.
    pub fn add_real(&mut self, name: Name, cost: f64, range: RangeInclusive<f64>) -> usize {
        self.columns.push(Variable { name, cost, range, is_whole: false });
        self.columns.len() - 1
    }

    /// `entries` may name a column only once.
    pub fn add_row(
        &mut self,
        range: RangeInclusive<f64>,
        entries: impl IntoIterator<Item = (usize, f64)>,
    ) {
        self.rows.push(Row { range, first: self.entries.len() });
        self.entries.extend(entries.into_iter().filter(|(_, value)| *value != 0.0));
    }

    pub fn column_count(&self) -> usize {
        self.columns.len()
    }

    pub fn row_count(&self) -> usize {
        self.rows.len()
    }

    pub fn entry_count(&self) -> usize {
        self.entries.len()
    }
}
