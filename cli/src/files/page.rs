//! `syncroute report`.

use std::path::{Path, PathBuf};

use syncroute_model::{Objective, Report, plain, read_file};
use syncroute_report::files::{check_distinct, check_page_destination, write_file};
use syncroute_report::text::status;
use syncroute_report::{Compared, adopt_search, checked, plan_page};

use crate::failure::{Failure, Outcome};
use crate::input::ProblemArgs;
use crate::output::{print, print_json, warn};
use crate::records::RecordsArg;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  syncroute report home-care.json plan.json --out plan.html")]
pub(crate) struct Args {
    /// The problem, in any format that `solve` reads
    file: PathBuf,
    /// The plan: a result in JSON, whose bounds and history are drawn too, or a route file
    plan: PathBuf,
    /// The page to write
    #[arg(long, value_name = "FILE.html")]
    out: PathBuf,
    /// Price by fleet, distance, preference, balance, or weights such as distance=1,balance=2
    /// [default: the result's, else the problem's]
    #[arg(long)]
    objective: Option<Objective>,
    #[command(flatten)]
    records: RecordsArg,
    #[command(flatten)]
    problem: ProblemArgs,
}

pub(crate) fn run(args: Args, json: bool) -> Result<Outcome, Failure> {
    check_page_destination(&args.out)?;
    args.problem.check_distinct(&args.out, &args.file)?;
    check_distinct(&args.out, &args.plan)?;
    let records = args.records.load()?;
    let stored = stored_result(&args.plan);
    let objective = args.objective.or(stored.as_ref().map(|result| result.weights));
    let problem = args.problem.load(&args.file, objective)?;
    let verdict = args.problem.read_plan(&problem, &args.plan)?.check_as_shown(&problem);
    let mut report = checked(&problem, verdict);
    if let Some(stored) = stored {
        let was_searched = stored.stopped.is_some();
        if !adopt_search(&mut report, stored) && was_searched {
            let path = args.plan.display();
            warn(&format!(
                "{path} was made for another problem or objective, so its bounds and history are left out"
            ));
        }
    }
    let best_known = records.compare(&problem, &report);
    let roads = args.problem.roads.driven(&problem, &report);
    let plan = Compared { report: &report, best_known: best_known.as_ref(), roads: roads.as_ref() };
    write_file(&args.out, &plan_page(&problem, plan)?)?;
    if json {
        print_json(&plan)?;
    } else {
        let status = status(&problem, &report);
        print(&plain(&format!("wrote {}: {status}", args.out.display())))?;
    }
    Ok(if report.status.is_complete() { Outcome::Success } else { Outcome::NoPlan })
}

/// The whole result, if the plan file is one. A pipe can be read only once, for its plan.
fn stored_result(path: &Path) -> Option<Report> {
    let bytes = path.is_file().then(|| read_file(path))?.ok()?;
    serde_json::from_slice(&bytes).ok()
}
