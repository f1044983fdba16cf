//! The options that `solve` and `submit` share.

use std::path::{Path, PathBuf};
use std::time::Duration;

use syncroute_model::{Objective, Problem, ViolationKind};
use syncroute_proto::v1;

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
    #[arg(long, value_enum, default_value = "auto")]
    method: Method,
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
    pub(super) fn request(&self, file: &Path) -> Result<(Problem, v1::SubmitJobRequest), Failure> {
        if let Some(out) = &self.out {
            check_destination(out)?;
            check_distinct(out, file)?;
        }
        let problem = self.problem.load(file, self.objective)?;
        let method = match self.method {
            Method::Auto => v1::Method::Auto,
            Method::RuinRecreate => v1::Method::RuinRecreate,
            Method::SaIls => v1::Method::SaIls,
            Method::Pso => v1::Method::Pso,
        };
        let settings = v1::Settings {
            seconds: self.time.map(|time| time.as_secs_f64()),
            iterations: self.iterations,
            threads: self.threads.unwrap_or(0),
            seed: self.seed,
            method: method.into(),
            pso: Some(self.pso.settings()),
            set_covering: self.set_covering,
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
