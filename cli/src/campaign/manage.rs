//! `campaign status`, `list`, `cancel` and `delete`.

use serde::Serialize;
use serde_json::json;
use syncroute_client::{Client, LocalStore};
use syncroute_model::plain;
use syncroute_proto::v1;
use syncroute_report::campaign::Progress;
use syncroute_report::text::counted;

use super::place::{Named, Place};
use crate::failure::Failure;
use crate::output::{print, print_json};

const MOST_FAILURES_SHOWN: usize = 10;

#[derive(Serialize)]
struct Status {
    #[serde(flatten)]
    progress: Progress,
    failures: Vec<FailedRun>,
}

#[derive(Serialize)]
struct FailedRun {
    instance: String,
    config: String,
    seed: u64,
    failure: String,
}

impl FailedRun {
    fn of(v1::Run { instance, config, seed, job, .. }: v1::Run) -> Option<Self> {
        let job = job.filter(|job| job.state() == v1::JobState::Failed)?;
        Some(Self { instance, config, seed, failure: job.failure })
    }
}

pub(super) async fn status(Named { name, place }: Named, json: bool) -> Result<(), Failure> {
    let task = async |client: Client| {
        let progress = Progress::new(&client.campaign(&name).await?);
        let runs = if progress.failed > 0 { client.runs(&name, false).await?.runs } else { vec![] };
        Ok(Status { progress, failures: runs.into_iter().filter_map(FailedRun::of).collect() })
    };
    let status = place.visit(LocalStore::Read, task).await?;
    if json {
        return print_json(&status);
    }
    let mut lines = vec![status.progress.describe()];
    for FailedRun { instance, config, seed, failure } in
        status.failures.iter().take(MOST_FAILURES_SHOWN)
    {
        lines.push(plain(&format!("  failed: {instance}, {config}, seed {seed}: {failure}")));
    }
    print(&lines.join("\n"))
}

pub(super) async fn list(place: &Place, json: bool) -> Result<(), Failure> {
    let campaigns =
        place.visit(LocalStore::Read, async |client| Ok(client.campaigns().await?)).await?;
    let campaigns: Vec<_> = campaigns.iter().map(Progress::new).collect();
    if json {
        return print_json(&json!({ "campaigns": campaigns }));
    }
    let line = |it: &Progress| format!("{}: {}; {}\n", plain(&it.name), it.state, it.counts());
    print(&campaigns.iter().map(line).collect::<String>())
}

pub(super) async fn cancel(Named { name, place }: Named, json: bool) -> Result<(), Failure> {
    let task = async |client: Client| Ok(client.cancel_campaign(&name).await?);
    let progress = Progress::new(&place.visit(LocalStore::Edit, task).await?);
    if json { print_json(&progress) } else { print(&progress.describe()) }
}

pub(super) async fn delete(Named { name, place }: Named, json: bool) -> Result<(), Failure> {
    let task = async |client: Client| Ok(client.delete_campaign(&name).await?);
    let runs = place.visit(LocalStore::Edit, task).await?;
    if json {
        return print_json(&json!({ "name": name, "deleted": runs }));
    }
    print(&format!("campaign {} is deleted, with {}", plain(&name), counted(runs as usize, "run")))
}
