//! Clients that keep the workers busy.

use std::sync::Arc;
use std::time::Duration;

use syncroute_proto::v1::job_service_client::JobServiceClient;
use syncroute_proto::v1::{JobState, Method, Settings, SubmitJobRequest, WatchJobRequest};

use crate::{Failure, Load, pretend};

/// The clients start evenly over this time.
const RAMP: Duration = Duration::from_secs(5);

/// Submits a job and watches it, as `submit --wait` does, again and again.
pub(crate) async fn keep_one_running(
    load: Arc<Load>,
    lane: u32,
    lanes: u32,
) -> Result<(), Failure> {
    tokio::time::sleep(RAMP * lane / lanes).await;
    load.time(|stopwatch| stopwatch.client_starts());
    let channel = load.coordinator.connect().await?;
    let mut client = JobServiceClient::with_interceptor(channel, load.token.clone());
    for seed in (u64::from(lane)..).step_by(lanes as usize) {
        let name = format!("load-{seed}");
        let request = SubmitJobRequest {
            problem: Some(pretend::problem(&name, load.args.visits, seed)),
            settings: Some(Settings {
                seconds: Some(load.args.job_seconds),
                threads: load.args.share,
                method: Method::RuinRecreate.into(),
                ..Default::default()
            }),
            ..Default::default()
        };
        load.time(|stopwatch| stopwatch.submitting(&name));
        let job_id = client.submit_job(request).await?.into_inner().job_id;
        let mut updates = client.watch_job(WatchJobRequest { job_id }).await?.into_inner();
        let mut job = None;
        while let Some(update) = updates.message().await? {
            load.time(|stopwatch| stopwatch.improved(update.improvements.len()));
            job = update.job;
        }
        if job.as_ref().is_none_or(|job| job.state() != JobState::Done || job.best.is_none()) {
            return Err(format!("a job did not end with a plan: {job:?}").into());
        }
        load.time(|stopwatch| stopwatch.job_done());
    }
    Ok(())
}
