//! The stream that each worker holds.

use std::sync::Arc;

use syncroute_proto::PROTOCOL_VERSION;
use syncroute_proto::v1::work_request::Report;
use syncroute_proto::v1::worker_service_server::WorkerService;
use syncroute_proto::v1::{WorkRequest, WorkResponse};
use tokio::sync::mpsc::unbounded_channel;
use tokio_stream::wrappers::UnboundedReceiverStream;
use tonic::{Request, Response, Status, Streaming};

use crate::hub::Hub;

const MOST_SLOTS: u32 = 4_096;

pub(super) struct Workers(pub(super) Arc<Hub>);

#[tonic::async_trait]
impl WorkerService for Workers {
    type WorkStream = UnboundedReceiverStream<Result<WorkResponse, Status>>;

    async fn work(
        &self,
        request: Request<Streaming<WorkRequest>>,
    ) -> Result<Response<Self::WorkStream>, Status> {
        let mut reports = request.into_inner();
        let Some(WorkRequest { report: Some(Report::Hello(hello)) }) = reports.message().await?
        else {
            return Err(Status::invalid_argument("a worker's first message must be a hello"));
        };
        if hello.protocol_version != PROTOCOL_VERSION {
            return Err(Status::failed_precondition(format!(
                "the worker speaks protocol {} and the coordinator {PROTOCOL_VERSION}; run the same release on both",
                hello.protocol_version
            )));
        }
        if !(1..=MOST_SLOTS).contains(&hello.slots) {
            return Err(Status::invalid_argument(format!("a worker has 1 to {MOST_SLOTS} slots")));
        }
        let (hub, name) = (Arc::clone(&self.0), hello.name.clone());
        tracing::info!(?name, slots = hello.slots, "worker joined");
        let (orders, outgoing) = unbounded_channel();
        let id = hub.admit(hello, orders);
        tokio::spawn(async move {
            while let Ok(Some(WorkRequest { report })) = reports.message().await {
                match report {
                    Some(Report::Finding(finding)) => {
                        hub.update(|scheduler, _| scheduler.take_finding(finding))
                    }
                    Some(Report::TaskEnded(ended)) => {
                        hub.update(|scheduler, _| scheduler.task_ended(id, ended))
                    }
                    Some(Report::Hello(_)) | None => tracing::warn!(?name, "ignored a report"),
                }
            }
            tracing::info!(?name, "worker left");
            hub.dismiss(id);
        });
        Ok(Response::new(UnboundedReceiverStream::new(outgoing)))
    }
}
