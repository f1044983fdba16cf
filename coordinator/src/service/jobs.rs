//! The calls that clients make about jobs.

use std::sync::Arc;
use std::time::Duration;

use syncroute_proto::v1;
use syncroute_proto::v1::job_service_server::JobService;
use syncroute_proto::v1::store_service_server::StoreService;
use tokio_stream::wrappers::ReceiverStream;
use tonic::{Request, Response, Status};

use super::Reply;
use crate::access::caller;
use crate::hub::Hub;
use crate::job::has_ended;

pub(super) const WATCH_INTERVAL: Duration = Duration::from_millis(100);

pub(super) struct Jobs(pub(super) Arc<Hub>);

async fn progress(hub: &Arc<Hub>, id: &str, seen: usize) -> Result<v1::WatchJobResponse, Status> {
    let id = id.to_owned();
    let (job, improvements) = hub.blocking(move |hub| hub.progress(&id, seen)).await?;
    Ok(v1::WatchJobResponse { job: Some(job), improvements })
}

#[tonic::async_trait]
impl JobService for Jobs {
    type WatchJobStream = ReceiverStream<Result<v1::WatchJobResponse, Status>>;

    async fn submit_job(
        &self,
        request: Request<v1::SubmitJobRequest>,
    ) -> Reply<v1::SubmitJobResponse> {
        let owner = caller(&request);
        let job_id = self.0.blocking(move |hub| hub.submit(request.into_inner(), &owner)).await?;
        Ok(Response::new(v1::SubmitJobResponse { job_id }))
    }

    async fn get_job(&self, request: Request<v1::GetJobRequest>) -> Reply<v1::GetJobResponse> {
        self.0.blocking(move |hub| hub.get_job(request.get_ref())).await.map(Response::new)
    }

    async fn watch_job(
        &self,
        request: Request<v1::WatchJobRequest>,
    ) -> Reply<Self::WatchJobStream> {
        let (hub, id) = (Arc::clone(&self.0), request.into_inner().job_id);
        let mut endings = hub.endings();
        let mut news = Ok(progress(&hub, &id, 0).await?);
        // A slow client holds up only this loop, and then gets the latest news.
        let (updates, outgoing) = tokio::sync::mpsc::channel(1);
        tokio::spawn(async move {
            let mut seen = 0;
            loop {
                let update: Option<&v1::WatchJobResponse> = news.as_ref().ok();
                let is_last = update.and_then(|it| it.job.as_ref()).is_none_or(has_ended);
                seen += update.map_or(0, |update| update.improvements.len());
                if updates.send(news).await.is_err() || is_last {
                    return;
                }
                let _ = tokio::time::timeout(WATCH_INTERVAL, hub.end_of(&id, &mut endings)).await;
                news = progress(&hub, &id, seen).await;
            }
        });
        Ok(Response::new(ReceiverStream::new(outgoing)))
    }

    async fn cancel_job(
        &self,
        request: Request<v1::CancelJobRequest>,
    ) -> Reply<v1::CancelJobResponse> {
        let (id, mut endings) = (request.get_ref().job_id.clone(), self.0.endings());
        self.0.blocking(move |hub| hub.cancel_job(&request.get_ref().job_id)).await?;
        loop {
            let job = progress(&self.0, &id, usize::MAX).await?.job;
            if job.as_ref().is_some_and(has_ended) {
                return Ok(Response::new(v1::CancelJobResponse { job }));
            }
            let _ = tokio::time::timeout(WATCH_INTERVAL, self.0.end_of(&id, &mut endings)).await;
        }
    }

    async fn list_jobs(&self, _: Request<v1::ListJobsRequest>) -> Reply<v1::ListJobsResponse> {
        Ok(Response::new(v1::ListJobsResponse { jobs: self.0.blocking(Hub::list_jobs).await? }))
    }

    async fn list_workers(
        &self,
        _: Request<v1::ListWorkersRequest>,
    ) -> Reply<v1::ListWorkersResponse> {
        Ok(Response::new(v1::ListWorkersResponse {
            workers: self.0.read(|scheduler| scheduler.workers()),
            coordinator: Some(v1::Knowledge::of_this_build()),
        }))
    }
}

#[tonic::async_trait]
impl StoreService for Jobs {
    async fn delete_jobs(
        &self,
        request: Request<v1::DeleteJobsRequest>,
    ) -> Reply<v1::DeleteJobsResponse> {
        let job_ids = self.0.blocking(move |hub| hub.delete_jobs(request.get_ref())).await?;
        Ok(Response::new(v1::DeleteJobsResponse { job_ids }))
    }
}
