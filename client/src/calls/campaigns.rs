//! The calls about campaigns.

use std::collections::BTreeSet;

use syncroute_model::Problem;
use syncroute_proto::v1::campaign_service_client::CampaignServiceClient;
use syncroute_proto::{MAX_MESSAGE_BYTES, Transport, is_bulky, v1, whole_bytes};
use tonic::Response;

use super::jobs::check_size;
use crate::{Client, Error};

/// Problems are sent together up to this size, and a larger one alone.
const BATCH_BYTES: usize = 4 << 20;

impl Client {
    fn campaign_service(&self) -> CampaignServiceClient<Transport> {
        CampaignServiceClient::new(self.transport()).max_decoding_message_size(MAX_MESSAGE_BYTES)
    }

    /// Takes each from `problems` only when it is about to be sent.
    pub async fn add_problems<E: From<Error>>(
        &self,
        problems: impl Iterator<Item = Result<Problem, E>>,
    ) -> Result<(), E> {
        let (mut batch, mut bytes) = (Vec::new(), 0);
        for problem in problems {
            let problem = problem?;
            self.require(|known| known.lacks_of_problem(&problem)).await?;
            if is_bulky(&problem) && self.upload(&problem, None).await?.is_some() {
                continue;
            }
            check_size(&problem, 0)?;
            let size = whole_bytes(&problem);
            if bytes + size > BATCH_BYTES {
                self.add_batch(std::mem::take(&mut batch)).await?;
                bytes = 0;
            }
            batch.push((&problem).into());
            bytes += size;
        }
        Ok(self.add_batch(batch).await?)
    }

    async fn add_batch(&self, problems: Vec<v1::Problem>) -> Result<(), Error> {
        if !problems.is_empty() {
            let send = async |request| self.campaign_service().add_problems(request).await;
            self.call(v1::AddProblemsRequest { problems }, send).await?;
        }
        Ok(())
    }

    pub async fn add_runs(
        &self,
        request: v1::AddRunsRequest,
    ) -> Result<v1::AddRunsResponse, Error> {
        self.require(|known| {
            let settings = request.runs.iter().filter_map(|run| run.settings.as_ref());
            let lacked: BTreeSet<_> = settings.flat_map(|it| known.lacks_of_settings(it)).collect();
            lacked.into_iter().collect()
        })
        .await?;
        self.call(request, async |request| self.campaign_service().add_runs(request).await).await
    }

    pub async fn campaign(&self, name: &str) -> Result<v1::Campaign, Error> {
        let request = v1::GetCampaignRequest { campaign: name.into() };
        let send = async |request| self.campaign_service().get_campaign(request).await;
        Ok(self.call(request, send).await?.campaign.unwrap_or_default())
    }

    pub async fn campaigns(&self) -> Result<Vec<v1::Campaign>, Error> {
        let send = async |request| self.campaign_service().list_campaigns(request).await;
        Ok(self.call(v1::ListCampaignsRequest {}, send).await?.campaigns)
    }

    /// All batches as one.
    pub async fn runs(
        &self,
        name: &str,
        with_history: bool,
    ) -> Result<v1::ListRunsResponse, Error> {
        let send = async |request| {
            let mut batches = self.campaign_service().list_runs(request).await?.into_inner();
            let mut all = batches.message().await?.unwrap_or_default();
            while let Some(batch) = batches.message().await? {
                all.runs.extend(batch.runs);
            }
            Ok(Response::new(all))
        };
        self.call(v1::ListRunsRequest { campaign: name.into(), with_history }, send).await
    }

    pub async fn cancel_campaign(&self, name: &str) -> Result<v1::Campaign, Error> {
        let request = v1::CancelCampaignRequest { campaign: name.into() };
        let send = async |request| self.campaign_service().cancel_campaign(request).await;
        Ok(self.call(request, send).await?.campaign.unwrap_or_default())
    }

    /// Returns how many runs it had.
    pub async fn delete_campaign(&self, name: &str) -> Result<u32, Error> {
        let request = v1::DeleteCampaignRequest { campaign: name.into() };
        let send = async |request| self.campaign_service().delete_campaign(request).await;
        Ok(self.call(request, send).await?.runs)
    }
}
