//! The commands that look after a data folder.

mod backup;
mod salvage;

use crate::failure::{Failure, Outcome};

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    /// Copy the store of a running coordinator to a file
    Backup(backup::Args),
    /// Copy what can be read of a damaged data folder to a new one
    Salvage(salvage::Args),
}

pub(crate) async fn run(command: Command, json: bool) -> Result<Outcome, Failure> {
    match command {
        Command::Backup(args) => backup::run(args, json).await?,
        Command::Salvage(args) => salvage::run(&args, json)?,
    }
    Ok(Outcome::Success)
}
