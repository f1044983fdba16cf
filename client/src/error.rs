//! Why a call fails.

use std::error::Error as _;
use std::fmt::Display;
use std::path::{Path, PathBuf};

use syncroute_coordinator::ServeError;
use syncroute_model::{FileFault, UnreadableFile, plain};
use tonic::{Code, Status};

/// Why a call failed. A message with several faults has a line for each.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    #[error(transparent)]
    File(#[from] UnreadableFile),
    /// The file holds no valid problem.
    #[error("{}", in_file(path, faults))]
    Problem { path: PathBuf, faults: Vec<FileFault> },
    #[error(transparent)]
    Address(#[from] AddressError),
    /// The problem, the settings or the initial plan cannot be used, or the job is in the wrong state.
    #[error("{0}")]
    Invalid(String),
    /// There is no such job or campaign.
    #[error("{0}")]
    NotFound(String),
    #[error("cannot reach the coordinator at {address}: {cause}")]
    Unreachable { address: String, cause: String },
    /// The token is missing or wrong.
    #[error("the coordinator at {address} refused: {cause}")]
    Unauthenticated { address: String, cause: String },
    /// The token does not allow this.
    #[error("the coordinator at {address} refused: {cause}")]
    Forbidden { address: String, cause: String },
    #[error("the server at {address} does not know this call: it is an older coordinator, or none")]
    Unsupported { address: String },
    /// The coordinator could not do it, as with a full queue or disk.
    #[error("the coordinator at {address} failed: {cause}")]
    Coordinator { address: String, cause: String },
    /// The coordinator in this process could not start or go on.
    #[error(transparent)]
    Local(#[from] ServeError),
    #[error("job {} failed: {}", plain(id), plain(cause))]
    JobFailed { id: String, cause: String },
    #[error("{0}")]
    Internal(String),
}

/// Why an [`Address`](crate::Address) cannot be used. No message shows the token.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum AddressError {
    #[error("{0:?} is not of the form http://HOST:PORT or https://HOST:PORT")]
    Malformed(String),
    #[error("{0:?} is not encrypted, but a certificate authority is given: use https://")]
    Unencrypted(String),
    #[error("the certificate authority holds no certificate")]
    NoCertificate,
    #[error("cannot set up TLS: {0}")]
    Tls(String),
    #[error("{0}")]
    Token(&'static str),
}

impl Error {
    /// Whether the fault lies in what the caller gave, so that the same call would fail again.
    pub fn is_bad_input(&self) -> bool {
        use ServeError::{Data, Tls, Tokens};
        matches!(
            self,
            Self::File(_)
                | Self::Problem { .. }
                | Self::Address(_)
                | Self::Invalid(_)
                | Self::NotFound(_)
                | Self::Local(Data(..) | Tls(_) | Tokens(_))
        )
    }

    pub(crate) fn internal(cause: impl Display) -> Self {
        Self::Internal(cause.to_string())
    }

    pub(crate) fn from_status(status: &Status, address: &str) -> Self {
        let address = address.into();
        let cause = status.message().lines().map(plain).collect::<Vec<_>>().join("\n");
        match status.code() {
            _ if is_passing(status) => {
                Self::Unreachable { address, cause: status.source().map_or(cause, root_cause) }
            }
            Code::InvalidArgument | Code::FailedPrecondition => Self::Invalid(cause),
            Code::NotFound => Self::NotFound(cause),
            Code::OutOfRange => Self::Invalid(format!("the problem is too large to send: {cause}")),
            Code::Unauthenticated => Self::Unauthenticated { address, cause },
            Code::PermissionDenied => Self::Forbidden { address, cause },
            Code::Unimplemented => Self::Unsupported { address },
            _ => Self::Coordinator { address, cause },
        }
    }
}

fn in_file(path: &Path, faults: &[FileFault]) -> String {
    let line = |fault| plain(&format!("{}: {fault}", path.display()));
    faults.iter().map(line).collect::<Vec<_>>().join("\n")
}

/// Whether the fault lies on the way to the coordinator, or in its restarting.
fn is_passing(status: &Status) -> bool {
    status.source().is_some()
        || matches!(status.code(), Code::Unavailable | Code::Unknown | Code::Cancelled)
}

pub(crate) fn root_cause(error: &(dyn std::error::Error + 'static)) -> String {
    let causes = std::iter::successors(Some(error), |&cause| cause.source());
    plain(&causes.last().unwrap_or(error).to_string())
}
