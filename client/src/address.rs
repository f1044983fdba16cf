//! Where a coordinator is, and how to be admitted.

use std::time::Duration;

use hyper_timeout::TimeoutConnector;
use hyper_util::client::legacy::connect::HttpConnector;
use syncroute_proto::Bearer;
use tonic::transport::{Certificate, Channel, ClientTlsConfig, Endpoint};

use crate::error::{AddressError, root_cause};

const CONNECT_TIMEOUT: Duration = Duration::from_secs(5);
/// Pings give a quiet connection traffic. It is dead when no byte at all arrives, and not when a
/// ping's answer is late: on a slow link that queues behind the data.
const PING_INTERVAL: Duration = Duration::from_secs(5);
const PING_TIMEOUT: Duration = Duration::from_secs(86_400);
const LONGEST_SILENCE: Duration = Duration::from_secs(20);

/// Where a coordinator is, and how to be admitted.
#[derive(Clone)]
#[non_exhaustive]
pub struct Address {
    /// `http://HOST:PORT`, or `https://HOST:PORT` for TLS.
    pub url: String,
    pub token: Bearer,
    /// The certificate authority to trust in place of the system's, as PEM.
    pub authority: Option<String>,
    /// How long to keep trying while the coordinator is away. By default that is ten minutes,
    /// once it has answered.
    pub reconnect: Option<Duration>,
}

impl Address {
    pub fn new(url: impl Into<String>) -> Self {
        Self { url: url.into(), token: Bearer::default(), authority: None, reconnect: None }
    }

    pub fn with_token(self, token: &str) -> Result<Self, AddressError> {
        Ok(Self { token: Bearer::new(Some(token)).map_err(AddressError::Token)?, ..self })
    }

    /// A channel whose first call connects. It needs a tokio runtime.
    pub fn dial(&self) -> Result<(Channel, Bearer), AddressError> {
        let mut tcp = HttpConnector::new();
        tcp.enforce_http(false);
        tcp.set_nodelay(true);
        tcp.set_connect_timeout(Some(CONNECT_TIMEOUT));
        let mut connector = TimeoutConnector::new(tcp);
        connector.set_read_timeout(Some(LONGEST_SILENCE));
        Ok((self.endpoint()?.connect_with_connector_lazy(connector), self.token.clone()))
    }

    fn endpoint(&self) -> Result<Endpoint, AddressError> {
        let given = &self.url;
        let scheme = if self.authority.is_some() { "https" } else { "http" };
        let url = if given.contains("://") { given.clone() } else { format!("{scheme}://{given}") };
        let malformed = || AddressError::Malformed(given.clone());
        let endpoint = Endpoint::from_shared(url).map_err(|_| malformed())?;
        let endpoint = match endpoint.uri().scheme_str() {
            Some("https") => self.with_tls(endpoint)?,
            Some("http") if self.authority.is_none() => endpoint,
            Some("http") => return Err(AddressError::Unencrypted(given.clone())),
            _ => return Err(malformed()),
        };
        Ok(endpoint
            .http2_keep_alive_interval(PING_INTERVAL)
            .keep_alive_timeout(PING_TIMEOUT)
            .keep_alive_while_idle(true))
    }

    fn with_tls(&self, endpoint: Endpoint) -> Result<Endpoint, AddressError> {
        let host = endpoint.uri().host().unwrap_or_default().trim_matches(['[', ']']);
        let tls = ClientTlsConfig::new().domain_name(host).timeout(LONGEST_SILENCE);
        let tls = match &self.authority {
            Some(pem) if !pem.contains("-----BEGIN CERTIFICATE-----") => {
                return Err(AddressError::NoCertificate);
            }
            Some(pem) => tls.ca_certificate(Certificate::from_pem(pem)),
            None => tls.with_native_roots(),
        };
        endpoint.tls_config(tls).map_err(|error| AddressError::Tls(root_cause(&error)))
    }
}
