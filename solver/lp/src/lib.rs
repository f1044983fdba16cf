//! A small safe face on HiGHS.

mod binary;
#[allow(unsafe_code)]
mod highs;
mod program;

pub use binary::BinaryProgram;
pub use program::{Column, LinearProgram, LpError, Optimum};
