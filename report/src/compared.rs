//! A result together with its comparison, as commands print and save it.

use std::path::Path;

use serde::Serialize;
use syncroute_model::{Problem, Report};

use crate::Comparison;
use crate::Error;
use crate::files::{save, to_json, write_file};
use crate::text::summary;

/// A result's JSON, with `best_known` added where a record applies.
#[derive(Clone, Copy, Serialize)]
pub struct Compared<'a> {
    #[serde(flatten)]
    pub report: &'a Report,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub best_known: Option<&'a Comparison>,
}

impl Compared<'_> {
    /// The lines about the plan as a whole, with labels.
    pub(crate) fn figures(&self, problem: &Problem) -> Vec<[String; 2]> {
        summary::figures(
            problem,
            self.report,
            self.best_known.map_or_else(Vec::new, Comparison::lines),
        )
    }

    /// A result for the terminal: the summary, the routes, and whatever is wrong or left out.
    pub fn render(&self, problem: &Problem) -> String {
        crate::text::render(problem, self.report, &self.figures(problem))
    }

    /// Saves what the name's ending says. Only a result has room for the record.
    pub fn save(&self, path: &Path, problem: &Problem) -> Result<(), Error> {
        if path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("json")) {
            write_file(path, &to_json(self)?)
        } else {
            save(path, problem, self.report)
        }
    }
}
