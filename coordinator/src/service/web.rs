//! The web port: HTTP with the clients' tokens and the latest certificate.

use std::io;
use std::num::NonZeroUsize;
use std::sync::Arc;
use std::time::Duration;

use axum::Router;
use axum::extract::Request;
use hyper_util::rt::{TokioExecutor, TokioIo};
use hyper_util::server::conn::auto::Builder;
use hyper_util::service::TowerToHyperService;
use tokio::net::TcpListener;
use tokio_rustls::TlsAcceptor;
use tokio_rustls::rustls::pki_types::pem::PemObject;
use tokio_rustls::rustls::pki_types::{CertificateDer, PrivateKeyDer};
use tokio_rustls::rustls::{ServerConfig, crypto};
use tonic::service::Routes;
use tonic::transport::Server;
use tonic::transport::server::Connected;
use tower::ServiceExt;

use super::Boxed;
use crate::access::{Access, Visitor, Watched};
use crate::config::{Config, ServeError};
use crate::gate::{Gate, Guarded, Io};
use crate::pipes::pipes;
use crate::site::Web;

const CERTIFICATE_INTERVAL: Duration = Duration::from_secs(1);

pub(super) struct WebPort {
    web: Web,
    // The gRPC server's TLS would turn away every client that knows only HTTP/1.
    tls: Option<Watched<TlsAcceptor>>,
    access: Arc<Access>,
    most_strangers: Option<NonZeroUsize>,
}

impl WebPort {
    pub(super) fn new(config: &Config, access: &Arc<Access>) -> Result<Option<Self>, ServeError> {
        let Some(web) = config.web.clone() else { return Ok(None) };
        if config.tls.is_some() && config.tls_files.is_none() {
            return Err(ServeError::Tls("the web port takes them only as files".into()));
        }
        let watch = |(certificate, key)| {
            Watched::new(vec![certificate, key], |pems: &[String]| {
                acceptor(&pems[0], &pems[1]).map_err(|error| error.to_string())
            })
        };
        let tls = config.tls_files.clone().map(watch).transpose().map_err(ServeError::Tls)?;
        Ok(Some(Self {
            web,
            tls,
            access: Arc::clone(access),
            most_strangers: config.most_strangers,
        }))
    }

    /// The site calls `routes` through pipes. Returns only on a failure.
    pub(super) fn serve(self, routes: Routes) -> Boxed<'static, io::Result<()>> {
        Box::pin(async move {
            let (channel, calls) = pipes();
            let answering = Server::builder().add_routes(routes).serve_with_incoming(calls);
            tokio::select! {
                answered = answering => answered.map_err(io::Error::other),
                accepted = self.accept((self.web.site)(channel)) => accepted,
                never = self.renew_certificate() => never,
            }
        })
    }

    async fn accept(&self, site: Router) -> io::Result<()> {
        let port = self.web.port.try_clone()?;
        port.set_nonblocking(true)?;
        let (mut port, mut gate) = (TcpListener::from_std(port)?, Gate::new(self.most_strangers));
        loop {
            // This pauses and tries again when the process is out of files.
            let (stream, _) = axum::serve::Listener::accept(&mut port).await;
            let _ = stream.set_nodelay(true);
            let (stream, tls) = (gate.guard(stream).await, self.tls.as_ref().map(Watched::get));
            tokio::spawn(converse(stream, tls, site.clone(), Arc::clone(&self.access)));
        }
    }

    async fn renew_certificate<T>(&self) -> T {
        loop {
            tokio::time::sleep(CERTIFICATE_INTERVAL).await;
            self.tls.as_ref().map(Watched::refresh);
        }
    }
}

async fn converse(
    stream: Guarded,
    tls: Option<Arc<TlsAcceptor>>,
    site: Router,
    access: Arc<Access>,
) -> io::Result<()> {
    let pass = stream.connect_info();
    let stream: Box<dyn Io> = match tls {
        Some(tls) => Box::new(tls.accept(stream).await?),
        None => Box::new(stream),
    };
    let site = site.map_request(move |mut request: Request<_>| {
        let visitor = access.visitor(request.headers());
        match visitor {
            Visitor::Refused { .. } => pass.note_call(),
            _ => pass.admit(),
        }
        request.extensions_mut().insert(visitor);
        request
    });
    let http = Builder::new(TokioExecutor::new());
    let served = http.serve_connection(TokioIo::new(stream), TowerToHyperService::new(site));
    served.await.map_err(io::Error::other)
}

#[allow(deprecated, reason = "the gRPC port uses ring too, and another provider is a long C build")]
fn acceptor(chain: &str, key: &str) -> Result<TlsAcceptor, Box<dyn std::error::Error>> {
    let chain = CertificateDer::pem_slice_iter(chain.as_bytes()).collect::<Result<_, _>>()?;
    let config = ServerConfig::builder_with_provider(crypto::ring::default_provider().into())
        .with_safe_default_protocol_versions()?
        .with_no_client_auth()
        .with_single_cert(chain, PrivateKeyDer::from_pem_slice(key.as_bytes())?)?;
    Ok(Arc::new(config).into())
}
