//! A cluster inside this process: the same coordinator and worker, joined by pipes in memory.

use std::path::Path;
use std::time::Duration;

use syncroute_coordinator::{Config, Scope, Web, pipes, serve};
use syncroute_proto::Bearer;

use crate::{Client, Error};

/// What to do with a data folder.
pub enum LocalStore {
    /// Run one campaign's queue, and leave the rest.
    Run { campaign: String, slots: u32 },
    /// Change it, and run nothing.
    Edit,
    /// Look at it, even while another process has it.
    Read,
}

/// Runs `task` with a client of a cluster that has `slots` slots and lasts as long as it does.
/// It serves `web` meanwhile, with no token.
pub async fn with_local_cluster<T, E: From<Error>>(
    slots: u32,
    web: Option<Web>,
    task: impl AsyncFnOnce(Client) -> Result<T, E>,
) -> Result<T, E> {
    let mut config = Config::default();
    config.web = web;
    with_cluster(config, slots, task).await
}

/// The same over a data folder. What is running when `task` returns is saved, to be resumed.
pub async fn with_local_store<T, E: From<Error>>(
    data: &Path,
    store: LocalStore,
    task: impl AsyncFnOnce(Client) -> Result<T, E>,
) -> Result<T, E> {
    let (scope, slots) = match store {
        LocalStore::Run { campaign, slots } => (Scope::Campaign(campaign), slots),
        LocalStore::Edit => (Scope::Nothing, 0),
        LocalStore::Read => (Scope::ReadOnly, 0),
    };
    let mut config = Config::default();
    (config.data, config.scope) = (Some(data.into()), scope);
    with_cluster(config, slots, task).await
}

async fn with_cluster<T, E: From<Error>>(
    config: Config,
    slots: u32,
    task: impl AsyncFnOnce(Client) -> Result<T, E>,
) -> Result<T, E> {
    let (channel, connections) = pipes();
    let (stop, stopped) = tokio::sync::oneshot::channel();
    let must_save = config.data.is_some();
    let coordinator = serve(config, connections, async {
        let _ = stopped.await;
    });
    let worker =
        syncroute_worker::work(channel.clone(), Bearer::default(), "local", slots as usize);
    let mut cluster = std::pin::pin!(async {
        tokio::select! {
            biased;
            served = coordinator => served.map_err(Error::from),
            Err(error) = worker, if slots > 0 => Err(Error::internal(error)),
        }
    });
    let client = Client::redialling(
        move || (channel.clone(), Bearer::default()),
        "this process",
        Some(Duration::ZERO),
    );
    let outcome = tokio::select! {
        biased;
        served = &mut cluster => {
            return served.and(Err(Error::internal("the coordinator has stopped"))).map_err(E::from);
        }
        outcome = task(client) => outcome,
    };
    if must_save {
        let _ = stop.send(());
        cluster.await?;
    }
    outcome
}

/// The slots that this machine has.
pub fn all_cores() -> u32 {
    std::thread::available_parallelism().map_or(1, |cores| cores.get() as u32)
}
