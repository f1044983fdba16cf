//! The gRPC server: jobs, campaigns, workers, health and reflection.

mod campaigns;
mod house;
mod jobs;
mod listen;
mod transfer;
mod web;
mod workers;

use std::net::TcpListener;
use std::pin::Pin;
use std::sync::{Arc, OnceLock};

use axum::middleware::{from_fn_with_state, map_request};
use syncroute_proto::v1::campaign_service_server::CampaignServiceServer;
use syncroute_proto::v1::job_service_server::JobServiceServer;
use syncroute_proto::v1::store_service_server::StoreServiceServer;
use syncroute_proto::v1::transfer_service_server::TransferServiceServer;
use syncroute_proto::v1::worker_service_server::WorkerServiceServer;
use syncroute_proto::{DESCRIPTORS, MAX_MESSAGE_BYTES};
use tokio::io::{AsyncRead, AsyncWrite};
use tokio::sync::mpsc::unbounded_channel;
use tokio_stream::Stream;
use tonic::service::Routes;
use tonic::transport::server::Connected;
use tonic::{Response, Status};

use crate::access::{self, Access};
use crate::config::{Config, ServeError};
use crate::hub::Hub;
use crate::monitor::Monitor;
use campaigns::Campaigns;
use jobs::Jobs;
use listen::Listener;
use transfer::Transfers;
use web::WebPort;
use workers::Workers;

type Reply<T> = Result<Response<T>, Status>;

/// An `async fn` is compiled anew in each crate that awaits it. Boxed, it is compiled here, once.
type Boxed<'a, T> = Pin<Box<dyn Future<Output = T> + Send + 'a>>;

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
    let listener = Listener::new(&config)?;
    let web = WebPort::new(&config, &listener.access)?;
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
        let routes = routes(&hub, Arc::clone(&listener.access)).await?;
        let _ = monitor.hub.set(Arc::clone(&hub));
        let site = async { Some(web?.serve(routes.clone()).await) };
        tokio::select! {
            served = listener.serve(routes.clone(), connections) => served,
            Some(served) = site => served.map_err(failed),
            kept = house::keep_house(&hub, to_load, shutdown) => {
                kept.map_err(|status| failed(status.message()))
            }
        }
    };
    let Some(port) = &config.monitor else { return serving.await };
    tokio::select! {
        served = serving => served,
        monitored = watch(Arc::clone(&monitor), port, &config) => monitored,
    }
}

fn watch<'a>(
    monitor: Arc<Monitor>,
    port: &'a TcpListener,
    config: &'a Config,
) -> Boxed<'a, Result<(), ServeError>> {
    Box::pin(async move { monitor.serve(port, config.most_strangers).await.map_err(failed) })
}

fn failed(cause: impl ToString) -> ServeError {
    ServeError::Server(cause.to_string())
}

fn routes(hub: &Arc<Hub>, access: Arc<Access>) -> Boxed<'_, Result<Routes, ServeError>> {
    Box::pin(async move {
        let (health, health_service) = tonic_health::server::health_reporter();
        health.set_serving::<JobServiceServer<Jobs>>().await;
        health.set_serving::<StoreServiceServer<Jobs>>().await;
        health.set_serving::<CampaignServiceServer<Campaigns>>().await;
        health.set_serving::<WorkerServiceServer<Workers>>().await;
        health.set_serving::<TransferServiceServer<Transfers>>().await;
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
        let workers = WorkerServiceServer::new(Workers(hub.clone()))
            .max_decoding_message_size(MAX_MESSAGE_BYTES);
        let transfers = TransferServiceServer::new(Transfers::new(hub.clone()))
            .max_decoding_message_size(MAX_MESSAGE_BYTES);
        let routes = Routes::new(health_service)
            .add_service(reflection().build_v1().map_err(failed)?)
            .add_service(reflection().build_v1alpha().map_err(failed)?)
            .add_service(jobs)
            .add_service(store)
            .add_service(campaigns)
            .add_service(transfers)
            .add_service(workers);
        let router = routes.into_axum_router().layer(map_request(workers::note_arrivals));
        Ok(router.layer(from_fn_with_state(access, access::check)).into())
    })
}
