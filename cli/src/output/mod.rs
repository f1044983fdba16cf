//! What commands print and save.

pub(crate) mod methods;
mod routes;
mod save;
pub(crate) mod summary;
mod text;

use std::io::{ErrorKind, Write};

use serde::Serialize;
use syncroute_model::{Problem, Report};

pub(crate) use routes::labels as route_labels;
pub(crate) use save::{check_destination, check_distinct, check_writable, save, write_file};
pub(crate) use text::{counted, number, plain};

use crate::failure::Failure;

/// Prints `text`, ending its last line. A reader that has left, as `head` does, is no failure.
pub(crate) fn print(text: &str) -> Result<(), Failure> {
    let mut stdout = std::io::stdout().lock();
    let ending = if text.is_empty() || text.ends_with('\n') { "" } else { "\n" };
    match write!(stdout, "{text}{ending}").and_then(|()| stdout.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Failure::system(format!("cannot write to standard output: {error}")))
        }
        _ => Ok(()),
    }
}

pub(crate) fn print_json(value: &impl Serialize) -> Result<(), Failure> {
    print(&to_json(value)?)
}

pub(crate) fn warn(text: &str) {
    // With standard error closed there is nobody to warn.
    let _ = writeln!(std::io::stderr(), "warning: {}", plain(text));
}

pub(crate) fn to_json(value: &impl Serialize) -> Result<String, Failure> {
    Ok(serde_json::to_string_pretty(value).map_err(Failure::system)? + "\n")
}

/// A result for the terminal: the summary, the routes, and whatever is wrong or left out.
pub(crate) fn render(problem: &Problem, report: &Report, figures: &[[String; 2]]) -> String {
    let blocks = [
        summary::heading(problem, report, figures),
        methods::render(&report.methods),
        routes::render(problem, report),
        summary::violations(report),
        summary::unserved(report),
    ];
    blocks.into_iter().filter(|block| !block.is_empty()).collect::<Vec<_>>().join("\n")
}
