//! Where a campaign is kept: with a cluster's coordinator, or in a folder on this machine.

use std::path::PathBuf;

use syncroute_client::{Client, LocalStore};

use crate::cluster::{ClusterArgs, with_local_store};
use crate::failure::Failure;

#[derive(clap::Args)]
pub(super) struct Place {
    /// Use no cluster, but this machine and the folder that --data names
    #[arg(long, requires = "data")]
    local: bool,
    /// The folder that keeps local campaigns; it implies --local
    #[arg(long, value_name = "DIR")]
    pub(super) data: Option<PathBuf>,
    #[command(flatten)]
    cluster: ClusterArgs,
}

#[derive(clap::Args)]
pub(super) struct Named {
    /// The name in the campaign's file
    pub(super) name: String,
    #[command(flatten)]
    pub(super) place: Place,
}

impl Place {
    /// `store` says how a local folder is opened.
    pub(super) async fn visit<T>(
        &self,
        store: LocalStore,
        task: impl AsyncFnOnce(Client) -> Result<T, Failure>,
    ) -> Result<T, Failure> {
        match &self.data {
            Some(data) => with_local_store(data, store, task).await,
            None => task(self.cluster.client()?).await,
        }
    }
}
