//! `campaign`: instances × configurations × seeds, held by a coordinator, and their tables.

mod file;
mod follow;
mod instances;
mod manage;
mod place;
mod prepare;
mod queue;
mod report;
mod results;
mod run;

use crate::failure::{Failure, Outcome};
use place::{Named, Place};

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  \
    syncroute campaign run night.toml\n  \
    syncroute campaign status night\n  \
    syncroute campaign report night --out night.html")]
pub(crate) struct Args {
    #[command(subcommand)]
    command: Command,
}

#[derive(clap::Subcommand)]
enum Command {
    /// Queue the runs of a campaign file that are not done yet
    Run(run::Args),
    /// Show a campaign's progress and the time left
    #[command(after_help = "Example:\n  syncroute campaign status night --data ./data")]
    Status(Named),
    /// Make a campaign's tables, also while it runs
    Report(report::Args),
    /// End the runs that have not ended; `campaign run` queues them again
    #[command(after_help = "Example:\n  syncroute campaign cancel night")]
    Cancel(Named),
    /// List the campaigns
    #[command(after_help = "Example:\n  syncroute campaign list --data ./data")]
    List(Place),
    /// Forget an ended campaign, with all its plans
    #[command(after_help = "Example:\n  syncroute campaign delete night")]
    Delete(Named),
}

pub(crate) async fn run(Args { command }: Args, json: bool) -> Result<Outcome, Failure> {
    match command {
        Command::Run(args) => return run::run(args, json).await,
        Command::Status(args) => manage::status(args, json).await?,
        Command::Report(args) => report::run(args, json).await?,
        Command::Cancel(args) => manage::cancel(args, json).await?,
        Command::List(place) => manage::list(&place, json).await?,
        Command::Delete(args) => manage::delete(args, json).await?,
    }
    Ok(Outcome::Success)
}
