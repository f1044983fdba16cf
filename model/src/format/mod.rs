//! Problem and plan files. A file's format is told by its content, never by its name.

mod benchmark;
mod error;
mod json;
mod native;
mod options;
mod plan;
mod solomon;
mod text;
mod vrplib;

pub use error::{FileFault, ReadError};
pub use native::write_problem;
pub use options::ReadOptions;
pub use plan::{PlanFile, read_plan, write_routes};

use crate::Problem;
use text::Text;

/// Reads a native, Solomon or VRPLIB problem.
pub fn read_problem(bytes: &[u8], options: &ReadOptions) -> Result<Problem, ReadError> {
    let text = Text::decode(bytes)?;
    let problem = if text.is_json() {
        native::read(text.strict()?, options)?
    } else if plan::has_routes(&text) {
        return Err(ReadError::new("this is a route file, but a problem is needed here"));
    } else if vrplib::recognises(&text) {
        vrplib::read(&text, options)?.into_problem(options)?
    } else {
        solomon::read(&text, options)?.into_problem(options)?
    };
    options.cut(problem)
}
