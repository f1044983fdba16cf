//! A search or a proof, here or on a cluster.

use std::ops::ControlFlow;
use std::path::PathBuf;
use std::time::Duration;

use pyo3::exceptions::PyKeyboardInterrupt;
use pyo3::prelude::*;
use serde_json::json;
use syncroute_cli::embedded::{Failure, Options, check_initial, save_certificate};
use syncroute_client::model::TimedPlan;
use syncroute_client::{Address, Progress, Snapshot, Solver, v1};
use syncroute_report::BoundReport;
use syncroute_report::files::{check_writable, to_json};

use crate::calls::detached;
use crate::plan::{Plan, Shown};
use crate::problem::Problem;

/// A URL, a token, a certificate authority, and the seconds for which to keep trying.
type Coordinator = (String, Option<String>, Option<String>, Option<f64>);

#[pyclass(frozen, module = "syncroute._native")]
pub(crate) struct Job {
    options: String,
    proves_objective: bool,
    initial: Option<Plan>,
    coordinator: Option<Coordinator>,
    certificate: Option<PathBuf>,
}

#[pymethods]
impl Job {
    #[new]
    fn new(
        options: String,
        proves_objective: bool,
        initial: Option<Plan>,
        coordinator: Option<Coordinator>,
        certificate: Option<PathBuf>,
    ) -> Self {
        Self { options, proves_objective, initial, coordinator, certificate }
    }

    /// The job ends early if `watch` returns false or raises. Ctrl-C is no error.
    fn run(&self, py: Python<'_>, problem: &Problem, watch: Py<PyAny>) -> PyResult<String> {
        let mut raised = None;
        let answer = detached(py, || {
            let snapshot = self.solver(problem)?.run(&problem.model, |progress| {
                let go_on = Python::attach(|py| {
                    py.check_signals()?;
                    watch.call1(py, (describe(progress),))?.is_truthy(py)
                });
                let go_on = go_on.map_err(|error| raised = Some(error)) == Ok(true);
                if go_on { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
            })?;
            self.answer(problem, snapshot)
        });
        // A Ctrl-C that came as the job was ending must not cost its plan either.
        let mut errors = raised.into_iter().chain(py.check_signals().err());
        let is_fatal =
            |error: &PyErr| answer.is_err() || !error.is_instance_of::<PyKeyboardInterrupt>(py);
        errors.find(is_fatal).map_or(answer, Err)
    }
}

impl Job {
    fn solver(&self, problem: &Problem) -> Result<Solver, Failure> {
        let mut settings = Options::from_json(&self.options)?.settings()?;
        if let Some(bound) = &mut settings.bound_only {
            bound.proves_objective = self.proves_objective;
        }
        self.certificate.as_deref().map(check_writable).transpose()?;
        let mut solver = Solver::new().configure(|all| *all = settings);
        if let Some(plan) = &self.initial {
            let verdict = plan.check(problem)?;
            check_initial(&verdict, "initial")?;
            solver = solver.initial_timed(&TimedPlan::from(&v1::Plan::from(&verdict)));
        }
        Ok(match &self.coordinator {
            Some(coordinator) => solver.cluster(address(coordinator)?),
            None => solver,
        })
    }

    fn answer(&self, problem: &Problem, snapshot: Snapshot) -> Result<String, Failure> {
        snapshot.check_failure()?;
        let Snapshot { job, result, report, .. } = snapshot;
        if let Some(path) = &self.certificate {
            save_certificate(path, &problem.model, &result)?;
        }
        match BoundReport::of_job(&problem.model, &job, &report, &result) {
            Some(bound) => Ok(to_json(&bound)?),
            None => Shown::new(problem, report)?.to_json(),
        }
    }
}

fn address((url, token, authority, reconnect): &Coordinator) -> Result<Address, Failure> {
    let mut address = Address::new(url);
    if let Some(token) = token {
        address = address.with_token(token).map_err(|it| Failure::Input(format!("token: {it}")))?;
    }
    address.authority.clone_from(authority);
    address.reconnect = (reconnect.map(Duration::try_from_secs_f64).transpose())
        .map_err(|_| Failure::Input("reconnect: give seconds, 0 or more".into()))?;
    Ok(address)
}

fn describe(progress: &Progress) -> String {
    let best = progress.best;
    let figures = json!({
        "seconds": progress.seconds,
        "improved": progress.has_improved,
        "vehicles": best.map(|it| it.vehicles),
        "distance": best.map(|it| it.distance),
        "objective": best.map(|it| it.objective),
        "unserved": best.map(|it| it.unserved),
        "bounds": {"vehicles": progress.fleet_bound, "objective": progress.objective_bound},
        "warnings": progress.warnings,
    });
    figures.to_string()
}
