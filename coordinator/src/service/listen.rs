//! Takes connections through the gate, and serves them with the latest certificate and tokens.

use std::error::Error;
use std::io;
use std::num::NonZeroUsize;
use std::sync::Arc;
use std::time::Duration;

use tokio::sync::mpsc::{Sender, channel};
use tokio_stream::wrappers::ReceiverStream;
use tokio_stream::{Stream, StreamExt};
use tonic::service::Routes;
use tonic::transport::{Identity, Server, ServerTlsConfig};

use super::{Boxed, failed};
use crate::access::{self, Access, Watched};
use crate::config::{Config, ServeError};
use crate::gate::{Gate, Guarded, Io};

/// Pings give a quiet connection traffic. Whether it lives is judged by any bytes that move, and
/// not by their answers, which on a slow link queue behind data for as long as there is data.
const PING_INTERVAL: Duration = Duration::from_secs(5);
const PING_TIMEOUT: Duration = Duration::from_secs(86_400);
const SECRETS_INTERVAL: Duration = Duration::from_secs(1);

pub(super) struct Listener {
    pub(super) access: Arc<Access>,
    fixed_identity: Option<Identity>,
    identity: Option<Watched<Identity>>,
    most_strangers: Option<NonZeroUsize>,
}

impl Listener {
    /// Fails if a token or the certificate is of no use.
    pub(super) fn new(config: &Config) -> Result<Self, ServeError> {
        server(config.tls.as_ref()).map_err(ServeError::Tls)?;
        Ok(Self {
            access: Arc::new(Access::new(config)?),
            fixed_identity: config.tls.clone(),
            identity: access::identity(config, |identity| server(Some(identity)).map(drop))?,
            most_strangers: config.most_strangers,
        })
    }

    /// Returns when `connections` ends.
    pub(super) async fn serve(
        self,
        routes: Routes,
        connections: impl Stream<Item = io::Result<impl Io>>,
    ) -> Result<(), ServeError> {
        let (guarded, incoming) = channel(1);
        let accepting = async {
            accept(connections, Gate::new(self.most_strangers), guarded).await;
            std::future::pending().await
        };
        tokio::select! {
            never = accepting => never,
            served = self.serve_guarded(routes, ReceiverStream::new(incoming)) => served,
        }
    }

    fn serve_guarded(
        &self,
        routes: Routes,
        mut incoming: ReceiverStream<io::Result<Guarded>>,
    ) -> Boxed<'_, Result<(), ServeError>> {
        Box::pin(async move {
            // A server has one certificate for life. Its connections outlive it.
            loop {
                let latest = self.identity.as_ref().map(Watched::get);
                let identity = latest.as_deref().or(self.fixed_identity.as_ref());
                let server = server(identity).map_err(ServeError::Tls)?.add_routes(routes.clone());
                tokio::select! {
                    served = server.serve_with_incoming(&mut incoming) => return served.map_err(failed),
                    () = self.until_certificate_changes() => {}
                }
            }
        })
    }

    async fn until_certificate_changes(&self) {
        loop {
            tokio::time::sleep(SECRETS_INTERVAL).await;
            self.access.refresh();
            if self.identity.as_ref().is_some_and(Watched::refresh) {
                return;
            }
        }
    }
}

async fn accept(
    connections: impl Stream<Item = io::Result<impl Io>>,
    mut gate: Gate,
    guarded: Sender<io::Result<Guarded>>,
) {
    let mut connections = std::pin::pin!(connections);
    while let Some(connection) = connections.next().await {
        let connection = match connection {
            Ok(io) => Ok(gate.guard(io).await),
            Err(error) => Err(error),
        };
        let _ = guarded.send(connection).await;
    }
}

fn server(identity: Option<&Identity>) -> Result<Server, String> {
    let server = Server::builder()
        .http2_keepalive_interval(Some(PING_INTERVAL))
        .http2_keepalive_timeout(Some(PING_TIMEOUT))
        // A window that suits the link keeps its queue short, and the sender hearing from us.
        .http2_adaptive_window(Some(true));
    let Some(identity) = identity else { return Ok(server) };
    let tls = ServerTlsConfig::new().identity(identity.clone());
    server.tls_config(tls).map_err(|error| error.source().unwrap_or(&error).to_string())
}
