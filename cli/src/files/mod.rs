//! The commands that only read and write files.

mod check;
mod convert;
mod generate;
pub(crate) mod page;
mod template;
mod verify;

use syncroute_model::problem_schema;

use crate::failure::{Failure, Outcome};
use crate::output::print;

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    /// Verify and price a plan, naming every violation
    Check(check::Args),
    /// Check a certificate of lower bounds, in whole numbers
    Verify(verify::Args),
    /// Write any readable problem in the native JSON format
    Convert(convert::Args),
    /// Make a seeded, feasible problem: Homberger-style deliveries or a day of home care
    Generate(generate::Args),
    /// Write an empty workbook for a day's visits, staff and travel
    Template(template::Args),
    /// Print the JSON Schema of the native problem file, for editors and validators
    #[command(after_help = "Example:\n  syncroute schema > problem.schema.json")]
    Schema,
}

pub(crate) fn run(command: Command, json: bool) -> Result<Outcome, Failure> {
    match command {
        Command::Check(args) => check::run(&args, json),
        Command::Verify(args) => verify::run(&args, json),
        Command::Convert(args) => convert::run(&args, json),
        Command::Generate(args) => generate::run(&args, json),
        Command::Template(args) => template::run(&args, json),
        Command::Schema => print(&problem_schema()).map(|()| Outcome::Success),
    }
}
