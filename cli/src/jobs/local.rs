//! A cluster inside this process: the same coordinator and worker, joined by pipes in memory.

use std::path::Path;

use hyper_util::rt::TokioIo;
use syncroute_coordinator::{Config, Scope, serve};
use syncroute_proto::Bearer;
use tokio_stream::wrappers::UnboundedReceiverStream;
use tonic::transport::Endpoint;

use super::client::{Client, Patience};
use crate::failure::Failure;

const PIPE_BYTES: usize = 1 << 20;

/// What to do with a data folder.
pub(crate) enum LocalStore {
    /// Run one campaign's queue, and leave the rest.
    Run { campaign: String, slots: u32 },
    /// Change it, and run nothing.
    Edit,
    /// Look at it, even while another process has it.
    Read,
}

/// Runs `task` with a client of a cluster that has `slots` slots and lasts as long as it does.
pub(super) async fn with_local_cluster<T>(
    slots: u32,
    task: impl AsyncFnOnce(Client) -> Result<T, Failure>,
) -> Result<T, Failure> {
    with_cluster(Config::default(), slots, task).await
}

/// The same over a data folder. What is running when `task` returns is saved, to be resumed.
pub(crate) async fn with_local_store<T>(
    data: &Path,
    store: LocalStore,
    task: impl AsyncFnOnce(Client) -> Result<T, Failure>,
) -> Result<T, Failure> {
    let (scope, slots) = match store {
        LocalStore::Run { campaign, slots } => (Scope::Campaign(campaign), slots),
        LocalStore::Edit => (Scope::Nothing, 0),
        LocalStore::Read => (Scope::ReadOnly, 0),
    };
    crate::signals::survive_file_size_limit();
    let mut config = Config::default();
    (config.data, config.scope) = (Some(data.into()), scope);
    with_cluster(config, slots, task).await
}

async fn with_cluster<T>(
    config: Config,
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
    let (stop, stopped) = tokio::sync::oneshot::channel();
    let must_save = config.data.is_some();
    let coordinator = serve(config, UnboundedReceiverStream::new(connections), async {
        let _ = stopped.await;
    });
    let worker =
        syncroute_worker::work(channel.clone(), Bearer::default(), "local", slots as usize);
    let mut cluster = std::pin::pin!(async {
        tokio::select! {
            biased;
            served = coordinator => served.map_err(Failure::from),
            Err(error) = worker, if slots > 0 => Err(Failure::system(error)),
        }
    });
    let client = Client::new(
        move || (channel.clone(), Bearer::default()),
        "this process",
        Patience::default(),
    );
    let outcome = tokio::select! {
        biased;
        served = &mut cluster => {
            return served.and(Err(Failure::system("the coordinator has stopped")));
        }
        outcome = task(client) => outcome,
    };
    if must_save {
        let _ = stop.send(());
        cluster.await?;
    }
    outcome
}
