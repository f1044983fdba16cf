//! How a coordinator is set up, and why it may fail to serve.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::Arc;

use syncroute_proto::Bearer;
use tonic::transport::Identity;

use crate::site::Web;

#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Config {
    /// Without a token, anyone who can connect is admitted.
    pub client_token: Bearer,
    pub worker_token: Bearer,
    /// A file that holds the token, in place of `client_token`. It is read again when it changes,
    /// as the files below are.
    pub client_token_file: Option<PathBuf>,
    pub worker_token_file: Option<PathBuf>,
    /// More clients' tokens, a line for each: `NAME TOKEN`, or `NAME TOKEN read-only`.
    pub clients_file: Option<PathBuf>,
    /// The certificate chain and key as PEM files, in place of `tls`.
    pub tls_files: Option<(PathBuf, PathBuf)>,
    /// How many connections that have shown no token may be open, on each port. By default 128.
    pub most_strangers: Option<NonZeroUsize>,
    /// The folder under which jobs and results are kept. Without it they are kept in memory.
    pub data: Option<PathBuf>,
    pub scope: Scope,
    /// The certificate chain and key with which to serve TLS.
    pub tls: Option<Identity>,
    /// Where to serve probes and metrics as plain HTTP.
    pub monitor: Option<Arc<std::net::TcpListener>>,
    /// A site for browsers.
    pub web: Option<Web>,
    /// Campaigns' runs do not count. By default 10,000.
    pub most_open_jobs: Option<NonZeroUsize>,
    /// What a job with no limit on its slots counts for in the slots wanted. By default 8.
    pub slots_per_job: Option<NonZeroUsize>,
}

/// Which of the stored jobs to run.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Scope {
    #[default]
    Everything,
    /// The runs of the campaign of this name.
    Campaign(String),
    /// None. The store must exist.
    Nothing,
    /// None, and the store is only read, so another coordinator may have it meanwhile.
    ReadOnly,
}

impl Scope {
    /// `campaign` is `None` for a job that was submitted on its own.
    pub(crate) fn covers(&self, campaign: Option<&str>) -> bool {
        match self {
            Self::Everything => true,
            Self::Campaign(name) => campaign == Some(name),
            Self::Nothing | Self::ReadOnly => false,
        }
    }
}

#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ServeError {
    #[error("cannot use the data folder {0:?}: {1}")]
    Data(PathBuf, std::io::Error),
    #[error("the server failed: {0}")]
    Server(String),
    #[error("cannot use the TLS certificate and key: {0}")]
    Tls(String),
    #[error("cannot use the tokens: {0}")]
    Tokens(String),
}
