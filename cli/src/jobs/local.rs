//! A cluster inside this process: the same coordinator and worker, joined by pipes in memory.

use hyper_util::rt::TokioIo;
use syncroute_coordinator::{Config, serve};
use syncroute_proto::Bearer;
use tokio_stream::wrappers::UnboundedReceiverStream;
use tonic::transport::Endpoint;

use super::client::Client;
use crate::failure::Failure;

const PIPE_BYTES: usize = 1 << 20;

/// Runs `task` with a client of a cluster that has `slots` slots and lasts as long as it does.
pub(super) async fn with_local_cluster<T>(
    slots: u32,
    task: impl AsyncFnOnce(Client) -> Result<T, Failure>,
) -> Result<T, Failure> {
    let (pipes, connections) = tokio::sync::mpsc::unbounded_channel();
    let connector = tower::service_fn(move |_| {
        let (near, far) = tokio::io::duplex(PIPE_BYTES);
        let sent =
            pipes.send(Ok(far)).map_err(|_| std::io::Error::other("the coordinator has stopped"));
        async move { sent.map(|()| TokioIo::new(near)) }
    });
    // The address is never dialled.
    let channel = Endpoint::from_static("http://localhost").connect_with_connector_lazy(connector);
    let coordinator =
        serve(Config::default(), UnboundedReceiverStream::new(connections), std::future::pending());
    let worker =
        syncroute_worker::work(channel.clone(), Bearer::default(), "local", slots as usize);
    tokio::select! {
        outcome = task(Client::new(channel, Bearer::default(), "this process")) => outcome,
        Err(error) = coordinator => Err(Failure::system(error)),
        Err(error) = worker => Err(Failure::system(error)),
    }
}
