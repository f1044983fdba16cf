//! Problems, and a cluster on loopback.

use std::path::{Path, PathBuf};

use syncroute_client::model::Problem;
use syncroute_coordinator::{Config, serve};
use syncroute_proto::Bearer;
use tokio::runtime::Runtime;
use tonic::transport::server::TcpIncoming;

pub(crate) const TOKEN: &str = "secret";

pub(crate) fn checkout() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

pub(crate) fn example(name: &str) -> Problem {
    syncroute_client::read(checkout().join("examples").join(name)).unwrap().problem
}

/// A coordinator and a worker, until this is dropped.
pub(crate) struct Cluster {
    pub(crate) url: String,
    _runtime: Runtime,
}

impl Cluster {
    pub(crate) fn start() -> Self {
        let runtime = Runtime::new().unwrap();
        let _entered = runtime.enter();
        let port = TcpIncoming::bind("127.0.0.1:0".parse().unwrap()).unwrap();
        let url = format!("http://{}", port.local_addr().unwrap());
        let mut config = Config::default();
        config.client_token = Bearer::new(Some(TOKEN)).unwrap();
        runtime.spawn(serve(config, port, std::future::pending()));
        let (channel, token) = syncroute_client::Address::new(&url).dial().unwrap();
        runtime.spawn(syncroute_worker::work(channel, token, "test", 1));
        Self { url, _runtime: runtime }
    }
}
