//! The calls that clients make.

use std::hash::{BuildHasher, RandomState};
use std::sync::Arc;
use std::time::Duration;

use syncroute_proto::v1;
use syncroute_proto::v1::job_service_server::JobService;
use tokio_stream::wrappers::ReceiverStream;
use tonic::{Request, Response, Status};

use crate::hub::Hub;
use crate::submission::Submission;

const WATCH_INTERVAL: Duration = Duration::from_millis(100);

type Reply<T> = Result<Response<T>, Status>;

pub(super) struct Jobs(pub(super) Arc<Hub>);

fn no_such_job(id: &str) -> Status {
    Status::not_found(format!("there is no job {:?}", id.chars().take(64).collect::<String>()))
}

/// The job's summary, its improvements after the first `seen`, and whether it has ended.
fn progress(hub: &Hub, id: &str, seen: usize) -> Result<(v1::WatchJobResponse, bool), Status> {
    hub.read(|scheduler| {
        let job = scheduler.job(id).ok_or_else(|| no_such_job(id))?;
        let improvements = job.board.history().get(seen..).unwrap_or_default().to_vec();
        Ok((
            v1::WatchJobResponse { job: Some(scheduler.summary(job)), improvements },
            job.has_ended(),
        ))
    })
}

async fn off_the_runtime<T: Send + 'static>(
    work: impl FnOnce() -> T + Send + 'static,
) -> Result<T, Status> {
    tokio::task::spawn_blocking(work).await.map_err(|error| Status::internal(error.to_string()))
}

#[tonic::async_trait]
impl JobService for Jobs {
    type WatchJobStream = ReceiverStream<Result<v1::WatchJobResponse, Status>>;

    async fn submit_job(
        &self,
        request: Request<v1::SubmitJobRequest>,
    ) -> Reply<v1::SubmitJobResponse> {
        let submission = off_the_runtime(|| Submission::new(request.into_inner())).await?;
        let submission = submission.map_err(Status::invalid_argument)?;
        let job_id = self.0.update(|scheduler, now| {
            // Random, so that an id from before a restart does not name another job.
            let id = loop {
                let id = format!("{:010x}", RandomState::new().hash_one(()) >> 24);
                if scheduler.job(&id).is_none() {
                    break id;
                }
            };
            tracing::info!(job = id, name = ?submission.subject.problem.name, "job submitted");
            scheduler.submit(id.clone(), submission, now);
            id
        });
        Ok(Response::new(v1::SubmitJobResponse { job_id }))
    }

    async fn get_job(&self, request: Request<v1::GetJobRequest>) -> Reply<v1::GetJobResponse> {
        let v1::GetJobRequest { job_id, with_problem } = request.into_inner();
        let mut snapshot = self.0.snapshot(&job_id).ok_or_else(|| no_such_job(&job_id))?;
        off_the_runtime(move || {
            snapshot.report();
            let problem = with_problem.then(|| (&snapshot.subject.problem).into());
            Response::new(v1::GetJobResponse {
                job: Some(snapshot.job),
                result: Some(snapshot.result),
                problem,
            })
        })
        .await
    }

    async fn watch_job(
        &self,
        request: Request<v1::WatchJobRequest>,
    ) -> Reply<Self::WatchJobStream> {
        let (hub, id) = (Arc::clone(&self.0), request.into_inner().job_id);
        progress(&hub, &id, usize::MAX)?;
        // A slow client holds up only this loop, and then gets the latest news.
        let (updates, outgoing) = tokio::sync::mpsc::channel(1);
        tokio::spawn(async move {
            let (mut endings, mut seen) = (hub.endings(), 0);
            while let Ok((update, has_ended)) = progress(&hub, &id, seen) {
                seen += update.improvements.len();
                if updates.send(Ok(update)).await.is_err() || has_ended {
                    return;
                }
                let _ = tokio::time::timeout(WATCH_INTERVAL, endings.changed()).await;
            }
        });
        Ok(Response::new(ReceiverStream::new(outgoing)))
    }

    async fn cancel_job(
        &self,
        request: Request<v1::CancelJobRequest>,
    ) -> Reply<v1::CancelJobResponse> {
        let id = request.into_inner().job_id;
        let mut endings = self.0.endings();
        self.0.update(|scheduler, now| scheduler.cancel(&id, now));
        loop {
            let (update, has_ended) = progress(&self.0, &id, usize::MAX)?;
            if has_ended || endings.changed().await.is_err() {
                return Ok(Response::new(v1::CancelJobResponse { job: update.job }));
            }
        }
    }

    async fn list_jobs(&self, _: Request<v1::ListJobsRequest>) -> Reply<v1::ListJobsResponse> {
        let jobs = self
            .0
            .read(|scheduler| scheduler.jobs().iter().map(|job| scheduler.summary(job)).collect());
        Ok(Response::new(v1::ListJobsResponse { jobs }))
    }

    async fn list_workers(
        &self,
        _: Request<v1::ListWorkersRequest>,
    ) -> Reply<v1::ListWorkersResponse> {
        Ok(Response::new(v1::ListWorkersResponse {
            workers: self.0.read(|scheduler| scheduler.workers()),
        }))
    }
}
