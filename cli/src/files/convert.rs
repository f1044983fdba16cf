//! `syncroute convert`.

use std::path::{Path, PathBuf};

use syncroute_model::{Objective, Problem, plain, write_problem};
use syncroute_report::files::write_file;
use syncroute_report::text::counted;

use crate::failure::{Failure, Outcome};
use crate::input::{PROBLEM_HELP, ProblemArgs};
use crate::output;

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  \
    syncroute convert C101.txt --customers 25 --out c101-25.json\n  \
    syncroute convert visits.csv --staff staff.csv --speed 25 --out tuesday.json")]
pub(crate) struct Args {
    #[arg(help = PROBLEM_HELP)]
    file: PathBuf,
    /// Where to write it [default: standard output]
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// Set the objective: fleet, distance, preference, balance, or weights such as distance=1,balance=2
    #[arg(long)]
    objective: Option<Objective>,
    #[command(flatten)]
    problem: ProblemArgs,
}

pub(super) fn run(args: &Args, json: bool) -> Result<Outcome, Failure> {
    if let Some(out) = &args.out {
        args.problem.check_distinct(out, &args.file)?;
    }
    deliver(&args.problem.load(&args.file, args.objective)?, args.out.as_deref(), json)
}

/// Prints `problem` in the native format, or writes it to `out` and says so.
pub(super) fn deliver(
    problem: &Problem,
    out: Option<&Path>,
    json: bool,
) -> Result<Outcome, Failure> {
    let text = write_problem(problem);
    let Some(out) = out else { return output::print(&text).map(|()| Outcome::Success) };
    write_file(out, &text)?;
    let (out, visits, vehicles) =
        (out.to_string_lossy(), problem.visits.len(), problem.fleet_size());
    if json {
        let name = &problem.name;
        output::print_json(
            &serde_json::json!({"out": out, "name": name, "visits": visits, "vehicles": vehicles}),
        )?;
    } else {
        let (visits, vehicles) = (counted(visits, "visit"), counted(vehicles, "vehicle"));
        output::print(&format!("Wrote {}: {visits}, {vehicles}\n", plain(&out)))?;
    }
    Ok(Outcome::Success)
}
