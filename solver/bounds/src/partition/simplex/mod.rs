//! The simplex method for small programs whose entries are counts, with a dense inverse.
//!
//! The tree solves a hundred rows many thousands of times, a few pivots at a time, and copies the
//! whole state for every branch that it tries. No proof depends on the answers being accurate.

mod dual;
mod inverse;
mod primal;
#[cfg(test)]
mod tests;

use std::ops::RangeInclusive;

use syncroute_model::mix_seed;

use crate::budget::Budget;

/// How far a variable may be outside its range.
const VALUE_TOLERANCE: f64 = 1e-7;
/// How far a reduced cost may have the wrong sign, as a share of the largest dual value.
const COST_TOLERANCE: f64 = 1e-11;
const SMALLEST_PIVOT: f64 = 1e-7;
const PIVOTS_PER_INVERSION: usize = 600;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    Basis,
    Zero,
    Upper,
}

#[derive(Clone, Copy)]
struct Variable {
    cost: f64,
    upper: f64,
    place: Place,
    /// Its stretch of `entries`.
    span: [u32; 2],
}

impl Variable {
    /// The sign of the moves that it can make from outside the basis; 0 if there are none.
    #[inline]
    fn freedom(&self) -> f64 {
        match self.place {
            Place::Zero if self.upper > 0.0 => 1.0,
            Place::Upper => -1.0,
            _ => 0.0,
        }
    }

    fn resting_value(&self) -> f64 {
        if self.place == Place::Upper { self.upper } else { 0.0 }
    }
}

/// A minimisation over variables that are at least 0. Each row has a slack, which fills it to its top.
#[derive(Clone)]
pub(super) struct Simplex {
    variables: Vec<Variable>,
    /// Each variable's rows, a row as often as its coefficient says.
    entries: Vec<u16>,
    /// The same entries, as each row's variables.
    rows: Vec<Vec<u32>>,
    tops: Vec<f64>,
    /// By row.
    pub(super) slacks: Vec<usize>,
    pub(super) duals: Vec<f64>,
    /// By variable.
    pub(super) reduced_costs: Vec<f64>,
    /// The basic variables, their values, and the rows of their inverse, in the same order.
    basis: Vec<usize>,
    values: Vec<f64>,
    inverse: Vec<f64>,
    pivots: usize,
    /// The size of a small cost, and that of the largest dual value.
    unit: f64,
    magnitude: f64,
}

impl Simplex {
    pub(super) fn new(rows: impl IntoIterator<Item = RangeInclusive<f64>>, unit: f64) -> Self {
        let mut simplex = Self {
            variables: Vec::new(),
            entries: Vec::new(),
            rows: Vec::new(),
            tops: Vec::new(),
            slacks: Vec::new(),
            duals: Vec::new(),
            reduced_costs: Vec::new(),
            basis: Vec::new(),
            values: Vec::new(),
            inverse: Vec::new(),
            pivots: 0,
            unit,
            magnitude: unit,
        };
        rows.into_iter().for_each(|range| simplex.add_slack(range));
        simplex.start_from(&[]);
        simplex
    }

    /// Returns the new variable, which has no upper limit.
    pub(super) fn add_column(&mut self, cost: f64, rows: impl IntoIterator<Item = usize>) -> usize {
        let start = self.entries.len() as u32;
        for row in rows {
            self.entries.push(row as u16);
            self.rows[row].push(self.variables.len() as u32);
        }
        let span = [start, self.entries.len() as u32];
        self.variables.push(Variable { cost, upper: f64::INFINITY, place: Place::Zero, span });
        let variable = self.variables.len() - 1;
        self.reduced_costs.push(self.priced(variable, &self.duals));
        variable
    }

