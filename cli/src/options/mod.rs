//! The options of a job, as flags and as a campaign's keys.

mod bound_method;
mod exact;
mod method;
mod pso;
mod solve;
mod table;
mod values;

pub(crate) use bound_method::BoundMethod;
pub use solve::check_initial;
pub(crate) use solve::initial_plan;
pub(crate) use solve::{BoundOptions, SolveOptions};
pub(crate) use table::JobOptions;
pub(crate) use values::{duration, slot_count};
