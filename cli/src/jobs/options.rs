//! The options that `solve` and `submit` share.

use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::ValueEnum;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use syncroute_model::{Objective, Problem, ViolationKind};
use syncroute_proto::v1;

use super::bound::{self, BoundReport};
use super::exact_options::ExactOptions;
use super::pso_options::{PsoOptions, on_or_off};
use crate::failure::Failure;
use crate::input::{ProblemArgs, load_plan};
use crate::output::{check_destination, check_distinct, plain};

const MOST_THREADS: i64 = 4_096;

#[derive(clap::ValueEnum, Clone, Copy)]
enum Method {
    /// The mix that suits the problem
    Auto,
    /// Route elimination, then ruin and recreate
    RuinRecreate,
    /// Restarts of simulated annealing over iterated local search, for small problems with links
    SaIls,
    /// Particle swarms and set covering, for identical vehicles and visits without links
    Pso,
    /// The reduced integer program, for small problems
    Mip,
    /// The three-index integer program, for small problems
    MipClassic,
    /// Constraint programming, for small problems
    Cp,
    /// Branch and price on set partitioning, for small problems
    Partition,
}

#[derive(Clone, Copy)]
enum AnyMethod {
    Search(Method),
    Bound(bound::Method),
}

/// The help lists only the ways to search, as the rest need `submit --bound-only`.
fn any_method() -> impl TypedValueParser<Value = AnyMethod> {
    let searches = Method::value_variants().iter().filter_map(Method::to_possible_value);
    let bounds = bound::Method::value_variants().iter().filter_map(ValueEnum::to_possible_value);
    PossibleValuesParser::new(searches.chain(bounds.map(|name| name.hide(true)))).try_map(|name| {
        (Method::from_str(&name, false).map(AnyMethod::Search))
            .or_else(|_| ValueEnum::from_str(&name, false).map(AnyMethod::Bound))
    })
}

/// The options of `submit` that make a job one that only bounds the fleet.
#[derive(clap::Args)]
pub(super) struct BoundOptions {
    /// Only prove how few vehicles can do, as `bound` does; --method then takes its methods
    #[arg(long, conflicts_with = "iterations")]
    bound_only: bool,
    /// With --bound-only, stop once this many vehicles are proved necessary
    #[arg(long, value_name = "N", requires = "bound_only")]
    upper: Option<u32>,
}

#[derive(clap::Args)]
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
    /// A result or route file to start from; the result is never worse
    #[arg(long, value_name = "PLAN")]
    pub(super) initial: Option<PathBuf>,
    /// Save the result (.json) or its routes (.sol)
    #[arg(long, value_name = "FILE")]
    pub(super) out: Option<PathBuf>,
    /// Print a line for each better plan, even when standard error is not a terminal
    #[arg(long)]
    pub(super) progress: bool,
    #[command(flatten)]
    problem: ProblemArgs,
    #[command(flatten)]
    pso: Box<PsoOptions>,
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
    /// Reads the files, and refuses now whatever would be refused after the search.
    pub(super) fn request(
        &self,
        file: &Path,
        bound: Option<&BoundOptions>,
    ) -> Result<(Problem, v1::SubmitJobRequest), Failure> {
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
        if let Some(out) = &self.out {
            if bound_only.is_some() {
                BoundReport::check_destination(out)?;
            }
            check_destination(out)?;
            check_distinct(out, file)?;
        }
        let problem = self.problem.load(file, self.objective)?;
        let method = match method {
            Method::Auto => v1::Method::Auto,
            Method::RuinRecreate => v1::Method::RuinRecreate,
            Method::SaIls => v1::Method::SaIls,
            Method::Pso => v1::Method::Pso,
            Method::Mip => v1::Method::Mip,
            Method::MipClassic => v1::Method::MipClassic,
            Method::Cp => v1::Method::Cp,
            Method::Partition => v1::Method::Partition,
        };
        let settings = v1::Settings {
            seconds: self.time.map(|time| time.as_secs_f64()),
            iterations: self.iterations,
            threads: self.threads.unwrap_or(0),
            seed: self.seed,
            method: method.into(),
            pso: Some(self.pso.settings()),
            set_covering: self.set_covering,
            exact: self.exact.settings(),
            gap: self.exact.gap,
            bound_only,
        };
        let initial =
            self.initial.as_deref().map(|path| initial_plan(&problem, path)).transpose()?;
        let request = v1::SubmitJobRequest {
            problem: Some((&problem).into()),
            settings: Some(settings),
            initial,
        };
        Ok((problem, request))
    }
}

fn initial_plan(problem: &Problem, path: &Path) -> Result<v1::Plan, Failure> {
    let verdict = load_plan(problem, path)?;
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
