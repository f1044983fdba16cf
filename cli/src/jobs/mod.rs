//! The commands that run jobs, or ask a coordinator about them.

mod bound;
mod delete;
mod delivery;
mod listing;
mod progress;
mod replan;
mod result;
mod solve;
mod standing;
mod submit;

pub use delivery::save_certificate;

use crate::cluster::{ClusterArgs, JobArgs};
use crate::failure::{Failure, Outcome};

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    /// Solve a problem on this machine
    Solve(solve::Args),
    /// Prove how few vehicles can do, or how low the objective can be
    Bound(bound::Args),
    /// Give problems to a cluster
    Submit(submit::Args),
    /// List a cluster's jobs
    #[command(
        after_help = "Example:\n  syncroute jobs --coordinator http://10.0.0.5:7420 --token-file token"
    )]
    Jobs(ClusterArgs),
    /// List a cluster's workers
    #[command(after_help = "Example:\n  syncroute workers --json")]
    Workers(ClusterArgs),
    /// Show how a job is doing
    #[command(after_help = "Example:\n  syncroute status 3f9c2a71b0")]
    Status(JobArgs),
    /// Follow a job until it ends, then show its result
    #[command(after_help = "Example:\n  syncroute watch 3f9c2a71b0 --reconnect 1h")]
    Watch(JobArgs),
    /// Show or save a job's best plan
    Result(result::Args),
    /// End a job, which keeps its best plan
    #[command(after_help = "Example:\n  syncroute cancel 3f9c2a71b0")]
    Cancel(JobArgs),
    /// Make a cluster forget jobs that have ended
    Delete(delete::Args),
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
        Command::Delete(args) => delete::run(args, json).await,
    }
}
