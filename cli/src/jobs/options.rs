//! The options that `solve` and `submit` share.

use std::path::{Path, PathBuf};
use std::time::Duration;

use syncroute_model::{Objective, Problem, ViolationKind};
use syncroute_proto::v1;

use super::bound;
use super::exact_options::ExactOptions;
use super::method::{AnyMethod, Method, any_method};
use super::pso_options::{PsoOptions, on_or_off};
use crate::failure::Failure;
use crate::input::ProblemArgs;
use crate::output::plain;

const MOST_THREADS: i64 = 4_096;

/// The options of `submit` that make a job one that only bounds the fleet.
#[derive(clap::Args)]
#[command(next_help_heading = "Proofs")]
pub(super) struct BoundOptions {
    /// Only prove how few vehicles can do, as `bound` does; --method then takes its methods
    #[arg(long, conflicts_with = "iterations")]
    pub(super) bound_only: bool,
    /// With --bound-only, stop once this many vehicles are proved necessary
    #[arg(long, value_name = "N", requires = "bound_only")]
    upper: Option<u32>,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Solving")]
pub(super) struct SolveOptions {
    /// The wall-clock budget, such as 90, 60s, 10m or 8h [default: 60s, unless --iterations is given]
    #[arg(long, value_parser = duration, allow_hyphen_values = true)]
    time: Option<Duration>,
    /// A budget of work; the same seed and --threads then give the same plan
    #[arg(long, value_name = "N")]
    iterations: Option<u64>,
    /// The most cores, or cluster slots, to use [default: all]
    #[arg(long, value_name = "N", value_parser = slot_count())]
    pub(super) threads: Option<u32>,
    /// Seeds every random choice
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// fleet (vehicles, then distance), distance, preference, balance, or weights such as
    /// distance=1,balance=2 [default: the file's; fleet for benchmark formats]
    #[arg(long)]
    objective: Option<Objective>,
    /// How to search
    #[arg(long, value_parser = any_method(), default_value = "auto")]
    method: AnyMethod,
    /// Put plans together from the routes that the search has seen [default: on for pso]
    #[arg(long, value_name = "on|off", value_parser = on_or_off(), hide_possible_values = true)]
    set_covering: Option<bool>,
    /// A result, route file, schedule or tour to start from; the result is never worse
    #[arg(long, value_name = "PLAN")]
    pub(super) initial: Option<PathBuf>,
    #[command(flatten)]
    pub(super) problem: ProblemArgs,
    #[command(flatten)]
    pso: PsoOptions,
    #[command(flatten)]
    exact: ExactOptions,
}

pub(crate) fn slot_count() -> clap::builder::RangedI64ValueParser<u32> {
    clap::value_parser!(u32).range(1..=MOST_THREADS)
}

pub(crate) fn all_cores() -> u32 {
    std::thread::available_parallelism().map_or(1, |cores| cores.get() as u32)
}

pub(super) fn duration(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().map(Duration::try_from_secs_f64);
    let parsed = seconds.map_or_else(|| humantime::parse_duration(text).ok(), Result::ok);
    parsed.ok_or("give seconds, 0 or more, or a time such as 60s, 10m or 8h")
}

impl SolveOptions {
    pub(super) fn settings(&self, bound: Option<&BoundOptions>) -> Result<v1::Settings, Failure> {
        let (method, bound_only) = match (self.method, bound.filter(|bound| bound.bound_only)) {
            (AnyMethod::Search(method), None) => (method, None),
            (AnyMethod::Search(Method::Auto), Some(bound)) => {
                (Method::Auto, Some(bound::Method::All.settings(bound.upper)))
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
            set_covering: self.set_covering,
            exact: self.exact.settings(),
            gap: self.exact.gap,
            bound_only,
        })
    }

    pub(super) fn load(&self, file: &Path) -> Result<Problem, Failure> {
        self.problem.load(file, self.objective)
    }

    pub(super) fn reading(&self) -> String {
        format!("{:?} {:?}", self.problem, self.objective)
    }

    pub(super) fn initial(&self, problem: &Problem) -> Result<Option<v1::Plan>, Failure> {
        self.initial.as_deref().map(|path| initial_plan(&self.problem, problem, path)).transpose()
    }

    /// Reads the files, and refuses now whatever would be refused after the search.
    pub(super) fn request(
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

fn initial_plan(args: &ProblemArgs, problem: &Problem, path: &Path) -> Result<v1::Plan, Failure> {
    let verdict = args.load_plan(problem, path)?;
    let broken =
        verdict.violations.iter().filter(|violation| violation.kind != ViolationKind::Unserved);
    let lines: Vec<_> = broken
        .take(10)
        .map(|violation| plain(&format!("{}: {}", path.display(), violation.message)))
        .collect();
    if lines.is_empty() {
        return Ok((&verdict.plan).into());
    }
    Err(Failure::input(format!(
        "the initial plan breaks the rules\n       {}",
        lines.join("\n       ")
    )))
}
