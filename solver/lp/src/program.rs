//! Linear programs that grow by columns.

use std::ops::RangeInclusive;

use highs_sys as sys;
use syncroute_model::Stop;

use crate::highs::Highs;

/// New columns leave the last basis feasible, which suits the primal simplex method.
const PRIMAL_SIMPLEX: sys::HighsInt = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum LpError {
    #[error("stopped before the optimum")]
    Stopped,
    #[error("the program has no solution")]
    Infeasible,
    #[error("the program has no finite optimum")]
    Unbounded,
    #[error("HiGHS refused {0}")]
    Refused(&'static str),
    #[error("HiGHS ended with model status {0}")]
    Failed(i32),
}

/// A variable that is at least 0.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Column {
    pub cost: f64,
    /// Rows, each at most once, and their coefficients.
    pub entries: Vec<(usize, f64)>,
}

impl Column {
    pub fn new(cost: f64, entries: Vec<(usize, f64)>) -> Self {
        Self { cost, entries }
    }
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Optimum {
    pub objective: f64,
    /// By column.
    pub values: Vec<f64>,
    /// By row.
    pub duals: Vec<f64>,
}

/// A minimisation. Each solve starts from the basis of the one before.
pub struct LinearProgram {
    highs: Highs,
}

impl LinearProgram {
    /// A program with these ranges for its rows, and no columns yet.
    pub fn new(rows: impl IntoIterator<Item = RangeInclusive<f64>>) -> Result<Self, LpError> {
        let mut highs = Highs::new()?;
        // Presolve cannot be interrupted, and has no use once there is a basis.
        highs.set_text(c"presolve", c"off")?;
        highs.set_number(c"simplex_strategy", PRIMAL_SIMPLEX)?;
        for row in rows {
            highs.add_empty_row(*row.start(), *row.end())?;
        }
        Ok(Self { highs })
    }

    pub fn add_columns(&mut self, columns: &[Column]) -> Result<(), LpError> {
        self.highs.add_columns(columns)
    }

    pub fn solve(&mut self, stop: &Stop) -> Result<Optimum, LpError> {
        if stop.fired() {
            return Err(LpError::Stopped);
        }
        match self.highs.run(stop) {
            sys::MODEL_STATUS_OPTIMAL => self.highs.solution(),
            sys::MODEL_STATUS_INFEASIBLE => Err(LpError::Infeasible),
            sys::MODEL_STATUS_UNBOUNDED => Err(LpError::Unbounded),
            sys::MODEL_STATUS_REACHED_INTERRUPT => Err(LpError::Stopped),
            status => Err(LpError::Failed(status)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cover(rows: &[usize]) -> Column {
        Column::new(1.0, rows.iter().map(|&row| (row, 1.0)).collect())
    }

    fn triangle() -> LinearProgram {
        let mut program = LinearProgram::new(vec![1.0..=f64::INFINITY; 3]).unwrap();
        program.add_columns(&[cover(&[0, 1]), cover(&[1, 2]), cover(&[0, 2])]).unwrap();
        program
    }

    #[test]
    fn a_new_column_lowers_the_optimum() {
        let mut program = triangle();
        let optimum = program.solve(&Stop::default()).unwrap();
        assert!((optimum.objective - 1.5).abs() < 1e-6);
        assert!(optimum.duals.iter().chain(&optimum.values).all(|half| (half - 0.5).abs() < 1e-6));
        program.add_columns(&[cover(&[0, 1, 2])]).unwrap();
        assert!((program.solve(&Stop::default()).unwrap().objective - 1.0).abs() < 1e-6);
    }

    #[test]
    fn an_uncovered_row_is_infeasible() {
        let mut program = LinearProgram::new(vec![1.0..=1.0; 2]).unwrap();
        program.add_columns(&[cover(&[0])]).unwrap();
        assert_eq!(program.solve(&Stop::default()), Err(LpError::Infeasible));
    }

    #[test]
    fn an_unknown_row_is_refused() {
        assert!(matches!(triangle().add_columns(&[cover(&[3])]), Err(LpError::Refused(_))));
    }

    #[test]
    fn highs_is_interrupted_and_can_go_on() {
        let (mut program, stop) = (triangle(), Stop::default());
        stop.cancel();
        assert_eq!(program.highs.run(&stop), sys::MODEL_STATUS_REACHED_INTERRUPT);
        assert!(program.solve(&Stop::default()).is_ok());
    }
}
