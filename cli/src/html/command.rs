//! `syncroute report`.

use std::path::{Path, PathBuf};

use syncroute_model::{Diagnosis, Objective, Report, diagnose};

use super::{check_destination, plan_page};
use crate::failure::{Failure, Outcome};
use crate::input::{self, ProblemArgs};
use crate::output::{check_distinct, plain, print, print_json, summary, warn, write_file};
use crate::records::{Compared, RecordsArg};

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
    check_destination(&args.out)?;
    args.problem.check_distinct(&args.out, &args.file)?;
    check_distinct(&args.out, &args.plan)?;
    let records = args.records.load()?;
    let stored = stored_result(&args.plan);
    let objective = args.objective.or(stored.as_ref().map(|result| result.weights));
    let problem = args.problem.load(&args.file, objective)?;
    let verdict = args.problem.load_plan(&problem, &args.plan)?;
    let diagnosis = if verdict.is_complete() { Diagnosis::default() } else { diagnose(&problem) };
    let mut report = Report::new(&problem, &verdict, &diagnosis);
    match stored {
        Some(stored) if verdict.is_sound() && agree(&stored, &report) => adopt(stored, &mut report),
        stored => {
            if stored.is_some_and(|stored| stored.stopped.is_some()) {
                let path = args.plan.display();
                warn(&format!(
                    "{path} was made for another problem or objective, so its bounds and history are left out"
                ));
            }
            report.violations = Some(verdict.violations);
        }
    }
    let best_known = records.compare(&problem, &report);
    let plan = Compared { report: &report, best_known: best_known.as_ref() };
    write_file(&args.out, &plan_page(&problem, plan)?)?;
    if json {
        print_json(&plan)?;
    } else {
        let status = summary::status(&problem, &report);
        print(&plain(&format!("wrote {}: {status}", args.out.display())))?;
    }
    Ok(if report.status.is_complete() { Outcome::Success } else { Outcome::NoPlan })
}

/// The whole result, if the plan file is one. A pipe can be read only once, for its plan.
fn stored_result(path: &Path) -> Option<Report> {
    let bytes = path.is_file().then(|| input::read(path))?.ok()?;
    serde_json::from_slice(&bytes).ok()
}

/// Whether the stored result is about the plan as it is priced now.
fn agree(stored: &Report, checked: &Report) -> bool {
    let facts = |it: &Report| (it.weights, it.rounding, it.vehicles, it.unserved.len());
    let is_near = |a: f64, b: f64| (a - b).abs() <= 1e-9 * a.abs().max(1.0);
    facts(stored) == facts(checked)
        && stored.status.is_complete() == checked.status.is_complete()
        && is_near(stored.objective, checked.objective)
        && is_near(stored.distance, checked.distance)
}

/// Takes over what only the search knew.
fn adopt(stored: Report, report: &mut Report) {
    (report.status, report.reason, report.stopped) = (stored.status, stored.reason, stored.stopped);
    (report.bounds, report.history) = (stored.bounds, stored.history);
    (report.seed, report.method, report.unserved) = (stored.seed, stored.method, stored.unserved);
    (report.seconds, report.iterations) = (stored.seconds, stored.iterations);
    (report.solver_version, report.methods) = (stored.solver_version, stored.methods);
}
