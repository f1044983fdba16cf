//! Results as plain text.

mod methods;
mod routes;
pub(crate) mod summary;
mod words;

pub use methods::methods;
pub(crate) use routes::labels as route_labels;
pub use summary::status;
pub(crate) use words::number;
pub use words::{counted, natural};

use syncroute_model::{Problem, Report};

/// The summary, the routes, and whatever is wrong or left out.
pub(crate) fn render(problem: &Problem, report: &Report, figures: &[[String; 2]]) -> String {
    let blocks = [
        summary::heading(problem, report, figures),
        methods(&report.methods),
        routes::render(problem, report),
        summary::violations(report),
        summary::unserved(report),
    ];
    blocks.into_iter().filter(|block| !block.is_empty()).collect::<Vec<_>>().join("\n")
}
