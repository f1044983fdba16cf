//! `campaign`: many runs, and their tables.

use crate::failure::{Failure, Outcome};

#[derive(clap::Args)]
pub(crate) struct Args {}

pub(crate) async fn run(_: Args, _json: bool) -> Result<Outcome, Failure> {
    Err(Failure::input("this command is not built yet"))
}
