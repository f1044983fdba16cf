//! Self-contained HTML pages.

use crate::failure::{Failure, Outcome};

#[derive(clap::Args)]
pub(crate) struct Args {}

pub(crate) fn run(_: Args, _json: bool) -> Result<Outcome, Failure> {
    Err(Failure::input("this command is not built yet"))
}
