//! The primal method, with Devex pricing: it takes in new columns.

use super::inverse::subtract;
use super::{Place, SMALLEST_PIVOT, Simplex};
use crate::budget::Budget;

/// How far values are moved off their limits to part ties.
const NUDGE: f64 = 1e-6;
const OVERSHOOT: f64 = 1e-9;

impl Simplex {
    /// Returns the number of steps, and leaves the values slightly off.
    pub(super) fn primal_pivots(&mut self, most: usize, budget: &mut Budget) -> Option<usize> {
        for position in 0..self.basis.len() {
            let upper = self.variables[self.basis[position]].upper;
            let nudge = (NUDGE * self.jitter(position)).min(upper / 2.0);
            self.values[position] = self.values[position].max(nudge).min(upper - nudge);
        }
        let (mut weights, mut rates) = (vec![1.0_f64; self.len()], Vec::new());
        for steps in 0..most {
            budget.spend(self.pivot_work())?;
            let Some(entering) = self.entering(&weights) else { return Some(steps) };
            let (freedom, upper) =
                (self.variables[entering].freedom(), self.variables[entering].upper);
            let column = self.transformed_column(entering);
            match self.first_in_the_way(&column, freedom).filter(|&(_, step)| step < upper) {
                Some((position, step)) => {
                    self.transformed_row(position, &mut rates);
                    let weight = (weights[entering] / column[position].powi(2)).min(1e12);
                    for &(variable, rate) in &rates {
                        weights[variable] = weights[variable].max(rate * rate * weight);
                    }
                    weights[self.basis[position]] = weight.max(1.0);
                    let falls = freedom * column[position] > 0.0;
                    let place = if falls { Place::Zero } else { Place::Upper };
                    self.pivot((position, place), (entering, freedom * step), &column, &rates);
                }
                None if upper.is_finite() => {
                    subtract(&mut self.values, freedom * upper, &column);
                    let place = if freedom > 0.0 { Place::Upper } else { Place::Zero };
                    self.variables[entering].place = place;
                }
                None => break,
            }
        }
        Some(most)
    }

    pub(super) fn entering(&self, weights: &[f64]) -> Option<usize> {
        let (mut best, mut most, tolerance) = (None, 0.0, self.tolerance());
        for (index, (variable, cost)) in self.variables.iter().zip(&self.reduced_costs).enumerate()
        {
            if variable.freedom() * cost < -tolerance && cost * cost > most * weights[index] {
                (best, most) = (Some(index), cost * cost / weights[index]);
            }
        }
        best
    }

    /// Harris's ratio test: of the basic variables that are about the first to reach a limit, the
    /// one that moves fastest, and the step that takes it there.
    fn first_in_the_way(&self, column: &[f64], freedom: f64) -> Option<(usize, f64)> {
        let moving = (0..column.len()).filter(|&at| column[at].abs() > SMALLEST_PIVOT).map(|at| {
            let (value, upper) = (self.values[at], self.variables[self.basis[at]].upper);
            let room = if freedom * column[at] > 0.0 { value } else { upper - value };
            (at, column[at].abs(), room.max(0.0))
        });
        let steps = moving.clone().map(|(_, speed, room)| (room + OVERSHOOT) / speed);
        let limit = steps.fold(f64::INFINITY, f64::min);
        let first = moving.filter(|&(_, speed, room)| room <= limit * speed);
        first.max_by(|a, b| a.1.total_cmp(&b.1)).map(|(at, speed, room)| (at, room / speed))
    }
}
