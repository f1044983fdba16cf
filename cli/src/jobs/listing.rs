//! `jobs`, `workers` and `cancel`.

use syncroute_model::plain;
use syncroute_proto::v1::{self, JobState};
use syncroute_report::listing;

use crate::cluster::{ClusterArgs, JobArgs};
use crate::failure::{Failure, Outcome};
use crate::output::{print, print_json};

pub(super) async fn jobs(cluster: &ClusterArgs, json: bool) -> Result<Outcome, Failure> {
    let jobs = cluster.client()?.jobs().await?;
    let row = |job: &v1::Job| {
        let figure = |show: fn(v1::Cost) -> String| job.best.map_or_else(|| "-".into(), show);
        let bound = job.fleet_bound.map_or_else(|| "-".into(), |bound| bound.to_string());
        [
            job.id.clone(),
            job.state_name().into(),
            format!("{:.1}s", job.seconds),
            figure(|best| best.vehicles.to_string()),
            bound,
            figure(|best| format!("{:.2}", best.objective)),
            figure(|best| best.unserved.to_string()),
            job.name.clone(),
        ]
    };
    if json {
        print_json(&listing::jobs(&jobs))?;
    } else {
        let titles = ["JOB", "STATE", "TIME", "VEHICLES", "BOUND", "OBJECTIVE", "UNSERVED", "NAME"];
        print(&table(titles, jobs.iter().map(row)))?;
    }
    Ok(Outcome::Success)
}

pub(super) async fn workers(cluster: &ClusterArgs, json: bool) -> Result<Outcome, Failure> {
    let workers = cluster.client()?.workers().await?;
    if json {
        print_json(&listing::workers(&workers))?;
    } else {
        let row = |v1::Worker { id, name, slots, busy_slots, tasks_done }| {
            [
                id.to_string(),
                slots.to_string(),
                busy_slots.to_string(),
                tasks_done.to_string(),
                name,
            ]
        };
        print(&table(["WORKER", "SLOTS", "BUSY", "TASKS", "NAME"], workers.into_iter().map(row)))?;
    }
    Ok(Outcome::Success)
}

pub(super) async fn cancel(
    JobArgs { job, cluster }: JobArgs,
    json: bool,
) -> Result<Outcome, Failure> {
    let job = cluster.client()?.cancel(&job).await?;
    let id = plain(&job.id);
    match job.state() {
        _ if json => print_json(&listing::job(&job))?,
        JobState::Cancelled => {
            print(&format!("job {id} is cancelled; `syncroute result {id}` shows its best plan"))?
        }
        _ => print(&format!("job {id} had already ended ({})", job.state_name()))?,
    }
    Ok(Outcome::Success)
}

/// Users' text goes in the last column, which needs no padding.
fn table<const COLUMNS: usize>(
    titles: [&str; COLUMNS],
    rows: impl Iterator<Item = [String; COLUMNS]>,
) -> String {
    let rows: Vec<_> = std::iter::once(titles.map(String::from))
        .chain(rows.map(|row| row.map(|cell| plain(&cell))))
        .collect();
    let widths: [usize; COLUMNS] =
        std::array::from_fn(|column| rows.iter().map(|row| row[column].len()).max().unwrap_or(0));
    let line = |row: &[String; COLUMNS]| {
        let padded = row
            .iter()
            .zip(widths)
            .take(COLUMNS - 1)
            .map(|(cell, width)| format!("{cell:width$}  "));
        padded.chain(row.last().cloned()).collect::<String>()
    };
    rows.iter().map(line).collect::<Vec<_>>().join("\n")
}
