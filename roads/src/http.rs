//! One try at one request.

use std::io::ErrorKind;
use std::sync::Arc;
use std::time::Duration;

use serde::Deserialize;
use serde::de::DeserializeOwned;
use syncroute_model::plain;
use tokio_rustls::rustls::crypto;
use ureq::Agent;
use ureq::tls::{Certificate, RootCerts, TlsConfig};

use crate::Server;

const CONNECT_TIMEOUT: Duration = Duration::from_secs(5);
const ANSWER_TIMEOUT: Duration = Duration::from_secs(60);
const MOST_BYTES: u64 = 64 << 20;
const MOST_QUOTED: usize = 200;

/// Each cause goes on from "the server".
pub(crate) enum Refusal {
    TooBig,
    /// The server looks for roads only nearby, and found none for the point of this number.
    NoRoad(usize),
    /// Another try may do, perhaps after a time that the server has named.
    Passing {
        cause: String,
        wait: Option<Duration>,
    },
    Lasting(String),
}

/// OSRM's answer to a request that it will not serve.
#[derive(Deserialize)]
struct Complaint {
    code: String,
    #[serde(default)]
    message: String,
}

/// The places go to the server alone: through no proxy, and after no redirection.
#[allow(deprecated, reason = "the gRPC port uses ring too, and another provider is a long C build")]
pub(crate) fn agent(server: &Server) -> Agent {
    let roots = server.is_encrypted().then(|| rustls_native_certs::load_native_certs().certs);
    let roots: Vec<_> =
        roots.iter().flatten().map(|root| Certificate::from_der(root).to_owned()).collect();
    let tls = TlsConfig::builder()
        .unversioned_rustls_crypto_provider(Arc::new(crypto::ring::default_provider()))
        .root_certs(RootCerts::new_with_certs(&roots));
    Agent::config_builder()
        .tls_config(tls.build())
        .proxy(None)
        .max_redirects(0)
        .http_status_as_error(false)
        .user_agent(concat!("syncroute/", env!("CARGO_PKG_VERSION")))
        .timeout_connect(Some(CONNECT_TIMEOUT))
        .timeout_global(Some(ANSWER_TIMEOUT))
        .build()
        .new_agent()
}

pub(crate) fn get<T: DeserializeOwned>(agent: &Agent, url: &str) -> Result<T, Refusal> {
    let mut response = agent.get(url).call().map_err(on_the_way)?;
    let status = response.status();
    let wait = response.headers().get("retry-after");
    let wait = wait.and_then(|it| it.to_str().ok()?.parse().ok()).map(Duration::from_secs);
    let body = response.body_mut().with_config().limit(MOST_BYTES).read_to_vec();
    let cause = format!("answered {status}");
    match status.as_u16() {
        413 | 414 | 431 => Err(Refusal::TooBig),
        408 | 429 | 500 | 502..=504 => Err(Refusal::Passing { cause, wait }),
        200 | 400 => {
            let body = body.map_err(on_the_way)?;
            serde_json::from_slice(&body).map_err(|error| match serde_json::from_slice(&body) {
                Ok(complaint @ Complaint { .. }) if complaint.code != "Ok" => complaint.into(),
                _ if !status.is_success() => Refusal::Lasting(cause),
                _ => Refusal::Lasting(format!(
                    "does not answer as OSRM 5.19 or later does: {}",
                    quoted(&error.to_string())
                )),
            })
        }
        300..400 => Err(Refusal::Lasting(format!("{cause}; give the address that it leads to"))),
        _ => Err(Refusal::Lasting(cause)),
    }
}

impl From<Complaint> for Refusal {
    fn from(Complaint { code, message }: Complaint) -> Self {
        let point = message.rsplit(' ').next().and_then(|number| number.parse().ok());
        match (code.as_str(), point) {
            ("TooBig", _) => Self::TooBig,
            ("NoSegment", Some(point)) => Self::NoRoad(point),
            _ => Self::Lasting(format!("refused: {}", quoted(&format!("{code}: {message}")))),
        }
    }
}

fn on_the_way(error: ureq::Error) -> Refusal {
    use ureq::Error::{ConnectionFailed, HostNotFound, Io, Timeout};
    let (cause, is_passing) = match &error {
        // This is how a certificate that is not trusted arrives.
        Io(error) => (error.to_string(), error.kind() != ErrorKind::InvalidData),
        _ => (error.to_string(), matches!(error, Timeout(_) | ConnectionFailed | HostNotFound)),
    };
    let cause = format!("cannot be reached: {}", quoted(&cause));
    if is_passing { Refusal::Passing { cause, wait: None } } else { Refusal::Lasting(cause) }
}

fn quoted(text: &str) -> String {
    plain(&text.chars().take(MOST_QUOTED).collect::<String>())
}
