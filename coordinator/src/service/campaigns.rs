//! The calls that clients make about campaigns.

use std::sync::Arc;

use syncroute_proto::v1;
use syncroute_proto::v1::campaign_service_server::CampaignService;
use tokio_stream::wrappers::ReceiverStream;
use tonic::{Request, Response, Status};

use super::Reply;
use super::jobs::WATCH_INTERVAL;
use crate::access::caller;
use crate::hub::Hub;

pub(super) struct Campaigns(pub(super) Arc<Hub>);

impl Campaigns {
    async fn progress(&self, name: &str) -> Result<v1::Campaign, Status> {
        let name = name.to_owned();
        self.0.blocking(move |hub| hub.campaign(&name)).await
    }
}

#[tonic::async_trait]
impl CampaignService for Campaigns {
    type ListRunsStream = ReceiverStream<Result<v1::ListRunsResponse, Status>>;

    async fn add_problems(
        &self,
        request: Request<v1::AddProblemsRequest>,
    ) -> Reply<v1::AddProblemsResponse> {
        let hashes = self.0.blocking(|hub| hub.add_problems(request.into_inner().problems)).await?;
        Ok(Response::new(v1::AddProblemsResponse { hashes }))
    }

    async fn add_runs(&self, request: Request<v1::AddRunsRequest>) -> Reply<v1::AddRunsResponse> {
        let (owner, request) = (caller(&request), request.into_inner());
        let (name, is_dry) = (request.campaign.clone(), request.dry_run);
        let changes = self.0.blocking(move |hub| hub.add_runs(request, &owner)).await?;
        Ok(Response::new(v1::AddRunsResponse {
            changes: changes.into_iter().map(Into::into).collect(),
            campaign: if is_dry { None } else { Some(self.progress(&name).await?) },
        }))
    }

    async fn get_campaign(
        &self,
        request: Request<v1::GetCampaignRequest>,
    ) -> Reply<v1::GetCampaignResponse> {
        let campaign = Some(self.progress(&request.get_ref().campaign).await?);
        Ok(Response::new(v1::GetCampaignResponse { campaign }))
    }

    async fn list_campaigns(
        &self,
        _: Request<v1::ListCampaignsRequest>,
    ) -> Reply<v1::ListCampaignsResponse> {
        let campaigns = self.0.blocking(Hub::campaigns).await?;
        Ok(Response::new(v1::ListCampaignsResponse { campaigns }))
    }

    async fn list_runs(
        &self,
        request: Request<v1::ListRunsRequest>,
    ) -> Reply<Self::ListRunsStream> {
        let (hub, request) = (Arc::clone(&self.0), request.into_inner());
        let name = request.campaign.clone();
        let mut batch = hub.blocking(move |hub| hub.labels(&name)).await?;
        // Between batches nothing is held, so a slow client blocks nobody.
        let (batches, outgoing) = tokio::sync::mpsc::channel(1);
        tokio::spawn(async move {
            let mut next = Some(0);
            while let Some(after) = next.take() {
                let request = request.clone();
                let read = hub.blocking(move |hub| hub.runs_after(&request, after)).await;
                let reply = read.map(|(runs, last)| {
                    next = last;
                    v1::ListRunsResponse { runs, ..std::mem::take(&mut batch) }
                });
                if batches.send(reply).await.is_err() {
                    return;
                }
            }
        });
        Ok(Response::new(ReceiverStream::new(outgoing)))
    }

    async fn cancel_campaign(
        &self,
        request: Request<v1::CancelCampaignRequest>,
    ) -> Reply<v1::CancelCampaignResponse> {
        loop {
            // Again each time, or runs that are added meanwhile would be waited for.
            let name = request.get_ref().campaign.clone();
            let cancel =
                move |hub: &Hub| hub.cancel_campaign(&name).and_then(|()| hub.campaign(&name));
            let campaign = self.0.blocking(cancel).await?;
            if campaign.queued + campaign.running == 0 {
                return Ok(Response::new(v1::CancelCampaignResponse { campaign: Some(campaign) }));
            }
            tokio::time::sleep(WATCH_INTERVAL).await;
        }
    }

    async fn delete_campaign(
        &self,
        request: Request<v1::DeleteCampaignRequest>,
    ) -> Reply<v1::DeleteCampaignResponse> {
        let runs = self.0.blocking(move |hub| hub.delete_campaign(&request.get_ref().campaign));
        Ok(Response::new(v1::DeleteCampaignResponse { runs: runs.await? as u32 }))
    }
}
