//! A campaign's runs are gathered into results, results into tables, and tables into a format.

mod charts;
mod document;
mod entry;
mod formats;
pub mod notes;
mod plans;
mod progress;
mod results;
mod tables;
mod tally;
mod versus;

pub use formats::Format;
pub use plans::{NewRecord, PlanSource};
pub use progress::{Progress, core_hours, span};
pub use results::Results;