    /// `counts` holds a coefficient for each variable. The range must have a finite end.
    pub(super) fn add_row(&mut self, range: RangeInclusive<f64>, counts: &[usize]) {
        let row = self.tops.len() as u16;
        let mut entries = Vec::with_capacity(self.entries.len() + counts.len());
        for (variable, &count) in self.variables.iter_mut().zip(counts) {
            let start = entries.len() as u32;
            entries.extend(&self.entries[variable.span[0] as usize..variable.span[1] as usize]);
            entries.extend(std::iter::repeat_n(row, count));
            variable.span = [start, entries.len() as u32];
        }
        self.entries = entries;
        self.border_inverse(counts);
        self.add_slack(range);
        let repeats = |(variable, &count): (u32, &usize)| std::iter::repeat_n(variable, count);
        self.rows[usize::from(row)].extend((0..).zip(counts).flat_map(repeats));
    }

    fn add_slack(&mut self, range: RangeInclusive<f64>) {
        self.duals.push(0.0);
        self.rows.push(Vec::new());
        let slack = self.add_column(0.0, [self.tops.len()]);
        self.variables[slack].upper = range.end() - range.start();
        self.variables[slack].place = Place::Basis;
        self.tops.push(*range.end());
        self.slacks.push(slack);
        self.basis.push(slack);
        self.values.push(0.0);
    }

    pub(super) fn len(&self) -> usize {
        self.variables.len()
    }

    /// Holds a column at 0.
    pub(super) fn ban(&mut self, variable: usize) {
        self.variables[variable].upper = 0.0;
    }

    pub(super) fn is_banned(&self, variable: usize) -> bool {
        self.variables[variable].upper == 0.0
    }

    pub(super) fn is_basic(&self, variable: usize) -> bool {
        self.variables[variable].place == Place::Basis
    }

    pub(super) fn set_cost(&mut self, variable: usize, cost: f64) {
        self.variables[variable].cost = cost;
    }

    /// The basic variables and their values.
    pub(super) fn solution(&self) -> impl Iterator<Item = (usize, f64)> + '_ {
        self.basis.iter().copied().zip(self.values.iter().copied())
    }

    pub(super) fn objective(&self) -> f64 {
        self.solution().map(|(variable, value)| self.variables[variable].cost * value).sum()
    }

    /// Reduced costs within this of 0 count as 0.
    pub(super) fn tolerance(&self) -> f64 {
        COST_TOLERANCE * self.magnitude
    }

    /// Returns whether it reached the optimum; `None` when the budget runs out.
    pub(super) fn solve(&mut self, budget: &mut Budget) -> Option<bool> {
        let most_pivots = 200 + 10 * self.tops.len();
        for attempt in 1..=12 {
            if attempt == 6 {
                self.start_from(&[]);
            } else if self.pivots > PIVOTS_PER_INVERSION || attempt > 3 {
                self.start_from(&self.basis.clone());
            }
            self.refresh();
            if self.leaving().is_some() {
                self.dual_pivots(most_pivots, f64::INFINITY, budget)?;
                self.refresh();
            }
            if self.leaving().is_none() {
                if self.primal_pivots(most_pivots, budget)? == 0 {
                    self.refresh_values();
                    return Some(true);
                }
                self.refresh();
                if self.leaving().is_none() && self.entering(&vec![1.0; self.len()]).is_none() {
                    return Some(true);
                }
            }
        }
        Some(false)
    }

    /// About where the optimum has gone since the last solve, after bans and new rows alone.
    pub(super) fn estimate(
        &mut self,
        most_pivots: usize,
        enough: f64,
        budget: &mut Budget,
    ) -> Option<f64> {
        self.dual_pivots(most_pivots, enough, budget)?;
        Some(self.objective())
    }

    #[inline]
    fn rows_of(&self, variable: &Variable) -> impl Iterator<Item = usize> + '_ {
        let [start, end] = variable.span;
        self.entries[start as usize..end as usize].iter().map(|&row| usize::from(row))
    }

    /// A number from 1 to 2 that looks random, to part ties.
    fn jitter(&self, index: usize) -> f64 {
        1.0 + f64::from(mix_seed(self.pivots as u64, index as u64) as u16) / 65_536.0
    }

    fn pivot_work(&self) -> usize {
        self.entries.len() / 2 + self.inverse.len() / 8
    }
}
