//! Programs whose variables are all 0 or 1.

use std::ops::RangeInclusive;

use highs_sys::{self as sys, HighsInt};
use syncroute_model::Stop;

use crate::highs::Highs;
use crate::{Column, LpError};

/// HiGHS's own gap, 0.01%, is more than the gains that are looked for.
const RELATIVE_GAP: f64 = 1e-7;

/// A minimisation: choose columns so that each row's sum is within its range.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct BinaryProgram {
    pub rows: Vec<RangeInclusive<f64>>,
    pub columns: Vec<Column>,
    /// The columns of a known solution.
    pub start: Option<Vec<usize>>,
    /// A limit on branching, which unlike a time limit leaves the outcome repeatable.
    pub most_nodes: Option<u32>,
}

impl BinaryProgram {
    /// The columns of the best solution found, which is optimal unless a limit was reached.
    /// HiGHS looks at `stop` only now and then, so this may return well after it has fired.
    pub fn solve(&self, stop: &Stop) -> Result<Vec<usize>, LpError> {
        if stop.fired() {
            return Err(LpError::Stopped);
        }
        if self.columns.is_empty() {
            let is_met = self.rows.iter().all(|row| row.contains(&0.0));
            return if is_met { Ok(Vec::new()) } else { Err(LpError::Infeasible) };
        }
        let mut highs = self.load()?;
        // Heuristics that solve smaller programs heed this limit, but not the interrupt.
        if let Some(left) = stop.time_left() {
            highs.set_real(c"time_limit", left.as_secs_f64())?;
        }
        let status = highs.run(stop);
        if highs.has_feasible_solution() {
            let values = highs.solution()?.values;
            return Ok((0..values.len()).filter(|&column| values[column] > 0.5).collect());
        }
        Err(match status {
            sys::MODEL_STATUS_INFEASIBLE | sys::MODEL_STATUS_UNBOUNDED_OR_INFEASIBLE => {
                LpError::Infeasible
            }
            sys::MODEL_STATUS_REACHED_INTERRUPT
            | sys::MODEL_STATUS_REACHED_TIME_LIMIT
            | sys::MODEL_STATUS_REACHED_SOLUTION_LIMIT => LpError::Stopped,
            status => LpError::Failed(status),
        })
    }

    fn load(&self) -> Result<Highs, LpError> {
        let mut highs = Highs::new()?;
        // Presolve cannot be interrupted, and is slow on dense columns.
        highs.set_text(c"presolve", c"off")?;
        highs.set_real(c"mip_rel_gap", RELATIVE_GAP)?;
        if let Some(nodes) = self.most_nodes {
            highs.set_number(c"mip_max_nodes", nodes.try_into().unwrap_or(HighsInt::MAX))?;
        }
        for row in &self.rows {
            highs.add_empty_row(*row.start(), *row.end())?;
        }
        highs.add_columns(&self.columns)?;
        highs.make_columns_binary()?;
        if let Some(start) = &self.start {
            highs.start_from(start)?;
        }
        Ok(highs)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Its relaxation takes half of each column.
    fn triangle(row: RangeInclusive<f64>) -> BinaryProgram {
        let side = |(cost, a, b)| Column::new(cost, vec![(a, 1.0), (b, 1.0)]);
        let columns = [(3.0, 0, 1), (4.0, 1, 2), (2.0, 0, 2)].map(side).into();
        BinaryProgram { rows: vec![row; 3], columns, ..BinaryProgram::default() }
    }

    #[test]
    fn improves_on_its_start_in_whole_numbers() {
        let program = BinaryProgram { start: Some(vec![0, 1]), ..triangle(1.0..=f64::INFINITY) };
        assert_eq!(program.solve(&Stop::default()), Ok(vec![0, 2]));
    }

    #[test]
    fn says_why_there_is_no_solution() {
        let stop = Stop::default();
        assert_eq!(triangle(1.0..=1.0).solve(&stop), Err(LpError::Infeasible));
        let bad_start = BinaryProgram { start: Some(vec![3]), ..triangle(1.0..=2.0) };
        assert!(matches!(bad_start.solve(&stop), Err(LpError::Refused(_))));
        stop.cancel();
        assert_eq!(triangle(1.0..=2.0).solve(&stop), Err(LpError::Stopped));
    }
}
