//! The gRPC server: jobs, workers, health and reflection.

mod jobs;
mod workers;

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use subtle::ConstantTimeEq;
use syncroute_proto::v1::job_service_server::JobServiceServer;
use syncroute_proto::v1::worker_service_server::WorkerServiceServer;
use syncroute_proto::{Bearer, DESCRIPTORS, MAX_MESSAGE_BYTES};
use tokio::io::{AsyncRead, AsyncWrite};
use tokio::sync::mpsc::{UnboundedReceiver, unbounded_channel};
use tokio_stream::Stream;
use tonic::service::interceptor::InterceptedService;
use tonic::transport::Server;
use tonic::transport::server::Connected;
use tonic::{Request, Status};

use crate::archive::Archive;
use crate::hub::Hub;
use crate::job::Job;

const TICK: Duration = Duration::from_millis(20);
/// After a shutdown has ended jobs, the time that waiting clients get to fetch their plans.
const FAREWELL: Duration = Duration::from_millis(1_500);
const KEEPALIVE: Duration = Duration::from_secs(5);
const KEEPALIVE_TIMEOUT: Duration = Duration::from_secs(9);

#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Config {
    /// Without a token, anyone who can connect is admitted.
    pub client_token: Bearer,
    pub worker_token: Bearer,
    /// The folder under which results are kept.
    pub data: Option<PathBuf>,
}

#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ServeError {
    #[error("cannot use the data folder {0:?}: {1}")]
    Data(PathBuf, std::io::Error),
    #[error("the server failed: {0}")]
    Server(String),
}

/// Serves `connections` until `shutdown`, which ends the open jobs and keeps their best plans.
pub async fn serve<Io>(
    config: Config,
    connections: impl Stream<Item = std::io::Result<Io>>,
    shutdown: impl Future<Output = ()>,
) -> Result<(), ServeError>
where
    Io: AsyncRead + AsyncWrite + Connected + Unpin + Send + 'static,
{
    let failed = |error: &dyn std::error::Error| ServeError::Server(error.to_string());
    let archive = config
        .data
        .map(|data| Archive::open(&data).map_err(|error| ServeError::Data(data, error)))
        .transpose()?;
    let (ended_sender, ended) = unbounded_channel();
    let hub = Arc::new(Hub::new(ended_sender));

    let (health, health_service) = tonic_health::server::health_reporter();
    health.set_serving::<JobServiceServer<jobs::Jobs>>().await;
    health.set_serving::<WorkerServiceServer<workers::Workers>>().await;
    let reflection = || {
        tonic_reflection::server::Builder::configure()
            .register_encoded_file_descriptor_set(DESCRIPTORS)
            .register_encoded_file_descriptor_set(tonic_health::pb::FILE_DESCRIPTOR_SET)
    };
    let jobs = JobServiceServer::new(jobs::Jobs(Arc::clone(&hub)))
        .max_decoding_message_size(MAX_MESSAGE_BYTES);
    let workers = WorkerServiceServer::new(workers::Workers(Arc::clone(&hub)))
        .max_decoding_message_size(MAX_MESSAGE_BYTES);
    let server = Server::builder()
        .http2_keepalive_interval(Some(KEEPALIVE))
        .http2_keepalive_timeout(Some(KEEPALIVE_TIMEOUT))
        .add_service(health_service)
        .add_service(reflection().build_v1().map_err(|error| failed(&error))?)
        .add_service(reflection().build_v1alpha().map_err(|error| failed(&error))?)
        .add_service(InterceptedService::new(jobs, require(config.client_token)))
        .add_service(InterceptedService::new(workers, require(config.worker_token)))
        .serve_with_incoming(connections);
    tokio::select! {
        served = server => served.map_err(|error| failed(&error)),
        () = keep_house(&hub, archive, ended, shutdown) => Ok(()),
    }
}

/// Ticks the scheduler and archives results, until all jobs have ended after `shutdown`.
async fn keep_house(
    hub: &Arc<Hub>,
    archive: Option<Archive>,
    mut ended: UnboundedReceiver<String>,
    shutdown: impl Future<Output = ()>,
) {
    let mut shutdown = std::pin::pin!(shutdown);
    let (mut is_closing, mut has_interrupted) = (false, false);
    let mut saving = tokio::task::JoinSet::new();
    loop {
        tokio::select! {
            () = tokio::time::sleep(TICK) => {}
            () = &mut shutdown, if !is_closing => is_closing = true,
        }
        let is_over = hub.update(|scheduler, now| {
            if is_closing {
                has_interrupted |= !scheduler.jobs().iter().all(Job::has_ended);
                scheduler.cancel_all(now);
            }
            is_closing && scheduler.jobs().iter().all(Job::has_ended)
        });
        while let Ok(id) = ended.try_recv() {
            if let Some(archive) = archive.clone() {
                let hub = Arc::clone(hub);
                saving.spawn_blocking(move || archive.keep(&hub, &id));
            }
        }
        while saving.try_join_next().is_some() {}
        if is_over {
            saving.join_all().await;
            if has_interrupted {
                tokio::time::sleep(FAREWELL).await;
            }
            return;
        }
    }
}

fn require(token: Bearer) -> impl FnMut(Request<()>) -> Result<Request<()>, Status> + Clone {
    move |request| {
        let Some(expected) = token.header() else { return Ok(request) };
        match request.metadata().get("authorization") {
            Some(given) if given.as_bytes().ct_eq(expected).into() => Ok(request),
            Some(_) => Err(Status::unauthenticated("the token is wrong")),
            None => Err(Status::unauthenticated("a token is needed")),
        }
    }
}
