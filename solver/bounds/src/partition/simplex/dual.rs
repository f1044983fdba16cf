//! The dual method, by steepest edge: it mends values after bans and new rows.

use super::inverse::dot;
use super::{Place, SMALLEST_PIVOT, Simplex, VALUE_TOLERANCE};
use crate::budget::Budget;

/// What is added to reduced costs to part ties, as a share of the largest dual value.
const NUDGE: f64 = 1e-8;

impl Simplex {
    /// Ends early once the objective is `enough`. Leaves the reduced costs slightly off.
    pub(super) fn dual_pivots(
        &mut self,
        most: usize,
        enough: f64,
        budget: &mut Budget,
    ) -> Option<()> {
        self.nudge_costs();
        let mut rates = Vec::new();
        for _ in 0..most {
            budget.spend(self.pivot_work())?;
            let Some(position) = self.leaving().filter(|_| self.objective() < enough) else {
                break;
            };
            let excess = self.excess(position);
            self.transformed_row(position, &mut rates);
            let Some(entering) = self.cheapest_remedy(&rates, excess.signum()) else { break };
            let column = self.transformed_column(entering);
            let place = if excess > 0.0 { Place::Upper } else { Place::Zero };
            self.pivot((position, place), (entering, excess / column[position]), &column, &rates);
        }
        Some(())
    }

    /// Gives every reduced cost the right sign, and a little more.
    fn nudge_costs(&mut self) {
        let tolerance = self.tolerance();
        for &slack in &self.slacks {
            let variable = &mut self.variables[slack];
            if variable.upper.is_finite()
                && variable.freedom() * self.reduced_costs[slack] < -tolerance
            {
                variable.place =
                    if variable.place == Place::Zero { Place::Upper } else { Place::Zero };
            }
        }
        self.refresh_values();
        for index in 0..self.len() {
            let (freedom, nudge) = (self.variables[index].freedom(), NUDGE * self.jitter(index));
            let cost = &mut self.reduced_costs[index];
            *cost = freedom * ((freedom * *cost).max(0.0) + nudge * self.magnitude);
        }
    }

    /// How far a basic variable is above its range, or minus how far below.
    fn excess(&self, position: usize) -> f64 {
        let value = self.values[position];
        value - value.max(0.0).min(self.variables[self.basis[position]].upper)
    }

    pub(super) fn leaving(&self) -> Option<usize> {
        let urgency = |position: usize| {
            let (excess, row) = (self.excess(position), self.inverse_row(position));
            (excess.abs() > VALUE_TOLERANCE).then(|| (excess * excess / dot(row, row), position))
        };
        let most = (0..self.basis.len()).filter_map(urgency).max_by(|a, b| a.0.total_cmp(&b.0));
        most.map(|(_, position)| position)
    }

    /// Harris's ratio test: of the variables that are about the cheapest, the one with most effect.
    fn cheapest_remedy(&self, rates: &[(usize, f64)], sign: f64) -> Option<usize> {
        let remedies = rates.iter().filter_map(|&(variable, rate)| {
            let freedom = self.variables[variable].freedom();
            let (effect, cost) = (sign * freedom * rate, freedom * self.reduced_costs[variable]);
            (effect > SMALLEST_PIVOT).then_some((variable, effect, cost.max(0.0)))
        });
        let prices = remedies.clone().map(|(_, effect, cost)| (cost + self.tolerance()) / effect);
        let limit = prices.fold(f64::INFINITY, f64::min);
        let cheap = remedies.filter(|&(_, effect, cost)| cost <= limit * effect);
        cheap.max_by(|a, b| a.1.total_cmp(&b.1)).map(|(variable, ..)| variable)
    }
}
