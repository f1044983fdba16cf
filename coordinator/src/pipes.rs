//! Connections within one process.

use std::io;

use hyper_util::rt::TokioIo;
use tokio::io::DuplexStream;
use tokio_stream::Stream;
use tokio_stream::wrappers::UnboundedReceiverStream;
use tonic::transport::{Channel, Endpoint};

const PIPE_BYTES: usize = 1 << 20;

/// A channel that dials pipes in memory, and their other ends for [`serve`](crate::serve).
pub fn pipes() -> (Channel, impl Stream<Item = io::Result<DuplexStream>>) {
    let (pipes, connections) = tokio::sync::mpsc::unbounded_channel();
    let connector = tower::service_fn(move |_| {
        let (near, far) = tokio::io::duplex(PIPE_BYTES);
        let sent = pipes.send(Ok(far)).map_err(|_| io::Error::other("the coordinator has stopped"));
        async move { sent.map(|()| TokioIo::new(near)) }
    });
    // The address is never dialled.
    let channel = Endpoint::from_static("http://localhost").connect_with_connector_lazy(connector);
    (channel, UnboundedReceiverStream::new(connections))
}
