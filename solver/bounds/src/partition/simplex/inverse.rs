//! The inverse of the basis, and what follows from it.

use super::{Place, Simplex};

/// Entries smaller than this are rounding error.
const NOISE: f64 = 1e-12;
/// A column that offers no larger pivot than this depends on the others.
const SMALLEST_FIRST_PIVOT: f64 = 1e-5;

impl Simplex {
    /// Makes a basis of as many of the `wanted` variables as are independent, and slacks.
    pub(in crate::partition) fn start_from(&mut self, wanted: &[usize]) {
        let size = self.tops.len();
        for &variable in &self.basis {
            self.variables[variable].place = Place::Zero;
        }
        self.basis.clone_from(&self.slacks);
        self.inverse = vec![0.0; size * size];
        for (row, &slack) in self.slacks.iter().enumerate() {
            self.variables[slack].place = Place::Basis;
            self.inverse[row * size + row] = 1.0;
        }
        let mut free: Vec<_> =
            (0..size).filter(|&row| !wanted.contains(&self.slacks[row])).collect();
        for &variable in wanted {
            if self.is_basic(variable) {
                continue;
            }
            let column = self.transformed_column(variable);
            let pivot = |at: &usize| column[free[*at]].abs();
            let best = (0..free.len()).max_by(|a, b| pivot(a).total_cmp(&pivot(b)));
            if let Some(at) = best.filter(|at| pivot(at) > SMALLEST_FIRST_PIVOT) {
                self.exchange(free.swap_remove(at), variable, &column, Place::Zero);
            }
        }
        self.pivots = 0;
    }

    /// Grows the inverse by a row with these coefficients, whose slack is basic.
    pub(super) fn border_inverse(&mut self, counts: &[usize]) {
        let size = self.tops.len();
        let mut inverse = Vec::with_capacity((size + 1) * (size + 1));
        let mut last = vec![0.0; size];
        for (position, &variable) in self.basis.iter().enumerate() {
            inverse.extend(self.inverse_row(position));
            inverse.push(0.0);
            subtract(&mut last, counts[variable] as f64, self.inverse_row(position));
        }
        inverse.extend(last);
        inverse.push(1.0);
        self.inverse = inverse;
    }

    pub(super) fn inverse_row(&self, position: usize) -> &[f64] {
        let size = self.tops.len();
        &self.inverse[position * size..][..size]
    }

    /// How much each basic variable falls as `variable` rises.
    pub(super) fn transformed_column(&self, variable: usize) -> Vec<f64> {
        let variable = &self.variables[variable];
        let rows = self.inverse.chunks_exact(self.tops.len());
        rows.map(|row| self.rows_of(variable).map(|at| row[at]).sum()).collect()
    }

    /// How much the basic variable at `position` falls as each free variable rises, if at all.
    pub(super) fn transformed_row(&self, position: usize, rates: &mut Vec<(usize, f64)>) {
        let mut sums = vec![0.0; self.len()];
        for (row, &entry) in self.rows.iter().zip(self.inverse_row(position)) {
            if entry.abs() > NOISE {
                row.iter().for_each(|&variable| sums[variable as usize] += entry);
            }
        }
        // Without a branch, which would often be guessed wrong.
        rates.resize(self.len(), (0, 0.0));
        let mut kept = 0;
        for (index, (variable, rate)) in self.variables.iter().zip(sums).enumerate() {
            rates[kept] = (index, rate);
            kept += usize::from((rate * variable.freedom()).abs() > NOISE);
        }
        rates.truncate(kept);
    }

    /// Moves `entering` by `step` and into the basis, whose variable at `position` goes to `place`.
    pub(super) fn pivot(
        &mut self,
        (position, place): (usize, Place),
        (entering, step): (usize, f64),
        column: &[f64],
        rates: &[(usize, f64)],
    ) {
        let price = self.reduced_costs[entering] / column[position];
        rates.iter().for_each(|&(variable, rate)| self.reduced_costs[variable] -= price * rate);
        self.reduced_costs[self.basis[position]] = -price;
        subtract(&mut self.values, step, column);
        self.values[position] = self.variables[entering].resting_value() + step;
        self.exchange(position, entering, column, place);
    }

    fn exchange(&mut self, position: usize, entering: usize, column: &[f64], place: Place) {
        let leaving = &mut self.variables[self.basis[position]];
        leaving.place = if leaving.upper > 0.0 { place } else { Place::Zero };
        self.variables[entering].place = Place::Basis;
        self.basis[position] = entering;
        let factor = 1.0 / column[position];
        let pivot_row: Vec<_> = self.inverse_row(position).iter().map(|it| it * factor).collect();
        for (at, row) in self.inverse.chunks_exact_mut(column.len()).enumerate() {
            if at == position {
                row.copy_from_slice(&pivot_row);
            } else {
                subtract(row, column[at], &pivot_row);
            }
        }
        self.pivots += 1;
    }

    /// Works out the duals, the reduced costs and the values afresh.
    pub(super) fn refresh(&mut self) {
        let mut duals = vec![0.0; self.tops.len()];
        // The second pass corrects the first one's error.
        for _ in 0..2 {
            let errors: Vec<_> = self.basis.iter().map(|&it| self.priced(it, &duals)).collect();
            for (row, error) in self.inverse.chunks_exact(duals.len()).zip(errors) {
                duals.iter_mut().zip(row).for_each(|(dual, entry)| *dual += error * entry);
            }
        }
        self.reduced_costs = (0..self.len()).map(|it| self.priced(it, &duals)).collect();
        self.magnitude = duals.iter().fold(self.unit, |most, dual| most.max(dual.abs()));
        self.duals = duals;
        self.refresh_values();
    }

    pub(super) fn refresh_values(&mut self) {
        let rests = self.slacks.iter().map(|&slack| self.variables[slack].resting_value());
        let needs: Vec<_> = self.tops.iter().zip(rests).map(|(top, rest)| top - rest).collect();
        let rows = self.inverse.chunks_exact(needs.len());
        self.values = rows.map(|row| dot(row, &needs)).collect();
    }

    pub(super) fn priced(&self, variable: usize, duals: &[f64]) -> f64 {
        let variable = &self.variables[variable];
        variable.cost - self.rows_of(variable).map(|row| duals[row]).sum::<f64>()
    }
}

#[inline]
pub(super) fn subtract(target: &mut [f64], factor: f64, source: &[f64]) {
    if factor.abs() > NOISE {
        target.iter_mut().zip(source).for_each(|(target, source)| *target -= factor * source);
    }
}

/// In four lanes, so that it compiles to vector instructions.
pub(super) fn dot(one: &[f64], other: &[f64]) -> f64 {
    let ((one, one_rest), (other, other_rest)) = (one.as_chunks::<4>(), other.as_chunks::<4>());
    let mut lanes = [0.0; 4];
    for (one, other) in one.iter().zip(other) {
        (0..4).for_each(|lane| lanes[lane] += one[lane] * other[lane]);
    }
    lanes.iter().sum::<f64>() + one_rest.iter().zip(other_rest).map(|(a, b)| a * b).sum::<f64>()
}
