//! One HiGHS instance. Every call into the C library is in this module.

mod integer;

use std::ffi::{CStr, c_char, c_int, c_void};
use std::ptr::{self, NonNull};

use highs_sys::{self as sys, HighsInt};
use syncroute_model::Stop;

use crate::{Column, LpError, Optimum};

/// Not `Send`: HiGHS keeps its scheduler in thread-local storage.
pub(crate) struct Highs(NonNull<c_void>);

fn checked(status: HighsInt, what: &'static str) -> Result<(), LpError> {
    if status == sys::STATUS_ERROR { Err(LpError::Refused(what)) } else { Ok(()) }
}

fn count(value: usize) -> Result<HighsInt, LpError> {
    HighsInt::try_from(value).map_err(|_| LpError::Refused("a model this large"))
}

unsafe extern "C" fn interrupt_if_stopped(
    _kind: c_int,
    _message: *const c_char,
    _progress: *const sys::HighsCallbackDataOut,
    reply: *mut sys::HighsCallbackDataIn,
    stop: *mut c_void,
) {
    // SAFETY: `stop` is the `Stop` that `run` borrows for as long as HiGHS may call this, and
    // `reply` is null or HiGHS's own live struct.
    let (stop, reply) = unsafe { (stop.cast::<Stop>().as_ref(), reply.as_mut()) };
    if let (Some(stop), Some(reply)) = (stop, reply) {
        reply.user_interrupt = c_int::from(stop.fired());
    }
}

impl Highs {
    /// A silent instance on one thread.
    pub(crate) fn new() -> Result<Self, LpError> {
        // SAFETY: takes no arguments; the instance is destroyed once, on drop.
        let created = NonNull::new(unsafe { sys::Highs_create() });
        let mut highs = Self(created.ok_or(LpError::Refused("to start"))?);
        // SAFETY: the instance is live and the name is a C string.
        let status =
            unsafe { sys::Highs_setBoolOptionValue(highs.raw(), c"output_flag".as_ptr(), 0) };
        checked(status, "an option")?;
        highs.set_number(c"threads", 1)?;
        Ok(highs)
    }

    fn raw(&self) -> *mut c_void {
        self.0.as_ptr()
    }

    pub(crate) fn set_number(&mut self, name: &CStr, value: HighsInt) -> Result<(), LpError> {
        // SAFETY: the instance is live and the name is a C string.
        let status = unsafe { sys::Highs_setIntOptionValue(self.raw(), name.as_ptr(), value) };
        checked(status, "an option")
    }

    pub(crate) fn set_text(&mut self, name: &CStr, value: &CStr) -> Result<(), LpError> {
        // SAFETY: the instance is live and both are C strings, which HiGHS copies.
        let status =
            unsafe { sys::Highs_setStringOptionValue(self.raw(), name.as_ptr(), value.as_ptr()) };
        checked(status, "an option")
    }

    fn rows_and_columns(&self) -> (usize, usize) {
        // SAFETY: the instance is live.
        let (rows, columns) =
            unsafe { (sys::Highs_getNumRow(self.raw()), sys::Highs_getNumCol(self.raw())) };
        (rows as usize, columns as usize)
    }

    pub(crate) fn add_empty_row(&mut self, lower: f64, upper: f64) -> Result<(), LpError> {
        // SAFETY: with no entries, HiGHS reads neither array.
        let status =
            unsafe { sys::Highs_addRow(self.raw(), lower, upper, 0, ptr::null(), ptr::null()) };
        checked(status, "a row")
    }

    pub(crate) fn add_columns(&mut self, columns: &[Column]) -> Result<(), LpError> {
        let (row_count, _) = self.rows_and_columns();
        let (mut starts, mut rows, mut values) = (Vec::new(), Vec::new(), Vec::new());
        for column in columns {
            starts.push(count(rows.len())?);
            for &(row, value) in &column.entries {
                if row >= row_count || !value.is_finite() {
                    return Err(LpError::Refused("an entry of a column"));
                }
                rows.push(count(row)?);
                values.push(value);
            }
        }
        let costs: Vec<_> = columns.iter().map(|column| column.cost).collect();
        let (lower, upper) = (vec![0.0; columns.len()], vec![f64::INFINITY; columns.len()]);
        let (column_count, entry_count) = (count(columns.len())?, count(rows.len())?);
        // SAFETY: the first four arrays have one item per column and the last two one per entry.
        let status = unsafe {
            sys::Highs_addCols(
                self.raw(),
                column_count,
                costs.as_ptr(),
                lower.as_ptr(),
                upper.as_ptr(),
                entry_count,
                starts.as_ptr(),
                rows.as_ptr(),
                values.as_ptr(),
            )
        };
        checked(status, "a column")
    }

    /// Returns the model's status.
    pub(crate) fn run(&mut self, stop: &Stop) -> HighsInt {
        let stop = ptr::from_ref(stop).cast_mut().cast();
        // SAFETY: the callback only reads `stop`, and is called only within `Highs_run`, which is
        // never reached without setting the pointer afresh.
        unsafe {
            sys::Highs_setCallback(self.raw(), Some(interrupt_if_stopped), stop);
            sys::Highs_startCallback(self.raw(), sys::kHighsCallbackSimplexInterrupt);
            sys::Highs_startCallback(self.raw(), sys::kHighsCallbackMipInterrupt);
            sys::Highs_run(self.raw());
            sys::Highs_getModelStatus(self.raw())
        }
    }

    pub(crate) fn solution(&self) -> Result<Optimum, LpError> {
        let (rows, columns) = self.rows_and_columns();
        let (mut values, mut duals) = (vec![0.0; columns], vec![0.0; rows]);
        // SAFETY: rows and columns are never removed, so the solution is no longer than the
        // arrays; HiGHS skips the null ones.
        let (status, objective) = unsafe {
            let none = ptr::null_mut();
            let status = sys::Highs_getSolution(
                self.raw(),
                values.as_mut_ptr(),
                none,
                none,
                duals.as_mut_ptr(),
            );
            (status, sys::Highs_getObjectiveValue(self.raw()))
        };
        checked(status, "to give its solution")?;
        Ok(Optimum { objective, values, duals })
    }
}

impl Drop for Highs {
    fn drop(&mut self) {
        // SAFETY: the instance is live, and is not used again.
        unsafe { sys::Highs_destroy(self.raw()) }
    }
}
