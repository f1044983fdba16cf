//! The commands that run jobs, or ask a coordinator about them.

mod bound;
mod client;
mod delivery;
mod exact_options;
mod job_options;
mod listing;
mod local;
mod method;
mod options;
mod progress;
mod pso_options;
mod result;
mod solve;
mod submit;

pub(crate) use client::ClusterArgs;
pub(crate) use job_options::JobOptions;
pub(crate) use options::{all_cores, duration, slot_count};

use crate::failure::{Failure, Outcome};

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    /// Solve a problem on this machine
    Solve(solve::Args),
    /// Prove how few vehicles can do
    Bound(bound::Args),
    /// Give problems to a cluster
    Submit(submit::Args),
    /// List a cluster's jobs
    Jobs(ClusterArgs),
    /// List a cluster's workers
    Workers(ClusterArgs),
    /// Show how a job is doing
    Status(JobArgs),
    /// Follow a job until it ends, then show its result
    Watch(JobArgs),
    /// Show or save a job's best plan
    Result(result::Args),
    /// End a job, which keeps its best plan
    Cancel(JobArgs),
}

#[derive(clap::Args)]
pub(crate) struct JobArgs {
    /// The id that `submit` printed
    job: String,
    #[command(flatten)]
    cluster: ClusterArgs,
}

pub(crate) async fn run(command: Command, json: bool) -> Result<Outcome, Failure> {
    match command {
        Command::Solve(args) => solve::run(args, json).await,
        Command::Bound(args) => bound::run(args, json).await,
        Command::Submit(args) => submit::run(args, json).await,
        Command::Jobs(cluster) => listing::jobs(&cluster, json).await,
        Command::Workers(cluster) => listing::workers(&cluster, json).await,
        Command::Status(args) => result::status(args, json).await,
        Command::Watch(args) => result::watch(args, json).await,
        Command::Result(args) => result::run(args, json).await,
        Command::Cancel(args) => listing::cancel(args, json).await,
    }
}
