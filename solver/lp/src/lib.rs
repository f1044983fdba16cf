//! A small safe face on HiGHS.

#[allow(unsafe_code)]
mod highs;
mod program;

pub use program::{Column, LinearProgram, LpError, Optimum};
