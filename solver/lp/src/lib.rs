//! A small safe face on HiGHS.

mod binary;
#[allow(unsafe_code)]
mod exit;
#[allow(unsafe_code)]
mod highs;
mod mixed;
mod program;

pub use binary::BinaryProgram;
pub use exit::ExitGuard;
pub use mixed::{MixedProgram, Name, Progress, Search, Searched, optimum_of_file};
pub use program::{Column, LinearProgram, LpError, Optimum};
