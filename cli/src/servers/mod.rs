//! `coordinator` and `worker`: the commands that run until they are stopped.

mod coordinator;
mod worker;

use crate::failure::{Failure, Outcome};
use crate::logging;

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    /// Run a cluster's coordinator, which takes jobs and hands their tasks to workers
    Coordinator(coordinator::Args),
    /// Run a worker, which dials the coordinator and works for it
    Worker(worker::Args),
}

#[derive(clap::Args)]
pub(crate) struct LogArgs {
    /// The form of the logs on standard error
    #[arg(long, env = "SYNCROUTE_LOG_FORMAT", value_name = "FORMAT", default_value = "text")]
    log_format: logging::Format,
}

impl Command {
    pub(crate) fn start_logging(&self) {
        let (Self::Coordinator(coordinator::Args { logs, .. })
        | Self::Worker(worker::Args { logs, .. })) = self;
        logging::start_as(logs.log_format, "info");
    }
}

pub(crate) async fn run(command: Command) -> Result<Outcome, Failure> {
    match command {
        Command::Coordinator(args) => coordinator::run(args).await?,
        Command::Worker(args) => worker::run(args).await?,
    }
    Ok(Outcome::Success)
}
