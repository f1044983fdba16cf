//! Who may make which call.

mod tokens;
mod visitor;
mod watched;

use std::sync::Arc;

use axum::extract::{Request, State};
use axum::http::header::AUTHORIZATION;
use axum::middleware::Next;
use axum::response::Response;
use tonic::Status;
use tonic::transport::Identity;
use tonic::transport::server::TlsConnectInfo;

use crate::config::{Config, ServeError};
use crate::gate::Pass;
use tokens::{Holder, Keys};
pub use visitor::Visitor;
pub(crate) use watched::Watched;

const OPEN_SERVICES: [&str; 2] = ["/grpc.health.", "/grpc.reflection."];
const WORKERS_CALLS: [&str; 2] = ["WorkerService/Work", "TransferService/FetchProblem"];
/// Any other call is taken to change something.
const READING_CALLS: [&str; 9] = [
    "JobService/GetJob",
    "JobService/WatchJob",
    "JobService/ListJobs",
    "JobService/ListWorkers",
    "CampaignService/GetCampaign",
    "CampaignService/ListCampaigns",
    "CampaignService/ListRuns",
    "TransferService/GetProblem",
    "TransferService/GetBackup",
];

/// The name of the token with which a call was made.
#[derive(Clone)]
struct Caller(String);

/// Empty if its token has no name.
pub(crate) fn caller<T>(request: &tonic::Request<T>) -> String {
    request.extensions().get().map(|Caller(name)| name.clone()).unwrap_or_default()
}

pub(crate) struct Access {
    clients: Keys,
    workers: Keys,
}

impl Access {
    pub(crate) fn new(config: &Config) -> Result<Self, ServeError> {
        let keys = || -> Result<_, String> {
            let (one, named) =
                (config.client_token_file.as_deref(), config.clients_file.as_deref());
            let clients = Keys::new(&config.client_token, one, named)?;
            let workers =
                Keys::new(&config.worker_token, config.worker_token_file.as_deref(), None)?;
            Ok(Self { clients, workers })
        };
        keys().map_err(ServeError::Tokens)
    }

    /// Takes up what has changed in the files.
    pub(crate) fn refresh(&self) {
        self.clients.refresh();
        self.workers.refresh();
    }

    fn admit(&self, request: &Request) -> Result<Holder, Status> {
        let call = request.uri().path().strip_prefix("/syncroute.v1.").unwrap_or_default();
        let keys = if WORKERS_CALLS.contains(&call) { &self.workers } else { &self.clients };
        let holder = keys.holder(request.headers().get(AUTHORIZATION).map(|it| it.as_bytes()))?;
        pass(request).inspect(Pass::admit);
        if holder.is_read_only && !READING_CALLS.contains(&call) {
            return Err(Status::permission_denied(format!(
                "the token of {} is read-only",
                holder.name
            )));
        }
        Ok(holder)
    }
}

fn pass(request: &Request) -> Option<Pass> {
    let within_tls = request.extensions().get().map(TlsConnectInfo::<Pass>::get_ref);
    within_tls.or(request.extensions().get()).cloned()
}

/// Comes before every call, and so before any of its body is read.
pub(crate) async fn check(
    State(access): State<Arc<Access>>,
    mut request: Request,
    next: Next,
) -> Response {
    if OPEN_SERVICES.iter().any(|service| request.uri().path().starts_with(service)) {
        pass(&request).inspect(Pass::note_call);
    } else {
        match access.admit(&request) {
            Ok(holder) => drop(request.extensions_mut().insert(Caller(holder.name))),
            Err(status) => return status.into_http(),
        }
    }
    next.run(request).await
}

/// The certificate and key of `config.tls_files`. `check` says what is wrong with a pair.
pub(crate) fn identity(
    config: &Config,
    check: fn(&Identity) -> Result<(), String>,
) -> Result<Option<Watched<Identity>>, ServeError> {
    let Some((certificate, key)) = config.tls_files.clone() else { return Ok(None) };
    let read = move |pems: &[String]| {
        let identity = Identity::from_pem(&pems[0], &pems[1]);
        check(&identity).map(|()| identity)
    };
    Watched::new(vec![certificate, key], read).map(Some).map_err(ServeError::Tls)
}
