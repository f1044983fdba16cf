//! The options that `solve` and `submit` share.

use std::path::{Path, PathBuf};
use std::time::Duration;

use syncroute_model::{Objective, Problem, Verdict, ViolationKind, plain};
use syncroute_proto::v1;

use super::bound_method::BoundMethod;
use super::exact::ExactOptions;
use super::method::{AnyMethod, Method, any_method};
use super::pso::PsoOptions;
use super::values::{duration, on_or_off, slot_count};
use crate::failure::Failure;
use crate::input::ProblemArgs;

/// The options of `submit` that make a job one that only bounds the fleet.
#[derive(clap::Args)]
#[command(next_help_heading = "Proofs")]
pub(crate) struct BoundOptions {
    /// Only prove how few vehicles can do, as `bound` does; --method then takes its methods
    #[arg(long, conflicts_with = "iterations")]
    pub(crate) bound_only: bool,
    /// With --bound-only, stop once this many vehicles are proved necessary
    #[arg(long, value_name = "N", requires = "bound_only")]
    upper: Option<u32>,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Solving")]
pub(crate) struct SolveOptions {
    /// The wall-clock budget, such as 90, 60s, 10m or 8h [default: 60s, unless --iterations is given]
    #[arg(long, value_parser = duration, allow_hyphen_values = true)]
    time: Option<Duration>,
    /// A budget of work; the same seed and --threads then give the same plan
    #[arg(long, value_name = "N")]
    iterations: Option<u64>,
    /// The most cores, or cluster slots, to use [default: all]
    #[arg(long, value_name = "N", value_parser = slot_count())]
    pub(crate) threads: Option<u32>,
    /// Seeds every random choice
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// fleet (vehicles, then distance), or weights such as distance=1,lateness=2 on distance,
    /// preference, balance, lateness, max_lateness, duration, waiting, overtime and changes
    /// [default: the file's; fleet for benchmark formats]
    #[arg(long)]
    pub(crate) objective: Option<Objective>,
    /// How to search
    #[arg(long, value_parser = any_method(), default_value = "auto")]
    method: AnyMethod,
    /// Run pso or sa-ils as the thesis prints it, without later additions
    #[arg(long)]
    faithful: bool,
    /// Put plans together from the routes that the search has seen [default: on for pso]
    #[arg(long, value_name = "on|off", value_parser = on_or_off(), hide_possible_values = true)]
    set_covering: Option<bool>,
    /// A result, route file, schedule or tour to start from; the result is never worse
    #[arg(long, value_name = "PLAN")]
    pub(crate) initial: Option<PathBuf>,
    #[command(flatten)]
    pub(crate) problem: ProblemArgs,
    #[command(flatten)]
    pso: PsoOptions,
    #[command(flatten)]
    exact: ExactOptions,
}

impl SolveOptions {
    pub(crate) fn settings(&self, bound: Option<&BoundOptions>) -> Result<v1::Settings, Failure> {
        let (method, bound_only) = match (self.method, bound.filter(|bound| bound.bound_only)) {
            (AnyMethod::Search(method), None) => (method, None),
            (AnyMethod::Search(Method::Auto), Some(bound)) => {
                (Method::Auto, Some(BoundMethod::All.settings(bound.upper)))
            }
            (AnyMethod::Bound(method), Some(bound)) => {
                (Method::Auto, Some(method.settings(bound.upper)))
            }
            (AnyMethod::Search(_), Some(_)) => {
                return Err(Failure::input(
                    "with --bound-only, --method takes the methods of `syncroute bound`",
                ));
            }
            (AnyMethod::Bound(_), None) => {
                return Err(Failure::input(
                    "that --method bounds the fleet; use it with `bound` or `submit --bound-only`",
                ));
            }
        };
        Ok(v1::Settings {
            seconds: self.time.map(|time| time.as_secs_f64()),
            iterations: self.iterations,
            threads: self.threads.unwrap_or(0),
            seed: self.seed,
            method: v1::Method::from(method).into(),
            pso: Some(self.pso.settings()),
            faithful: self.faithful,
            set_covering: self.set_covering,
            exact: self.exact.settings(),
            gap: self.exact.gap,
            bound_only,
        })
    }

    pub(crate) fn load(&self, file: &Path) -> Result<Problem, Failure> {
        self.problem.load(file, self.objective)
    }

    pub(crate) fn reading(&self) -> String {
        format!("{:?} {:?}", self.problem, self.objective)
    }

    pub(crate) fn initial(&self, problem: &Problem) -> Result<Option<v1::Plan>, Failure> {
        self.initial.as_deref().map(|path| initial_plan(&self.problem, problem, path)).transpose()
    }

    /// Reads the files, and refuses now whatever would be refused after the search.
    pub(crate) fn request(
        &self,
        file: &Path,
        bound: Option<&BoundOptions>,
    ) -> Result<(Problem, v1::SubmitJobRequest), Failure> {
        let settings = Some(self.settings(bound)?);
        let problem = self.load(file)?;
        let initial = self.initial(&problem)?;
        Ok((problem, v1::SubmitJobRequest { settings, initial, ..Default::default() }))
    }
}

pub(crate) fn initial_plan(
    args: &ProblemArgs,
    problem: &Problem,
    path: &Path,
) -> Result<v1::Plan, Failure> {
    let verdict = args.load_plan(problem, path)?;
    check_initial(&verdict, &path.display().to_string())?;
    Ok((&verdict).into())
}

/// A plan to start from may leave visits out, and break no other rule.
pub fn check_initial(verdict: &Verdict, name: &str) -> Result<(), Failure> {
    let violations =
        verdict.violations.iter().filter(|violation| violation.kind != ViolationKind::Unserved);
    let lines: Vec<_> = violations
        .take(10)
        .map(|violation| plain(&format!("{name}: {}", violation.message)))
        .collect();
    if lines.is_empty() {
        return Ok(());
    }
    Err(Failure::input(format!(
        "the initial plan breaks the rules\n       {}",
        lines.join("\n       ")
    )))
}
