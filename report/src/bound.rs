//! The result of a job that only proves a bound.

use std::collections::BTreeMap;
use std::path::Path;

use serde::Serialize;
use syncroute_model::{Bounds, Problem, Report, Rounding, Stopped, WitnessReport, plain};
use syncroute_proto::v1;

use crate::Error;
use crate::files::{to_json, write_file};
use crate::text::summary::bounded_objective;
use crate::text::{counted, number};

#[derive(Serialize)]
pub struct BoundReport {
    version: u32,
    name: String,
    /// No complete plan uses fewer.
    vehicles: usize,
    method: Option<String>,
    witness: Option<WitnessReport>,
    methods: BTreeMap<String, usize>,
    witnesses: BTreeMap<String, WitnessReport>,
    /// The fleet of the best complete plan that the job had, checked.
    plan_vehicles: Option<usize>,
    /// Why the problem has no complete plan, if that is proved.
    #[serde(skip_serializing_if = "Option::is_none")]
    infeasible: Option<String>,
    #[serde(flatten)]
    objective: Option<ObjectiveReport>,
    stopped: Option<Stopped>,
    rounding: Rounding,
    solver_version: String,
    seconds: f64,
}

#[derive(Serialize)]
struct ObjectiveReport {
    /// No complete plan has a lower one; under `fleet`, none with the plan's vehicles.
    objective: Option<f64>,
    objective_method: Option<String>,
    /// Of the best complete plan that the job had, checked.
    plan_objective: Option<f64>,
    gap: Option<f64>,
    #[serde(skip)]
    line: String,
}

impl BoundReport {
    /// `None` for a job that searches for a plan.
    pub fn of_job(
        problem: &Problem,
        job: &v1::Job,
        report: &Report,
        result: &v1::JobResult,
    ) -> Option<Self> {
        let asked = job.settings?.bound_only?;
        let bound = Self::new(problem, report, result);
        Some(if asked.proves_objective { bound.with_objective(report) } else { bound })
    }

    fn new(problem: &Problem, report: &Report, result: &v1::JobResult) -> Self {
        let bounds: Vec<_> = result
            .method_bounds
            .iter()
            .filter_map(|it| it.to_model(problem.visits.len()))
            .collect();
        Self {
            version: report.version,
            name: report.name.clone(),
            vehicles: report.bounds.vehicles.unwrap_or(0),
            method: report.bounds.vehicles_method.clone(),
            witness: report.bounds.vehicles_witness.clone(),
            methods: bounds.iter().map(|it| (it.method.clone(), it.vehicles)).collect(),
            witnesses: bounds
                .iter()
                .map(|it| (it.method.clone(), WitnessReport::new(problem, &it.witness)))
                .collect(),
            plan_vehicles: report.status.is_complete().then_some(report.vehicles),
            infeasible: report.reason.clone(),
            objective: None,
            stopped: report.stopped,
            rounding: report.rounding,
            solver_version: report.solver_version.clone(),
            seconds: report.seconds,
        }
    }

    /// For a job that bounds the objective.
    fn with_objective(self, report: &Report) -> Self {
        let plan_objective = report.status.is_complete().then_some(report.objective);
        let line = match (report.bounds.objective, plan_objective) {
            (None, _) => "no bound yet".into(),
            (Some(bound), None) => format!("lower bound {}", number(bound)),
            (Some(bound), Some(_)) => {
                format!("the best plan at hand has {}", bounded_objective(report, bound))
            }
        };
        let Bounds { objective, objective_method, gap, .. } = report.bounds.clone();
        Self {
            objective: Some(ObjectiveReport {
                objective,
                objective_method,
                plan_objective,
                gap,
                line,
            }),
            ..self
        }
    }

    pub fn check_destination(path: &Path) -> Result<(), Error> {
        if path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("json")) {
            return Ok(());
        }
        Err(Error::write(path, "a bound has no routes, so the name must end in .json"))
    }

    pub fn save(&self, path: &Path) -> Result<(), Error> {
        Self::check_destination(path)?;
        write_file(path, &to_json(self)?)
    }

    pub fn render(&self) -> String {
        let fleet = counted(self.vehicles, "vehicle");
        let verdict = match self.plan_vehicles {
            _ if self.method.is_none() => "no bound yet".into(),
            Some(plan) if plan == self.vehicles => format!("{fleet}, proved minimal"),
            Some(plan) => format!("at least {fleet}; the best plan at hand has {plan}"),
            None => format!("at least {fleet}"),
        };
        let ending = match self.stopped {
            Some(Stopped::Time) => ", out of time",
            Some(Stopped::Interrupted | Stopped::Cancelled) => ", stopped early",
            _ => "",
        };
        let mut lines = vec![format!("{}: {verdict} ({:.2}s{ending})", self.name, self.seconds)];
        lines.extend(self.objective.iter().map(|it| format!("objective: {}", it.line)));
        lines.extend(self.infeasible.iter().map(|reason| format!("infeasible: {reason}")));
        let mut methods: Vec<_> = self.methods.iter().collect();
        methods.sort_by_key(|&(method, &vehicles)| {
            (std::cmp::Reverse(vehicles), Some(method) != self.method.as_ref())
        });
        let mut said = Vec::new();
        for (method, vehicles) in methods {
            // A method that adds nothing has the witness of the one that it starts from.
            let sentence = &self.witnesses[method].sentence;
            let proof = if said.contains(&sentence) { "as above" } else { sentence };
            lines.push(format!("  {method:<8} {vehicles:>4}  {proof}"));
            said.push(sentence);
        }
        lines.iter().map(|line| plain(line) + "\n").collect()
    }
}
