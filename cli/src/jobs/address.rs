//! The flags that say where a coordinator is, and how to be admitted.

use std::path::{Path, PathBuf};
use std::time::Duration;

use hyper_timeout::TimeoutConnector;
use hyper_util::client::legacy::connect::HttpConnector;
use syncroute_proto::Bearer;
use tonic::transport::{Certificate, Channel, ClientTlsConfig, Endpoint};

use super::client::{Client, Patience, root_cause};
use super::options::duration;
use crate::failure::Failure;

const CONNECT_TIMEOUT: Duration = Duration::from_secs(5);
/// Pings give a quiet connection traffic. It is dead when no byte at all arrives, and not when a
/// ping's answer is late: on a slow link that queues behind the data.
const PING_INTERVAL: Duration = Duration::from_secs(5);
const PING_TIMEOUT: Duration = Duration::from_secs(86_400);
const LONGEST_SILENCE: Duration = Duration::from_secs(20);
const RESTART_TIME: Duration = Duration::from_secs(600);

#[derive(clap::Args, Clone)]
pub(crate) struct ClusterArgs {
    /// The coordinator's address; https:// for TLS
    #[arg(
        long,
        env = "SYNCROUTE_COORDINATOR",
        value_name = "URL",
        default_value = "http://127.0.0.1:7420"
    )]
    coordinator: String,
    /// The token that the coordinator asks for
    #[arg(long, env = "SYNCROUTE_TOKEN", hide_env_values = true)]
    token: Option<String>,
    /// A file that holds it
    #[arg(long, env = "SYNCROUTE_TOKEN_FILE", value_name = "FILE")]
    token_file: Option<PathBuf>,
    /// Trust this certificate authority (PEM) [default: the system's]
    #[arg(long, env = "SYNCROUTE_TLS_CA", value_name = "FILE")]
    tls_ca: Option<PathBuf>,
    /// How long to keep trying while the coordinator is away [default: 10m, once it has answered]
    #[arg(long, env = "SYNCROUTE_RECONNECT", value_name = "TIME", value_parser = duration)]
    reconnect: Option<Duration>,
}

impl ClusterArgs {
    /// Reads the token and the authority from their files as they are now. The first call connects.
    fn dial(&self) -> Result<(Channel, Bearer), Failure> {
        let mut tcp = HttpConnector::new();
        tcp.enforce_http(false);
        tcp.set_nodelay(true);
        tcp.set_connect_timeout(Some(CONNECT_TIMEOUT));
        let mut connector = TimeoutConnector::new(tcp);
        connector.set_read_timeout(Some(LONGEST_SILENCE));
        let channel = self.endpoint()?.connect_with_connector_lazy(connector);
        Ok((channel, token("--token", &self.token, &self.token_file)?))
    }

    /// Each call of it dials afresh. While a file cannot be used, its last content stays.
    pub(crate) fn dialler(
        &self,
    ) -> Result<impl FnMut() -> (Channel, Bearer) + Send + use<>, Failure> {
        let (args, mut last, mut is_new) = (self.clone(), self.dial()?, true);
        Ok(move || {
            if !std::mem::take(&mut is_new)
                && let Ok(fresh) = args.dial()
            {
                last = fresh;
            }
            last.clone()
        })
    }

    fn endpoint(&self) -> Result<Endpoint, Failure> {
        let given = &self.coordinator;
        let scheme = if self.tls_ca.is_some() { "https" } else { "http" };
        let url = if given.contains("://") { given.clone() } else { format!("{scheme}://{given}") };
        let refuse = |cause: &str| Failure::input(format!("--coordinator {given:?} {cause}"));
        let malformed = || refuse("is not of the form http://HOST:PORT or https://HOST:PORT");
        let endpoint = Endpoint::from_shared(url).map_err(|_| malformed())?;
        let endpoint = match endpoint.uri().scheme_str() {
            Some("https") => self.with_tls(endpoint)?,
            Some("http") if self.tls_ca.is_none() => endpoint,
            Some("http") => {
                return Err(refuse("is not encrypted, but --tls-ca is given: use https://"));
            }
            _ => return Err(malformed()),
        };
        Ok(endpoint
            .http2_keep_alive_interval(PING_INTERVAL)
            .keep_alive_timeout(PING_TIMEOUT)
            .keep_alive_while_idle(true))
    }

    fn with_tls(&self, endpoint: Endpoint) -> Result<Endpoint, Failure> {
        let host = endpoint.uri().host().unwrap_or_default().trim_matches(['[', ']']);
        let tls = ClientTlsConfig::new().domain_name(host).timeout(LONGEST_SILENCE);
        let tls = match &self.tls_ca {
            Some(path) => {
                let pem = read_flag_file("--tls-ca", path)?;
                if !pem.contains("-----BEGIN CERTIFICATE-----") {
                    return Err(Failure::input(format!("--tls-ca {path:?} holds no certificate")));
                }
                tls.ca_certificate(Certificate::from_pem(pem))
            }
            None => tls.with_native_roots(),
        };
        endpoint.tls_config(tls).map_err(|error| {
            Failure::input(format!("cannot set up TLS: {} (--tls-ca)", root_cause(&error)))
        })
    }

    /// The first call makes the connection.
    pub(crate) fn client(&self) -> Result<Client, Failure> {
        let patience = Patience {
            at_first: self.reconnect.unwrap_or_default(),
            later: self.reconnect.unwrap_or(RESTART_TIME),
        };
        Ok(Client::new(self.dialler()?, &self.coordinator, patience))
    }
}

/// The token of `flag`, or of the file that goes with it. No error shows it.
pub(crate) fn token(
    flag: &str,
    given: &Option<String>,
    file: &Option<PathBuf>,
) -> Result<Bearer, Failure> {
    match (given, file) {
        (Some(_), Some(_)) => Err(Failure::input(format!(
            "{flag} and {flag}-file are both given, as flags or variables: give one"
        ))),
        (None, Some(path)) => {
            let text = read_flag_file(&format!("{flag}-file"), path)?;
            Bearer::new(Some(text.trim_start_matches('\u{feff}').trim()))
                .map_err(|rule| Failure::input(format!("{flag}-file {path:?}: {rule}")))
        }
        (given, None) => {
            Bearer::new(given.as_deref()).map_err(|rule| Failure::input(format!("{flag}: {rule}")))
        }
    }
}

fn read_flag_file(flag: &str, path: &Path) -> Result<String, Failure> {
    std::fs::read_to_string(path)
        .map_err(|error| Failure::input(format!("cannot read {flag} {path:?}: {error}")))
}
