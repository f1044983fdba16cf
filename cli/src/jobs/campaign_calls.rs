//! The calls about campaigns.

use prost::Message;
use syncroute_proto::v1::campaign_service_client::CampaignServiceClient;
use syncroute_proto::{MAX_MESSAGE_BYTES, v1};
use tonic::Response;

use super::client::{Client, Transport};
use super::job_calls::check_size;
use crate::failure::Failure;

/// Problems are sent together up to this size, and a larger one alone.
const BATCH_BYTES: usize = 4 << 20;

impl Client {
    fn campaign_service(&self) -> CampaignServiceClient<Transport> {
        CampaignServiceClient::new(self.transport.clone())
            .max_decoding_message_size(MAX_MESSAGE_BYTES)
    }

    /// Returns their hashes.
    pub(crate) async fn add_problems(
        &self,
        problems: Vec<v1::Problem>,
    ) -> Result<Vec<String>, Failure> {
        let (mut hashes, mut problems) = (Vec::new(), problems.into_iter().peekable());
        while let Some(first) = problems.next() {
            let mut bytes = first.encoded_len();
            let mut fits = |next: &v1::Problem| {
                bytes += next.encoded_len();
                bytes <= BATCH_BYTES
            };
            let rest = std::iter::from_fn(|| problems.next_if(&mut fits));
            let request =
                v1::AddProblemsRequest { problems: [first].into_iter().chain(rest).collect() };
            check_size(request.problems.first(), request.encoded_len())?;
            let send = async |request| self.campaign_service().add_problems(request).await;
            hashes.extend(self.call(request, send).await?.hashes);
        }
        Ok(hashes)
    }

    pub(crate) async fn add_runs(
        &self,
        request: v1::AddRunsRequest,
    ) -> Result<v1::AddRunsResponse, Failure> {
        self.call(request, async |request| self.campaign_service().add_runs(request).await).await
    }

    pub(crate) async fn campaign(&self, name: &str) -> Result<v1::Campaign, Failure> {
        let request = v1::GetCampaignRequest { campaign: name.into() };
        let send = async |request| self.campaign_service().get_campaign(request).await;
        Ok(self.call(request, send).await?.campaign.unwrap_or_default())
    }

    pub(crate) async fn campaigns(&self) -> Result<Vec<v1::Campaign>, Failure> {
        let send = async |request| self.campaign_service().list_campaigns(request).await;
        Ok(self.call(v1::ListCampaignsRequest {}, send).await?.campaigns)
    }

    /// All batches as one.
    pub(crate) async fn runs(
        &self,
        name: &str,
        with_history: bool,
    ) -> Result<v1::ListRunsResponse, Failure> {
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

    pub(crate) async fn cancel_campaign(&self, name: &str) -> Result<v1::Campaign, Failure> {
        let request = v1::CancelCampaignRequest { campaign: name.into() };
        let send = async |request| self.campaign_service().cancel_campaign(request).await;
        Ok(self.call(request, send).await?.campaign.unwrap_or_default())
    }

    /// Returns how many runs it had.
    pub(crate) async fn delete_campaign(&self, name: &str) -> Result<u32, Failure> {
        let request = v1::DeleteCampaignRequest { campaign: name.into() };
        let send = async |request| self.campaign_service().delete_campaign(request).await;
        Ok(self.call(request, send).await?.runs)
    }
}
