//! A result together with its comparison, as commands print and save it.

use std::path::Path;

use serde::Serialize;
use syncroute_model::{Problem, Report};

use crate::files::save;
use crate::text::summary;
use crate::{Comparison, Error, Roads};

/// A result's JSON, with `best_known` added where a record applies.
#[derive(Clone, Copy, Serialize)]
pub struct Compared<'a> {
    #[serde(flatten)]
    pub report: &'a Report,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub best_known: Option<&'a Comparison>,
    /// For maps, which else have straight legs.
    #[serde(skip)]
    pub roads: Option<&'a Roads>,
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
        save(path, problem, *self)
    }
}
