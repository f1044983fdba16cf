//! The stream that each worker holds.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use axum::body::Body;
use axum::extract::Request as HttpRequest;
use http_body_util::BodyExt;
use syncroute_proto::v1::work_request::Report;
use syncroute_proto::v1::work_response::Order;
use syncroute_proto::v1::worker_service_server::WorkerService;
use syncroute_proto::v1::{Hello, WorkRequest, WorkResponse};
use syncroute_proto::{HEARTBEAT, PROTOCOL_VERSION};
use tokio::sync::mpsc::unbounded_channel;
use tokio_stream::StreamExt;
use tokio_stream::wrappers::UnboundedReceiverStream;
use tonic::codegen::BoxStream;
use tonic::{Request, Response, Status, Streaming};

use super::Reply;
use crate::hub::Hub;
use crate::scheduler::{Parcel, WorkerId};

const MOST_SLOTS: u32 = 4_096;
const LONGEST_TEXT: usize = 256;
/// Counted one by one, so that a coordinator that was itself held up does not drop its workers.
const MOST_HEARTBEATS_MISSED: u32 = 5;
/// Proxies cut a stream on which one side says nothing, nginx after a minute.
const LONGEST_QUIET: Duration = Duration::from_secs(15);

/// Set whenever a byte of a call's body arrives. On a slow link heartbeats queue behind a long
/// report, which shows just as well that the worker lives.
#[derive(Clone, Default)]
struct Arrivals(Arc<AtomicBool>);

pub(super) async fn note_arrivals(mut request: HttpRequest) -> HttpRequest {
    let arrivals = Arrivals::default();
    request.extensions_mut().insert(arrivals.clone());
    request.map(|body| {
        Body::new(body.map_frame(move |frame| {
            arrivals.0.store(true, Ordering::Relaxed);
            frame
        }))
    })
}

pub(super) struct Workers(pub(super) Arc<Hub>);

#[tonic::async_trait]
impl WorkerService for Workers {
    type WorkStream = BoxStream<WorkResponse>;

    async fn work(&self, request: Request<Streaming<WorkRequest>>) -> Reply<Self::WorkStream> {
        let Arrivals(has_arrived) = request.extensions().get().cloned().unwrap_or_default();
        let mut reports = request.into_inner();
        let hello = welcome(reports.message().await?)?;
        let (hub, name, beats) = (Arc::clone(&self.0), hello.name.clone(), hello.sends_heartbeats);
        tracing::info!(name = name.as_str(), slots = hello.slots, "worker joined");
        let worker = hello.clone();
        let (parcels, outgoing) = unbounded_channel();
        let id = hub.admit(hello, parcels);
        tokio::spawn(async move {
            let mut missed = 0;
            while missed < MOST_HEARTBEATS_MISSED {
                match tokio::time::timeout(HEARTBEAT, reports.message()).await {
                    Ok(Ok(Some(WorkRequest { report }))) => {
                        missed = 0;
                        has_arrived.store(false, Ordering::Relaxed);
                        take(&hub, id, report);
                    }
                    Ok(_) => break,
                    Err(_) if has_arrived.swap(false, Ordering::Relaxed) => missed = 0,
                    Err(_) => missed += u32::from(beats),
                }
            }
            tracing::info!(
                name = name.as_str(),
                silent = missed == MOST_HEARTBEATS_MISSED,
                "worker left"
            );
            hub.dismiss(id);
        });
        let quiet = tokio::time::Instant::now() + LONGEST_QUIET;
        let mut quiet = tokio::time::interval_at(quiet, LONGEST_QUIET);
        quiet.set_missed_tick_behavior(tokio::time::MissedTickBehavior::Delay);
        let orders = UnboundedReceiverStream::new(outgoing)
            .filter_map(move |parcel| unwrap(parcel, &worker))
            .timeout_repeating(quiet)
            // Every worker knows this order, and no task has this id.
            .map(|order| Ok(WorkResponse { order: Some(order.unwrap_or(Order::CancelTask(0))) }));
        Ok(Response::new(Box::pin(orders)))
    }
}

fn welcome(first: Option<WorkRequest>) -> Result<Hello, Status> {
    let Some(WorkRequest { report: Some(Report::Hello(mut hello)) }) = first else {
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
    for text in [&mut hello.name, &mut hello.hardware] {
        text.truncate(text.floor_char_boundary(LONGEST_TEXT));
    }
    Ok(hello)
}

fn take(hub: &Hub, id: WorkerId, report: Option<Report>) {
    let began = Instant::now();
    match report {
        Some(Report::Finding(finding)) => hub.update(|scheduler| scheduler.take_finding(finding)),
        Some(Report::TaskEnded(ended)) => hub.update(|scheduler| scheduler.task_ended(id, ended)),
        Some(Report::Leaving(_)) => hub.update(|scheduler| scheduler.worker_leaving(id)),
        Some(Report::ProblemFetched(hash)) => hub.update(|it| it.problem_fetched(id, &hash)),
        Some(Report::Heartbeat(_)) => return,
        Some(Report::Hello(_)) | None => return tracing::warn!(?id, "ignored a worker's report"),
    }
    hub.metrics.event_seconds.observe(began.elapsed().as_secs_f64());
}

fn unwrap(parcel: Parcel, worker: &Hello) -> Option<Order> {
    match parcel {
        Parcel::Order(order) => Some(*order),
        Parcel::Problem(subject) => subject.delivery(worker).map(Order::Problem).or_else(|| {
            tracing::warn!(name = worker.name, "a worker is too old for a problem of this size");
            None
        }),
    }
}
