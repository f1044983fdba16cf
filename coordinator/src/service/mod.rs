//! The gRPC server: jobs, campaigns, workers, health and reflection.

mod campaigns;
mod house;
mod jobs;
mod workers;

use std::error::Error;
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use subtle::ConstantTimeEq;
use syncroute_proto::v1::campaign_service_server::CampaignServiceServer;
use syncroute_proto::v1::job_service_server::JobServiceServer;
use syncroute_proto::v1::store_service_server::StoreServiceServer;
use syncroute_proto::v1::worker_service_server::WorkerServiceServer;
use syncroute_proto::{Bearer, DESCRIPTORS, MAX_MESSAGE_BYTES};
use tokio::io::{AsyncRead, AsyncWrite};
use tokio::sync::mpsc::unbounded_channel;
use tokio_stream::Stream;
use tonic::service::Routes;
use tonic::service::interceptor::InterceptedService;
use tonic::transport::server::Connected;
use tonic::transport::{Server, ServerTlsConfig};
use tonic::{Request, Response, Status};

use crate::config::{Config, ServeError};
use crate::hub::Hub;
use crate::monitor::Monitor;
use campaigns::Campaigns;
use jobs::Jobs;
use workers::Workers;

const KEEPALIVE: Duration = Duration::from_secs(5);
const KEEPALIVE_TIMEOUT: Duration = Duration::from_secs(9);

type Reply<T> = Result<Response<T>, Status>;

/// Serves `connections` until `shutdown`. The open jobs then keep their best plans: with a data
/// folder they are saved to be resumed, and without one they end.
pub async fn serve<Io>(
    config: Config,
    connections: impl Stream<Item = std::io::Result<Io>>,
    shutdown: impl Future<Output = ()>,
) -> Result<(), ServeError>
where
    Io: AsyncRead + AsyncWrite + Connected + Unpin + Send + 'static,
{
    let mut server = Server::builder()
        .http2_keepalive_interval(Some(KEEPALIVE))
        .http2_keepalive_timeout(Some(KEEPALIVE_TIMEOUT));
    if let Some(identity) = config.tls.clone() {
        let tls = ServerTlsConfig::new().identity(identity).timeout(KEEPALIVE_TIMEOUT);
        server = server
            .tls_config(tls)
            .map_err(|error| ServeError::Tls(error.source().unwrap_or(&error).to_string()))?;
    }
    let slots_per_job = config.slots_per_job.map(usize::from);
    let monitor = Arc::new(Monitor { hub: OnceLock::new(), slots_per_job });
    let serving = async {
        let (runs, to_load) = unbounded_channel();
        let opening = config.clone();
        let hub = tokio::task::spawn_blocking(move || Hub::open(&opening, runs)).await;
        let hub = Arc::new(hub.map_err(failed)?.map_err(|error| match config.data.clone() {
            Some(data) => ServeError::Data(data, error),
            None => failed(error),
        })?);
        let server = server.add_routes(routes(&hub, &config).await?);
        let _ = monitor.hub.set(Arc::clone(&hub));
        tokio::select! {
            served = server.serve_with_incoming(connections) => served.map_err(failed),
            kept = house::keep_house(&hub, to_load, shutdown) => {
                kept.map_err(|status| failed(status.message()))
            }
        }
    };
    let Some(listener) = &config.monitor else { return serving.await };
    tokio::select! {
        served = serving => served,
        monitored = Arc::clone(&monitor).serve(listener) => monitored.map_err(failed),
    }
}

fn failed(cause: impl ToString) -> ServeError {
    ServeError::Server(cause.to_string())
}

async fn routes(hub: &Arc<Hub>, config: &Config) -> Result<Routes, ServeError> {
    let (health, health_service) = tonic_health::server::health_reporter();
    health.set_serving::<JobServiceServer<Jobs>>().await;
    health.set_serving::<StoreServiceServer<Jobs>>().await;
    health.set_serving::<CampaignServiceServer<Campaigns>>().await;
    health.set_serving::<WorkerServiceServer<Workers>>().await;
    let reflection = || {
        tonic_reflection::server::Builder::configure()
            .register_encoded_file_descriptor_set(DESCRIPTORS)
            .register_encoded_file_descriptor_set(tonic_health::pb::FILE_DESCRIPTOR_SET)
    };
    let jobs =
        JobServiceServer::new(Jobs(hub.clone())).max_decoding_message_size(MAX_MESSAGE_BYTES);
    let store = StoreServiceServer::new(Jobs(hub.clone()));
    let campaigns = CampaignServiceServer::new(Campaigns(hub.clone()))
        .max_decoding_message_size(MAX_MESSAGE_BYTES);
    let workers =
        WorkerServiceServer::new(Workers(hub.clone())).max_decoding_message_size(MAX_MESSAGE_BYTES);
    let clients_only = require(config.client_token.clone());
    Ok(Routes::new(health_service)
        .add_service(reflection().build_v1().map_err(failed)?)
        .add_service(reflection().build_v1alpha().map_err(failed)?)
        .add_service(InterceptedService::new(jobs, clients_only.clone()))
        .add_service(InterceptedService::new(store, clients_only.clone()))
        .add_service(InterceptedService::new(campaigns, clients_only))
        .add_service(InterceptedService::new(workers, require(config.worker_token.clone()))))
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
