//! `syncroute verify`.

use std::path::PathBuf;

use syncroute_model::{Objective, plain, read_file};
use syncroute_report::text::counted;
use syncroute_verify::{Certificate, Verified, verify};

use crate::failure::{Failure, Outcome};
use crate::input::{PROBLEM_HELP, ProblemArgs};
use crate::output::{note, print, print_json};

#[derive(clap::Args)]
#[command(after_help = "Example:\n  syncroute verify R101.txt proof.json")]
pub(crate) struct Args {
    #[arg(help = PROBLEM_HELP)]
    file: PathBuf,
    /// A file that --certificate wrote
    certificate: PathBuf,
    /// Bound fleet, distance, preference, balance, or weights such as distance=1,balance=2
    #[arg(long)]
    objective: Option<Objective>,
    #[command(flatten)]
    problem: ProblemArgs,
}

pub(super) fn run(args: &Args, json: bool) -> Result<Outcome, Failure> {
    let problem = args.problem.load(&args.file, args.objective)?;
    let read = serde_json::from_slice::<Certificate>(&read_file(&args.certificate)?);
    match read
        .map_err(|error| format!("it is damaged: {error}"))
        .and_then(|it| verify(&problem, &it))
    {
        Ok(verified) if json => print_json(&verified)?,
        Ok(verified) => print(&in_words(verified))?,
        Err(cause) => {
            note(&plain(&format!("{} is not verified: {cause}", args.certificate.display())));
            json.then(|| print_json(&serde_json::json!({ "cause": cause }))).transpose()?;
            return Ok(Outcome::NoPlan);
        }
    }
    Ok(Outcome::Success)
}

fn in_words(Verified { vehicles, objective, most_vehicles, .. }: Verified) -> String {
    let fleet = vehicles
        .map(|count| format!("every complete plan has at least {}", counted(count, "vehicle")));
    let which = most_vehicles.map(|most| format!(" with at most {}", counted(most, "vehicle")));
    let objective = objective.map(|bound| {
        let bound = (bound * 100.0 + 1e-6).floor() / 100.0;
        format!(
            "every complete plan{} has an objective of at least {bound:.2}",
            which.unwrap_or_default()
        )
    });
    fleet.into_iter().chain(objective).map(|line| format!("verified: {line}\n")).collect()
}
