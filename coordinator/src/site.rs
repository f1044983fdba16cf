//! A web site that the coordinator serves beside its calls.

use std::net::TcpListener;
use std::sync::Arc;

use axum::Router;
use tonic::transport::Channel;

/// A site on a port of its own, under the coordinator's `tls_files` and the limit on strangers.
#[derive(Clone)]
pub struct Web {
    pub(crate) port: Arc<TcpListener>,
    pub(crate) site: Arc<dyn Fn(Channel) -> Router + Send + Sync>,
}

impl Web {
    /// `site` is given a channel to the coordinator, whose calls need a token as any others do.
    pub fn new(
        port: TcpListener,
        site: impl Fn(Channel) -> Router + Send + Sync + 'static,
    ) -> Self {
        Self { port: Arc::new(port), site: Arc::new(site) }
    }
}
