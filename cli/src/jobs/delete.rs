//! `delete`: makes a cluster forget jobs.

use std::time::Duration;

use serde_json::json;
use syncroute_proto::v1;
use syncroute_report::text::counted;

use crate::cluster::ClusterArgs;
use crate::failure::{Failure, Outcome};
use crate::options::duration;
use crate::output::{print, print_json};

#[derive(clap::Args)]
#[command(after_help = "Example:\n  syncroute delete --older-than 7d --files")]
pub(crate) struct Args {
    /// The ids of jobs that have ended
    #[arg(value_name = "JOB", required_unless_present = "older_than")]
    jobs: Vec<String>,
    /// Every job that ended at least this long ago, but for campaigns' runs
    #[arg(long, value_name = "TIME", value_parser = duration, conflicts_with = "jobs")]
    older_than: Option<Duration>,
    /// Delete their files in the coordinator's results folder too
    #[arg(long)]
    files: bool,
    #[command(flatten)]
    cluster: ClusterArgs,
}

pub(super) async fn run(args: Args, json: bool) -> Result<Outcome, Failure> {
    let request = v1::DeleteJobsRequest {
        job_ids: args.jobs,
        ended_seconds_ago: args.older_than.map(|age| age.as_secs_f64()),
        with_files: args.files,
    };
    let deleted = args.cluster.client()?.delete(request).await?;
    if json {
        print_json(&json!({ "deleted": deleted }))?;
    } else {
        print(&format!("deleted {}", counted(deleted.len(), "job")))?;
    }
    Ok(Outcome::Success)
}
