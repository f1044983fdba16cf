//! `solve`: one job on a cluster in this process.

use std::path::PathBuf;
use std::time::Instant;

use syncroute_client::{Client, all_cores, with_local_cluster};
use syncroute_model::{Problem, Stopped};
use syncroute_proto::v1;
use syncroute_web::Dashboard;

use super::delivery::OutputArgs;
use super::progress::display;
use super::replan::ReplanArgs;
use super::standing::Standing;
use crate::failure::{Failure, Outcome};
use crate::options::SolveOptions;
use crate::output::note;
use crate::ports::{bind, dashboard};
use crate::signals::interruption;

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  syncroute solve C101.txt --time 10s\n  \
    syncroute solve home-care.json --out plan.json --report plan.html\n  \
    syncroute solve home-care.json --replan plan.json --now 10:00 --absent anna")]
pub(crate) struct Args {
    /// A problem: native JSON, a visits spreadsheet (CSV), Solomon, VRPLIB or Cordeau
    file: PathBuf,
    #[command(flatten)]
    output: OutputArgs,
    /// Show the search in a browser, at a loopback address such as 127.0.0.1:7422
    #[arg(long, value_name = "ADDR")]
    web: Option<String>,
    #[command(flatten)]
    options: Box<SolveOptions>,
    #[command(flatten)]
    replan: Box<ReplanArgs>,
}

pub(super) async fn run(
    Args { file, options, output, web, replan }: Args,
    json: bool,
) -> Result<Outcome, Failure> {
    let began = Instant::now();
    let delivery = output.prepare(Some((&options.problem, &file)))?;
    let (problem, mut request) = options.request(&file, None)?;
    delivery.check_format(&problem)?;
    let old = replan.old_plan(&options.problem, &problem)?;
    let replan = old.as_ref().map(|old| replan.prepare(&problem, old)).transpose()?;
    let threads = options.threads.unwrap_or_else(all_cores);
    let dashboard = match web {
        Some(address) => Some(open_dashboard(&address, &output).await?),
        None => None,
    };
    let standing = match replan {
        None => run_here(problem, request, threads, began, output.progress, dashboard).await?,
        Some(replan) => {
            request.initial = Some(replan.initial().into());
            let derived = replan.problem().clone();
            let found = run_here(derived, request, threads, began, output.progress, dashboard);
            found.await?.replanned(&replan, problem.clone())
        }
    };
    standing.present(&delivery, json)
}

async fn open_dashboard(address: &str, output: &OutputArgs) -> Result<Dashboard, Failure> {
    let port = bind(address, Some("use 127.0.0.1, or `coordinator --web` with a token")).await?;
    let (dashboard, url) = dashboard(port, false, &output.records)?;
    note(&format!("the dashboard is at {url}"));
    Ok(dashboard)
}

/// Runs a job to its end, or until Ctrl-C. Its time counts from `began`.
pub(super) async fn run_here(
    problem: Problem,
    mut request: v1::SubmitJobRequest,
    threads: u32,
    began: Instant,
    as_lines: bool,
    dashboard: Option<Dashboard>,
) -> Result<Standing, Failure> {
    let settings = request.settings.get_or_insert_default();
    settings.threads = threads;
    // Reading a large file is part of the time that the user gave. It comes off in whole tenths,
    // so that an ordinary job shows the budget as it was typed. Half is always left, since a
    // late plan is of more use than none.
    let reading = (began.elapsed().as_secs_f64() * 10.0).floor() / 10.0;
    settings.seconds = settings.seconds.map(|seconds| (seconds - reading).max(seconds / 2.0));
    let (show, interruption) = (display(as_lines)?, interruption()?);
    let run = async |client: Client| {
        let snapshot = client.run(&problem, request, show, interruption).await?;
        if let Some(dashboard) = &dashboard
            && snapshot.report.stopped != Some(Stopped::Interrupted)
        {
            dashboard.farewell().await;
        }
        Ok::<_, Failure>(snapshot)
    };
    let snapshot = with_local_cluster(threads, dashboard.as_ref().map(Dashboard::web), run).await?;
    Ok(Standing::new(problem, snapshot))
}
