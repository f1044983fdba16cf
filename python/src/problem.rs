//! A problem, with the options that it was read by.

use std::path::PathBuf;

use pyo3::buffer::PyBuffer;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use syncroute_cli::embedded::{Failure, Options};
use syncroute_client::model::{self, Matrix, Travel, write_problem};
use syncroute_report::files::write_file;
use syncroute_report::{checked, plan_page};

use crate::calls::detached;
use crate::plan::{Plan, Shown};

#[pyclass(frozen, module = "syncroute._native")]
pub(crate) struct Problem {
    pub(crate) model: model::Problem,
    pub(crate) options: Options,
}

#[pyfunction]
pub(crate) fn read(py: Python<'_>, path: PathBuf, options: &str) -> PyResult<Problem> {
    detached(py, || {
        let options = Options::from_json(options)?;
        Ok(Problem { model: options.read(&path)?, options })
    })
}

/// A profile's name or `None`, and its times and distances.
type Arrays = (Option<String>, PyBuffer<f64>, Option<PyBuffer<f64>>);

/// From the text of a problem file that lacks the travel in `arrays`.
#[pyfunction]
pub(crate) fn build(
    py: Python<'_>,
    text: &[u8],
    arrays: Vec<Arrays>,
    options: &str,
) -> PyResult<Problem> {
    let matrix = |array: PyBuffer<f64>| {
        let matrix = Matrix::new(array.item_count().isqrt(), array.to_vec(py)?);
        matrix.ok_or_else(|| PyValueError::new_err("a matrix must be square"))
    };
    let mut travels = Vec::new();
    for (profile, time, distance) in arrays {
        let (time, distance) = (matrix(time)?, distance.map(matrix).transpose()?);
        travels.push((profile, Travel::Matrices { time, distance }));
    }
    detached(py, || {
        let options = Options::from_json(options)?;
        Ok(Problem { model: options.build(text, travels)?, options })
    })
}

#[pymethods]
impl Problem {
    fn name(&self) -> &str {
        &self.model.name
    }

    fn sizes(&self) -> (usize, usize) {
        (self.model.visits.len(), self.model.fleet_size())
    }

    fn equals(&self, other: &Self) -> bool {
        self.model == other.model
    }

    fn with_objective(&self, py: Python<'_>, objective: &str) -> PyResult<Self> {
        detached(py, || {
            let mut parts = self.model.clone().into_parts();
            parts.objective = objective.parse().map_err(Failure::Input)?;
            let model = model::Problem::new(parts).map_err(|it| Failure::Input(it.to_string()))?;
            Ok(Self { model, options: self.options.clone() })
        })
    }

    fn to_json(&self, py: Python<'_>) -> String {
        py.detach(|| write_problem(&self.model))
    }

    fn save(&self, py: Python<'_>, path: PathBuf) -> PyResult<()> {
        detached(py, || Ok(write_file(&path, &write_problem(&self.model))?))
    }

    fn check(&self, py: Python<'_>, plan: Plan) -> PyResult<String> {
        detached(py, || Shown::new(self, checked(&self.model, plan.check(self)?))?.to_json())
    }

    fn summary(&self, py: Python<'_>, result: &str) -> PyResult<String> {
        detached(py, || Ok(Shown::from_json(self, result)?.plan().render(&self.model)))
    }

    fn page(&self, py: Python<'_>, result: &str) -> PyResult<String> {
        detached(py, || {
            let mut shown = Shown::from_json(self, result)?;
            shown.roads = self.options.roads(&self.model, &shown.report, None);
            Ok(plan_page(&self.model, shown.plan())?)
        })
    }

    fn save_plan(&self, py: Python<'_>, result: &str, path: PathBuf) -> PyResult<()> {
        if path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("html")) {
            let page = self.page(py, result)?;
            return detached(py, || Ok(write_file(&path, &page)?));
        }
        detached(py, || {
            let mut shown = Shown::from_json(self, result)?;
            shown.roads = self.options.roads(&self.model, &shown.report, Some(&path));
            Ok(shown.plan().save(&path, &self.model)?)
        })
    }
}
