//! `submit`: jobs for a cluster.

use std::path::PathBuf;

use serde_json::json;
use syncroute_client::Ending;
use syncroute_model::plain;

use super::delivery::OutputArgs;
use super::progress::display;
use super::standing::Standing;
use crate::cluster::ClusterArgs;
use crate::failure::{Failure, Outcome};
use crate::options::{BoundOptions, SolveOptions};
use crate::output::{note, print, print_json};
use crate::signals::interruption;

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  syncroute submit R101.txt R102.txt --time 10m\n  \
    syncroute submit home-care.json --wait --out plan.json --report plan.html")]
pub(crate) struct Args {
    /// Problems: native JSON, a visits spreadsheet (CSV), Solomon, VRPLIB or Cordeau. Each becomes a job
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Follow the jobs and show their results. Ctrl-C shows the best so far and leaves them running
    #[arg(long)]
    wait: bool,
    /// Makes the submission safe to repeat: the same key gives the same jobs
    #[arg(long, value_name = "KEY", value_parser = clap::builder::NonEmptyStringValueParser::new())]
    request_id: Option<String>,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    cluster: ClusterArgs,
    #[command(flatten)]
    options: Box<SolveOptions>,
    #[command(flatten)]
    bound: BoundOptions,
}

pub(super) async fn run(
    Args { files, wait, request_id, cluster, options, bound, output }: Args,
    json: bool,
) -> Result<Outcome, Failure> {
    if files.len() > 1 && (output.file_flag().is_some() || options.initial.is_some()) {
        return Err(Failure::input(
            "--report, --out and --initial are for one problem, but several were given",
        ));
    }
    if let Some(flag) = output.file_flag().filter(|_| !wait) {
        return Err(Failure::input(format!(
            "{flag} needs --wait; or save the plan later with `syncroute result JOB {flag} FILE`",
        )));
    }
    if bound.bound_only {
        output.check_for_bound()?;
    }
    let delivery = output.prepare(files.first().map(|file| (&options.problem, file.as_path())))?;
    // A bad file must be found before any job starts.
    let requests = files
        .iter()
        .map(|file| options.request(file, Some(&bound)))
        .collect::<Result<Vec<_>, Failure>>()?;
    requests.iter().try_for_each(|(problem, _)| delivery.check_format(problem))?;
    let client = cluster.client()?;
    let (mut ids, mut problems) = (Vec::new(), Vec::new());
    for (number, (file, (problem, mut request))) in files.iter().zip(requests).enumerate() {
        if let Some(key) = &request_id {
            request.request_id = format!("{key}/{number}");
        }
        let id = client.submit(&problem, request).await.inspect_err(|_| {
            if json && !wait && !ids.is_empty() {
                note(&format!("these jobs were submitted: {}", ids.join(" ")));
            }
        })?;
        if wait {
            note(&format!("job {id}: {}", file.display()));
        } else if !json {
            print(&plain(&id))?;
        }
        ids.push(id);
        problems.push(problem);
    }
    if !wait {
        if json {
            print_json(&json!({ "jobs": ids }))?;
        }
        return Ok(Outcome::Success);
    }

    let mut interruption = std::pin::pin!(interruption()?);
    let (mut ending, mut standings) = (Ending::Ended, Vec::new());
    for (id, problem) in ids.iter().zip(problems) {
        if ending == Ending::Ended {
            ending = client.follow(id, display(output.progress)?, interruption.as_mut()).await?;
        }
        standings.push(Standing::fetch(&client, id, Some(problem), ending).await?);
    }
    if json && ids.len() > 1 {
        standings.iter_mut().for_each(|standing| standing.keep_record(&delivery));
        let results: Vec<_> = standings.iter().map(Standing::with_state).collect();
        print_json(&json!({ "jobs": ids, "results": results }))?;
        return standings
            .iter()
            .try_fold(Outcome::Success, |worst, standing| Ok(worst.max(standing.outcome()?)));
    }
    let outcomes: Vec<_> =
        standings.into_iter().map(|standing| standing.present(&delivery, json)).collect();
    outcomes.into_iter().try_fold(Outcome::Success, |worst, outcome| Ok(worst.max(outcome?)))
}
