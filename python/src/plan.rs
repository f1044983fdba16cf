//! Plans that come from Python, and results that go to it.

use std::path::PathBuf;

use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use syncroute_cli::embedded::{Failure, in_values};
use syncroute_client::model::{Report, Verdict, read_plan};
use syncroute_report::files::to_json;
use syncroute_report::{Compared, Comparison, Records, Roads};

use crate::problem::Problem;

#[derive(FromPyObject)]
pub(crate) enum Plan {
    /// As in a result file.
    Json(PyBackedBytes),
    File(PathBuf),
}

impl Plan {
    pub(crate) fn check(&self, problem: &Problem) -> Result<Verdict, Failure> {
        match self {
            Self::Json(text) => {
                Ok(read_plan(text, &problem.model).map_err(in_values)?.check(&problem.model))
            }
            Self::File(path) => problem.options.read_plan(&problem.model, path),
        }
    }
}

/// A result, with what is shown beside it.
pub(crate) struct Shown {
    pub(crate) report: Report,
    best_known: Option<Comparison>,
    pub(crate) roads: Option<Roads>,
}

impl Shown {
    pub(crate) fn new(problem: &Problem, report: Report) -> Result<Self, Failure> {
        let best_known = Records::load(None)?.compare(&problem.model, &report);
        Ok(Self { report, best_known, roads: None })
    }

    pub(crate) fn from_json(problem: &Problem, text: &str) -> Result<Self, Failure> {
        let report = serde_json::from_str(text).map_err(|it| Failure::System(it.to_string()))?;
        Self::new(problem, report)
    }

    pub(crate) fn plan(&self) -> Compared<'_> {
        let (best_known, roads) = (self.best_known.as_ref(), self.roads.as_ref());
        Compared { report: &self.report, best_known, roads }
    }

    pub(crate) fn to_json(&self) -> Result<String, Failure> {
        Ok(to_json(&self.plan())?)
    }
}
