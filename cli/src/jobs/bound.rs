//! `bound`: how few vehicles can do, or how low the objective can be, on a cluster in this process.

use std::path::PathBuf;
use std::time::Duration;

use syncroute_client::all_cores;
use syncroute_model::Objective;
use syncroute_proto::v1;

use super::delivery::OutputArgs;
use super::solve::run_here;
use crate::failure::{Failure, Outcome};
use crate::input::ProblemArgs;
use crate::options::{BoundMethod, duration, initial_plan, slot_count};

#[derive(clap::ValueEnum, Clone, Copy, PartialEq)]
enum Aim {
    /// How few vehicles can do
    Fleet,
    /// How low the objective can be; under `fleet`, with the best plan's vehicles
    Objective,
}

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  syncroute bound R101.txt --time 30s --upper 19\n  \
    syncroute bound R101.txt --prove objective --objective distance --certificate proof.json")]
pub(crate) struct Args {
    /// A problem: native JSON, a visits spreadsheet (CSV), Solomon, VRPLIB or Cordeau
    file: PathBuf,
    /// What to bound
    #[arg(long, value_enum, default_value = "fleet")]
    prove: Aim,
    /// For --prove objective: fleet, distance, preference, balance, or weights
    #[arg(long)]
    objective: Option<Objective>,
    /// A plan to start from, in place of a short search
    #[arg(long, value_name = "PLAN")]
    initial: Option<PathBuf>,
    /// Save a proof of the lower bounds, which `syncroute verify` checks
    #[arg(long, value_name = "FILE.json")]
    certificate: Option<PathBuf>,
    /// Which proof of the fleet to try
    #[arg(long, value_enum, default_value = "all")]
    method: BoundMethod,
    /// Stop once this many vehicles are proved necessary
    #[arg(long, value_name = "N")]
    upper: Option<u32>,
    /// The most time to take, such as 90, 60s, 10m or 8h
    #[arg(long, value_parser = duration, allow_hyphen_values = true, default_value = "60s")]
    time: Duration,
    /// The most cores to use [default: all]
    #[arg(long, value_name = "N", value_parser = slot_count())]
    threads: Option<u32>,
    #[command(flatten)]
    problem: Box<ProblemArgs>,
}

pub(super) async fn run(args: Args, json: bool) -> Result<Outcome, Failure> {
    let began = std::time::Instant::now();
    let proves_objective = args.prove == Aim::Objective;
    if proves_objective && (args.upper.is_some() || !matches!(args.method, BoundMethod::All)) {
        return Err(Failure::input(
            "--method and --upper are about the fleet, so they do not go with --prove objective",
        ));
    } else if !proves_objective && args.objective.is_some() {
        return Err(Failure::input("--objective needs --prove objective"));
    }
    let delivery = OutputArgs::with_certificate(args.certificate)
        .prepare(Some((&*args.problem, &args.file)))?;
    let problem = args.problem.load(&args.file, args.objective)?;
    let initial =
        args.initial.map(|path| initial_plan(&args.problem, &problem, &path)).transpose()?;
    let settings = v1::Settings {
        seconds: Some(args.time.as_secs_f64()),
        bound_only: Some(v1::BoundSettings {
            proves_objective,
            ..args.method.settings(args.upper)
        }),
        ..Default::default()
    };
    let request = v1::SubmitJobRequest { settings: Some(settings), initial, ..Default::default() };
    let threads = args.threads.unwrap_or_else(all_cores);
    run_here(problem, request, threads, began, false, None).await?.present(&delivery, json)
}
