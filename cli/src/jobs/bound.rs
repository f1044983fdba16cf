//! `bound`: how few vehicles can do, on a cluster in this process.

use std::path::PathBuf;
use std::time::Duration;

use syncroute_client::all_cores;
use syncroute_proto::v1;

use super::delivery::Delivery;
use super::solve::run_here;
use crate::failure::{Failure, Outcome};
use crate::input::ProblemArgs;
use crate::options::{BoundMethod, duration, slot_count};

#[derive(clap::Args)]
#[command(after_help = "Example:\n  syncroute bound R101.txt --time 30s --upper 19")]
pub(crate) struct Args {
    /// A problem: native JSON, a visits spreadsheet (CSV), Solomon, VRPLIB or Cordeau
    file: PathBuf,
    /// Which proof to try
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
    problem: ProblemArgs,
}

pub(super) async fn run(args: Args, json: bool) -> Result<Outcome, Failure> {
    let began = std::time::Instant::now();
    let problem = args.problem.load(&args.file, None)?;
    let settings = v1::Settings {
        seconds: Some(args.time.as_secs_f64()),
        bound_only: Some(args.method.settings(args.upper)),
        ..Default::default()
    };
    let request = v1::SubmitJobRequest { settings: Some(settings), ..Default::default() };
    let threads = args.threads.unwrap_or_else(all_cores);
    run_here(problem, request, threads, began, false).await?.present(&Delivery::default(), json)
}
