//! `syncroute check`.

use std::path::PathBuf;

use syncroute_model::Objective;
use syncroute_report::files::check_destination;
use syncroute_report::{Compared, checked};

use crate::failure::{Failure, Outcome};
use crate::input::{PROBLEM_HELP, ProblemArgs};
use crate::output;
use crate::records::RecordsArg;

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  \
    syncroute check C101.txt C101.sol\n  \
    syncroute check visits.csv schedule.csv --staff staff.csv --speed 25")]
pub(crate) struct Args {
    #[arg(help = PROBLEM_HELP)]
    file: PathBuf,
    /// The plan: a result in JSON, a schedule in CSV or a workbook, a route file, an LKH tour or an hhcrsp solution
    plan: PathBuf,
    /// Price by fleet, distance, preference, balance, or weights such as distance=1,balance=2
    #[arg(long)]
    objective: Option<Objective>,
    /// Also save the priced plan: .json for a result, .sol for a route file, .csv or .xlsx for a schedule, .geojson for a map
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    #[command(flatten)]
    records: RecordsArg,
    #[command(flatten)]
    problem: ProblemArgs,
}

pub(super) fn run(args: &Args, json: bool) -> Result<Outcome, Failure> {
    if let Some(out) = &args.out {
        check_destination(out)?;
        args.problem.check_distinct(out, &args.file)?;
    }
    let problem = args.problem.load(&args.file, args.objective)?;
    let verdict = args.problem.load_plan(&problem, &args.plan)?;
    let is_right = verdict.is_complete();
    let report = checked(&problem, verdict);
    let best_known = args.records.load()?.compare(&problem, &report);
    let roads =
        args.out.as_ref().and_then(|out| args.problem.roads.shown_in(out, &problem, &report));
    let plan = Compared { report: &report, best_known: best_known.as_ref(), roads: roads.as_ref() };
    if let Some(out) = &args.out {
        plan.save(out, &problem)?;
    }
    if json {
        output::print_json(&plan)?;
    } else {
        output::print(&plan.render(&problem))?;
    }
    Ok(if is_right { Outcome::Success } else { Outcome::NoPlan })
}
