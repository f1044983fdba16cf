//! The calls that only programs in whole numbers need.

mod watched;

use std::ffi::CStr;
use std::ptr;

use highs_sys as sys;

use super::{Highs, checked, count};
use crate::LpError;

impl Highs {
    pub(crate) fn set_real(&mut self, name: &CStr, value: f64) -> Result<(), LpError> {
        // SAFETY: the instance is live and the name is a C string.
        let status = unsafe { sys::Highs_setDoubleOptionValue(self.raw(), name.as_ptr(), value) };
        checked(status, "an option")
    }

    pub(crate) fn make_columns_binary(&mut self) -> Result<(), LpError> {
        let (_, columns) = self.rows_and_columns();
        let (lower, upper) = (vec![0.0; columns], vec![1.0; columns]);
        let (kinds, last) = (vec![sys::kHighsVarTypeInteger; columns], count(columns)? - 1);
        // SAFETY: each array has one item for each column of the range.
        let statuses = unsafe {
            [
                sys::Highs_changeColsBoundsByRange(
                    self.raw(),
                    0,
                    last,
                    lower.as_ptr(),
                    upper.as_ptr(),
                ),
                sys::Highs_changeColsIntegralityByRange(self.raw(), 0, last, kinds.as_ptr()),
            ]
        };
        statuses.into_iter().try_for_each(|status| checked(status, "a 0-1 column"))
    }

    /// HiGHS ignores a start that is not feasible.
    pub(crate) fn start_from(&mut self, ones: &[usize]) -> Result<(), LpError> {
        let mut values = vec![0.0; self.rows_and_columns().1];
        for &column in ones {
            *values.get_mut(column).ok_or(LpError::Refused("a column of the start"))? = 1.0;
        }
        self.start_at(&values)
    }

    pub(crate) fn start_at(&mut self, values: &[f64]) -> Result<(), LpError> {
        if values.len() != self.rows_and_columns().1 {
            return Err(LpError::Refused("the start"));
        }
        let none = ptr::null();

        // SAFETY: there is one value for each column, and HiGHS skips the null arrays.
        let status =
            unsafe { sys::Highs_setSolution(self.raw(), values.as_ptr(), none, none, none) };
        checked(status, "the start")
    }

    pub(crate) fn has_feasible_solution(&self) -> bool {
        let (name, mut state) = (c"primal_solution_status", 0);
        // SAFETY: the instance is live, the name is a C string, and `state` outlives the call.
        let status =
            unsafe { sys::Highs_getIntInfoValue(self.raw(), name.as_ptr(), &raw mut state) };
        status != sys::STATUS_ERROR && state == sys::kHighsSolutionStatusFeasible
    }
}
