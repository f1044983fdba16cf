//! Results as plain text.

mod left_out;
mod methods;
pub(crate) mod replan;
mod routes;
pub(crate) mod summary;
mod words;

pub use methods::methods;
pub(crate) use routes::{labels as route_labels, loads};
pub use summary::status;
pub use words::{counted, natural};
pub(crate) use words::{instant, length, number};

use syncroute_model::{Problem, Report};

/// The summary, the routes, and whatever is wrong or left out.
pub(crate) fn render(problem: &Problem, report: &Report, figures: &[[String; 2]]) -> String {
    let blocks = [
        summary::heading(problem, report, figures),
        methods(&report.methods),
        routes::render(problem, report),
        replan::render(problem, report),
        left_out::violations(report),
        left_out::skipped(report),
        left_out::unserved(report),
    ];
    blocks.into_iter().filter(|block| !block.is_empty()).collect::<Vec<_>>().join("\n")
}
