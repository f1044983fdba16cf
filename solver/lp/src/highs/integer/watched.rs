//! The calls that load a mixed program and follow its search.

use std::any::Any;
use std::ffi::{CStr, c_char, c_int, c_void};
use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::{ptr, slice};

use highs_sys::{self as sys, HighsInt};
use syncroute_model::Stop;

use crate::highs::{Highs, checked, count};
use crate::{LpError, MixedProgram, Progress};

struct Watcher<'a> {
    stop: &'a Stop,
    watch: &'a mut dyn FnMut(Progress<'_>) -> ControlFlow<()>,
    has_broken: bool,
    /// It must not unwind through C++.
    panic: Option<Box<dyn Any + Send>>,
}

impl Watcher<'_> {
    fn tell(&mut self, progress: Progress<'_>) {
        if self.panic.is_none() {
            let flow = catch_unwind(AssertUnwindSafe(|| (self.watch)(progress)));
            self.has_broken |= !matches!(flow, Ok(ControlFlow::Continue(())));
            self.panic = flow.err();
        }
    }
}

unsafe extern "C" fn relay(
    kind: c_int,
    _message: *const c_char,
    state: *const sys::HighsCallbackDataOut,
    reply: *mut sys::HighsCallbackDataIn,
    watcher: *mut c_void,
) {
    // SAFETY: `watcher` is the one that `run_watched` lends for as long as HiGHS may call this, on
    // this one thread. The others are null or HiGHS's own live structs.
    let live = unsafe { (watcher.cast::<Watcher>().as_mut(), state.as_ref(), reply.as_mut()) };
    let (Some(watcher), Some(state), Some(reply)) = live else { return };
    if kind == sys::kHighsCallbackMipInterrupt {
        if state.mip_dual_bound.is_finite() {
            watcher.tell(Progress::Bound(state.mip_dual_bound));
        }
        reply.user_interrupt = c_int::from(watcher.has_broken || watcher.stop.fired());
    } else if !state.mip_solution.is_null() {
        // SAFETY: HiGHS gives the length of the array, which lives until this call returns.
        let values =
            unsafe { slice::from_raw_parts(state.mip_solution, state.mip_solution_size as usize) };
        watcher.tell(Progress::Solution(values));
        // HiGHS allows no interrupt here.
        reply.user_interrupt = 0;
    }
}

impl Highs {
    pub(crate) fn load(&mut self, program: &MixedProgram) -> Result<(), LpError> {
        let MixedProgram { columns, rows, entries } = program;
        if entries.iter().any(|(column, value)| *column >= columns.len() || !value.is_finite()) {
            return Err(LpError::Refused("an entry of a row"));
        }
        let sizes = [count(columns.len())?, count(rows.len())?, count(entries.len())?];
        let costs: Vec<_> = columns.iter().map(|column| column.cost).collect();
        let kinds: Vec<_> = (columns.iter())
            .map(|it| if it.is_whole { sys::VAR_TYPE_INTEGER } else { sys::VAR_TYPE_CONTINUOUS })
            .collect();
        let (lower, upper): (Vec<_>, Vec<_>) =
            columns.iter().map(|column| column.range.clone().into_inner()).unzip();
        let (row_lower, row_upper): (Vec<_>, Vec<_>) =
            rows.iter().map(|row| row.range.clone().into_inner()).unzip();
        let firsts: Vec<_> = rows.iter().map(|row| row.first as HighsInt).collect();
        let (indices, values): (Vec<_>, Vec<_>) =
            entries.iter().map(|&(column, value)| (column as HighsInt, value)).unzip();
        // SAFETY: each array has one item for each column, row or entry, and HiGHS copies them.
        let status = unsafe {
            sys::Highs_passMip(
                self.raw(),
                sizes[0],
                sizes[1],
                sizes[2],
                sys::MATRIX_FORMAT_ROW_WISE,
                sys::OBJECTIVE_SENSE_MINIMIZE,
                0.0,
                costs.as_ptr(),
                lower.as_ptr(),
                upper.as_ptr(),
                row_lower.as_ptr(),
                row_upper.as_ptr(),
                firsts.as_ptr(),
                indices.as_ptr(),
                values.as_ptr(),
                kinds.as_ptr(),
            )
        };
        checked(status, "the program")
    }

    pub(crate) fn read(&mut self, path: &CStr) -> Result<(), LpError> {
        // SAFETY: the instance is live and the path is a C string.
        checked(unsafe { sys::Highs_readModel(self.raw(), path.as_ptr()) }, "the file")
    }

    /// Returns the model's status.
    pub(crate) fn run_watched(
        &mut self,
        stop: &Stop,
        watch: &mut dyn FnMut(Progress<'_>) -> ControlFlow<()>,
    ) -> HighsInt {
        let mut watcher = Watcher { stop, watch, has_broken: false, panic: None };
        // SAFETY: the callback is called only within `Highs_run`, which is never reached without
        // setting the pointer afresh, and nothing else touches `watcher` meanwhile.
        let status = unsafe {
            sys::Highs_setCallback(self.raw(), Some(relay), ptr::from_mut(&mut watcher).cast());
            sys::Highs_startCallback(self.raw(), sys::kHighsCallbackMipInterrupt);
            sys::Highs_startCallback(self.raw(), sys::kHighsCallbackMipImprovingSolution);
            sys::Highs_run(self.raw());
            sys::Highs_getModelStatus(self.raw())
        };
        watcher.panic.map_or(status, |panic| resume_unwind(panic))
    }

    pub(crate) fn bound_and_nodes(&self) -> (f64, u64) {
        let (mut bound, mut nodes) = (f64::NEG_INFINITY, 0);
        // SAFETY: the instance is live, the names are C strings, and both numbers outlive the calls.
        let status = unsafe {
            sys::Highs_getInt64InfoValue(self.raw(), c"mip_node_count".as_ptr(), &raw mut nodes);
            sys::Highs_getDoubleInfoValue(self.raw(), c"mip_dual_bound".as_ptr(), &raw mut bound)
        };
        let bound = if status == sys::STATUS_OK { bound } else { f64::NEG_INFINITY };
        (bound, nodes.try_into().unwrap_or(0))
    }
}
