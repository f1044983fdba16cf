//! `bound`: how few vehicles can do, on a cluster in this process.

mod report;

use std::path::PathBuf;
use std::time::Duration;

use syncroute_proto::v1;

use super::delivery::Delivery;
use super::options::{all_cores, duration, slot_count};
use super::solve::run_here;
use crate::failure::{Failure, Outcome};
use crate::input::ProblemArgs;
pub(super) use report::BoundReport;

#[derive(clap::ValueEnum, Clone, Copy)]
pub(super) enum Method {
    /// Every method below, the most promising first
    All,
    /// The demand, packed into vehicles
    Capacity,
    /// Visits of which no two can share a vehicle
    Clique,
    /// The least time that each visit takes, packed into working days
    Bp,
    /// Energetic reasoning: the work that must be done within an interval
    Er,
    /// Energetic reasoning with bin packing
    Erbpp,
    /// Energetic reasoning with bin packing under conflicts
    Erbppc,
    /// Energetic reasoning that also rules out starts and arcs by trying them
    Shaving,
    /// Solves exactly the visits trapped by an interval
    Subsets,
    /// Linear programming, by column generation
    Lp,
}

impl Method {
    pub(super) fn settings(self, upper: Option<u32>) -> v1::BoundSettings {
        let method = match self {
            Self::All => v1::BoundMethod::All,
            Self::Capacity => v1::BoundMethod::Capacity,
            Self::Clique => v1::BoundMethod::Clique,
            Self::Bp => v1::BoundMethod::Bp,
            Self::Er => v1::BoundMethod::Er,
            Self::Erbpp => v1::BoundMethod::Erbpp,
            Self::Erbppc => v1::BoundMethod::Erbppc,
            Self::Shaving => v1::BoundMethod::Shaving,
            Self::Subsets => v1::BoundMethod::Subsets,
            Self::Lp => v1::BoundMethod::Lp,
        };
        v1::BoundSettings { method: method.into(), upper }
    }
}

#[derive(clap::Args)]
#[command(after_help = "Example:\n  syncroute bound R101.txt --time 30s --upper 19")]
pub(crate) struct Args {
    /// A problem: native JSON, a visits spreadsheet (CSV), Solomon, VRPLIB or Cordeau
    file: PathBuf,
    /// Which proof to try
    #[arg(long, value_enum, default_value = "all")]
    method: Method,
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
