//! The commands that only read and write files.

mod check;
mod convert;

use crate::failure::{Failure, Outcome};

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    /// Verify and price a plan, naming every violation
    Check(check::Args),
    /// Write any readable problem in the native JSON format
    Convert(convert::Args),
}

pub(crate) fn run(command: Command, json: bool) -> Result<Outcome, Failure> {
    match command {
        Command::Check(args) => check::run(&args, json),
        Command::Convert(args) => convert::run(&args, json),
    }
}
