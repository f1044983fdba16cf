//! The campaign service, as a program that does not use the CLI sees it.

use std::time::Duration;

use syncroute_proto::v1::campaign_service_client::CampaignServiceClient;
use syncroute_proto::v1::{self, JobState, RunChange};
use tokio_stream::StreamExt;
use tonic::Code;
use tonic::transport::Channel;

use super::site::{Site, problem};
use crate::support::DELIVERIES;

const NAME: &str = "night'; --";

struct Service(CampaignServiceClient<Channel>);

impl Service {
    async fn at(site: &Site) -> Self {
        Self(CampaignServiceClient::new(site.channel().await))
    }

    /// One run for each seed and budget of iterations.
    async fn request(&mut self, runs: &[(u64, u64)]) -> v1::AddRunsRequest {
        let problems = v1::AddProblemsRequest { problems: vec![problem(DELIVERIES)] };
        let hash = self.0.add_problems(problems).await.unwrap().into_inner().hashes.remove(0);
        let spec = |&(seed, iterations)| v1::RunSpec {
            instance: "deliveries".into(),
            config: "plain".into(),
            problem_hash: hash.clone(),
            settings: Some(v1::Settings {
                seed,
                iterations: Some(iterations),
                ..Default::default()
            }),
            ..Default::default()
        };
        v1::AddRunsRequest {
            campaign: NAME.into(),
            runs: runs.iter().map(spec).collect(),
            ..Default::default()
        }
    }

    async fn add(&mut self, request: &v1::AddRunsRequest) -> Vec<RunChange> {
        self.0.add_runs(request.clone()).await.unwrap().into_inner().changes().collect()
    }

    async fn runs(&mut self) -> Vec<v1::Run> {
        let request = v1::ListRunsRequest { campaign: NAME.into(), with_history: true };
        let batches = self.0.list_runs(request).await.unwrap().into_inner();
        batches.fold(Vec::new(), |all, batch| [all, batch.unwrap().runs].concat()).await
    }

    async fn until(&mut self, is_wanted: impl Fn(&[v1::Run]) -> bool) -> Vec<v1::Run> {
        for _ in 0..1_200 {
            let runs = self.runs().await;
            if is_wanted(&runs) {
                return runs;
            }
            tokio::time::sleep(Duration::from_millis(100)).await;
        }
        panic!("the runs never were as wanted");
    }
}

fn job(run: &v1::Run) -> &v1::Job {
    run.job.as_ref().unwrap()
}

#[tokio::test]
async fn a_killed_campaign_keeps_its_runs_and_marks_the_one_that_was_running() {
    let mut site = Site::new();
    let _worker = site.worker();
    let mut service = Service::at(&site).await;
    let request = service.request(&[(1, 200), (u64::MAX, 1 << 40), (3, 200)]).await;
    assert_eq!(service.add(&request).await, [RunChange::Added; 3]);
    let before = service.until(|runs| job(&runs[1]).best.is_some()).await;
    site.kill();
    site.boot("--data data");

    let mut service = Service::at(&site).await;
    assert_eq!(service.add(&request).await, [RunChange::Kept; 3]);
    service.until(|runs| job(&runs[1]).state() == JobState::Running).await;
    site.json(&format!("cancel {}", job(&before[1]).id));
    let runs = service.until(|runs| job(&runs[2]).state() == JobState::Done).await;
    let marks: Vec<_> = runs.iter().map(|run| (run.seed, job(run).interruptions)).collect();
    assert_eq!(marks, [(1, 0), (u64::MAX, 1), (3, 0)]);
    assert!(runs[0] == before[0] && runs[1].history[0] == before[1].history[0]);
    assert!(job(&runs[2]).hardware[0].contains(std::env::consts::ARCH));

    let alone =
        site.folder.run("solve deliveries.json --iterations 200 --threads 1 --seed 3 --json");
    assert_eq!(
        site.json(&format!("result {}", job(&runs[2]).id))["routes"],
        alone.json(0)["routes"]
    );
    assert_eq!(site.json("jobs")["jobs"], serde_json::json!([]));
}

#[tokio::test]
async fn runs_are_added_all_or_not_at_all_and_change_only_on_request() {
    let site = Site::new();
    let mut service = Service::at(&site).await;
    let seeds: Vec<_> = (0..1_200).map(|seed| (seed, 10)).collect();
    let mut request = service.request(&seeds).await;
    let mut bad = request.clone();
    bad.runs[7].settings.as_mut().unwrap().method = 99;
    let refusal = service.0.add_runs(bad).await.unwrap_err();
    assert!(refusal.message().contains("seed 7: settings.method"), "{refusal}");
    let dry = v1::AddRunsRequest { dry_run: true, ..request.clone() };
    assert_eq!(service.add(&dry).await, [RunChange::Added; 1_200]);
    let listed = service.0.list_campaigns(v1::ListCampaignsRequest {}).await.unwrap();
    assert!(listed.into_inner().campaigns.is_empty());

    service.add(&request).await;
    request.runs[0].settings.as_mut().unwrap().threads = 4;
    assert_eq!(
        service.0.add_runs(request.clone()).await.unwrap_err().code(),
        Code::InvalidArgument
    );
    request.replace_changed = true;
    assert_eq!(service.add(&request).await[..2], [RunChange::Replaced, RunChange::Kept]);
    assert!(service.runs().await.iter().map(|run| run.seed).eq((1..1_200).chain([0])));

    let delete = v1::DeleteCampaignRequest { campaign: NAME.into() };
    let early = service.0.delete_campaign(delete.clone()).await;
    assert_eq!(early.unwrap_err().code(), Code::FailedPrecondition);
    let cancel = v1::CancelCampaignRequest { campaign: NAME.into() };
    service.0.cancel_campaign(cancel.clone()).await.unwrap();
    assert_eq!(service.add(&request).await, [RunChange::Repeated; 1_200]);
    let cancelled = service.0.cancel_campaign(cancel).await.unwrap().into_inner().campaign;
    assert_eq!(cancelled.unwrap().cancelled, 1_200);
    assert_eq!(service.0.delete_campaign(delete).await.unwrap().into_inner().runs, 1_200);
}
