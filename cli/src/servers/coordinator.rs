//! `coordinator`.

use std::io;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use syncroute_coordinator::{Config, serve};
use tokio::net::TcpStream;
use tokio_stream::StreamExt;
use tonic::transport::server::TcpIncoming;

use super::LogArgs;
use crate::cluster::token;
use crate::failure::Failure;
use crate::ports::{bind, dashboard};
use crate::records::RecordsArg;
use crate::signals::{interruption, survive_file_size_limit};

/// Pings start only after a handshake, so the system must notice a peer that vanishes before one.
const TCP_KEEPALIVE: Duration = Duration::from_secs(60);
const ACCEPT_PAUSE: Duration = Duration::from_secs(1);
const MOST_STRANGERS: u64 = 1_024;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  \
    syncroute coordinator --listen 0.0.0.0:7420 --data ./data --token-file token")]
pub(crate) struct Args {
    /// The address to listen on; any but loopback needs a token or --insecure
    #[arg(long, env = "SYNCROUTE_LISTEN", value_name = "ADDR", default_value = "127.0.0.1:7420")]
    listen: String,
    /// The folder in which jobs and results are kept. Without it they end with the process
    #[arg(long, env = "SYNCROUTE_DATA", value_name = "DIR")]
    data: Option<PathBuf>,
    /// The token that admits clients
    #[arg(long, env = "SYNCROUTE_TOKEN", hide_env_values = true)]
    token: Option<String>,
    /// A file that holds it
    #[arg(long, env = "SYNCROUTE_TOKEN_FILE", value_name = "FILE")]
    token_file: Option<PathBuf>,
    /// More clients' tokens, a line for each: NAME TOKEN, or NAME TOKEN read-only
    #[arg(long, env = "SYNCROUTE_CLIENTS_FILE", value_name = "FILE")]
    clients_file: Option<PathBuf>,
    /// The token that admits workers [default: the same as for clients]
    #[arg(long, env = "SYNCROUTE_WORKER_TOKEN", value_name = "TOKEN", hide_env_values = true)]
    worker_token: Option<String>,
    /// A file that holds it
    #[arg(long, env = "SYNCROUTE_WORKER_TOKEN_FILE", value_name = "FILE")]
    worker_token_file: Option<PathBuf>,
    /// Admit anyone who can reach the address
    #[arg(long, env = "SYNCROUTE_INSECURE", value_parser = clap::builder::BoolishValueParser::new())]
    insecure: bool,
    /// Serve TLS with this certificate chain (PEM)
    #[arg(long, env = "SYNCROUTE_TLS_CERT", value_name = "FILE", requires = "tls_key")]
    tls_cert: Option<PathBuf>,
    /// Its private key (PEM)
    #[arg(long, env = "SYNCROUTE_TLS_KEY", value_name = "FILE", requires = "tls_cert")]
    tls_key: Option<PathBuf>,
    /// Also serve /healthz, /readyz, /metrics and /slots here, as plain HTTP with no token
    #[arg(long, env = "SYNCROUTE_HTTP", value_name = "ADDR")]
    http: Option<String>,
    /// Also serve the dashboard and its JSON API here, with the clients' tokens and TLS
    #[arg(long, env = "SYNCROUTE_WEB", value_name = "ADDR")]
    web: Option<String>,
    /// The most jobs that may be open at once, campaigns aside [default: 10000]
    #[arg(long, env = "SYNCROUTE_MAX_QUEUE", value_name = "N")]
    max_queue: Option<NonZeroUsize>,
    /// What a job with no --threads counts for in the slots wanted [default: 8]
    #[arg(long, env = "SYNCROUTE_SLOTS_PER_JOB", value_name = "N")]
    slots_per_job: Option<NonZeroUsize>,
    #[command(flatten)]
    pub(super) logs: LogArgs,
}

pub(super) async fn run(args: Args) -> Result<(), Failure> {
    let mut config = Config::default();
    config.client_token = token("--token", &args.token, &args.token_file)?;
    config.worker_token = token("--worker-token", &args.worker_token, &args.worker_token_file)?;
    (config.client_token_file, config.worker_token_file) =
        (args.token_file, args.worker_token_file);
    if config.worker_token.header().is_none() {
        config.worker_token = config.client_token.clone();
        config.worker_token_file.clone_from(&config.client_token_file);
    }
    config.clients_file = args.clients_file;
    if config.clients_file.is_some() && config.worker_token.header().is_none() {
        return Err(Failure::input(
            "with --clients-file alone anyone could join as a worker; give --worker-token-file too",
        ));
    }
    config.tls_files = args.tls_cert.zip(args.tls_key);
    config.data = args.data;
    config.most_open_jobs = args.max_queue;
    config.slots_per_job = args.slots_per_job;

    let has_tokens = config.client_token.header().is_some() || config.clients_file.is_some();
    let objection =
        (!has_tokens && !args.insecure).then_some("give --token, or --insecure to admit anyone");
    survive_file_size_limit();
    // Each port may spend a quarter of the files on connections that show no token.
    let most_strangers = allow_more_open_files().map(|files| MOST_STRANGERS.min(files / 4));
    config.most_strangers = most_strangers.and_then(|most| NonZeroUsize::new(most as usize));
    let shutdown = interruption()?;
    let listener = bind(&args.listen, objection).await?;
    if let Some(address) = &args.http {
        let monitor = bind(address, objection).await?;
        tracing::info!("monitoring on {}", monitor.local_addr().map_err(Failure::system)?);
        config.monitor = Some(Arc::new(monitor.into_std().map_err(Failure::system)?));
    }
    if let Some(address) = &args.web {
        let (port, records) = (bind(address, objection).await?, RecordsArg::from_environment());
        let (dashboard, url) = dashboard(port, config.tls_files.is_some(), &records)?;
        tracing::info!("the dashboard is at {url}");
        config.web = Some(dashboard.web());
    }
    tracing::info!("listening on {}", listener.local_addr().map_err(Failure::system)?);
    let connections =
        TcpIncoming::from(listener).with_nodelay(Some(true)).with_keepalive(Some(TCP_KEEPALIVE));
    let served = serve(config, connections.then(pause_on_failure), shutdown).await;
    Ok(served.map_err(syncroute_client::Error::from)?)
}

/// Each worker is a connection, and the usual soft limit is 1,024 open files. Returns the limit.
#[cfg(unix)]
fn allow_more_open_files() -> Option<u64> {
    use nix::sys::resource::{Resource, getrlimit, setrlimit};
    let (now, most) = getrlimit(Resource::RLIMIT_NOFILE).ok()?;
    let raised = setrlimit(Resource::RLIMIT_NOFILE, most, most)
        .inspect_err(|error| tracing::debug!("the limit on open files stays as it is: {error}"));
    Some(if raised.is_ok() { most } else { now })
}

#[cfg(not(unix))]
fn allow_more_open_files() -> Option<u64> {
    None
}

/// Out of file descriptors, the server would otherwise spin and say nothing.
async fn pause_on_failure(accepted: io::Result<TcpStream>) -> io::Result<TcpStream> {
    if let Err(error) = &accepted
        && error.kind() != io::ErrorKind::ConnectionAborted
    {
        tracing::error!("cannot accept a connection: {error}; see `ulimit -Hn`");
        tokio::time::sleep(ACCEPT_PAUSE).await;
    }
    accepted
}
