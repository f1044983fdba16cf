//! The problems of one connection: those that the worker has, and those that it is fetching.

use std::collections::HashMap;
use std::sync::Arc;
use std::time::Duration;

use syncroute_model::Problem;
use syncroute_proto::v1::transfer_service_client::TransferServiceClient;
use syncroute_proto::v1::{self, FetchProblemRequest, ProblemDelivery};
use syncroute_proto::{Assembly, MAX_MESSAGE_BYTES, Transport, shelf};
use tokio::task::{AbortHandle, JoinSet};
use tonic::{Code, Status};

use crate::run::Prepared;

/// The seconds between the tries of a fetch. When they run out, the connection is taken to be bad.
const PAUSES: [f64; 9] = [0.1, 0.3, 1.0, 2.0, 4.0, 8.0, 15.0, 15.0, 15.0];

/// The error fails each task on the problem.
type Held = Result<Arc<Prepared>, String>;

pub(crate) struct Problems {
    transport: Transport,
    /// By hash, as is `coming`.
    held: HashMap<String, Held>,
    coming: HashMap<String, AbortHandle>,
    fetches: JoinSet<Result<Held, Status>>,
}

impl Problems {
    pub(crate) fn new(transport: Transport) -> Self {
        Self { transport, held: HashMap::new(), coming: HashMap::new(), fetches: JoinSet::new() }
    }

    pub(crate) fn get(&self, hash: &str) -> Held {
        let unknown = || Err("the worker was not sent this problem".into());
        self.held.get(hash).cloned().unwrap_or_else(unknown)
    }

    /// Returns the hash if it was to be fetched and need not be.
    pub(crate) fn take(&mut self, delivery: ProblemDelivery) -> Option<String> {
        let hash = delivery.hash.clone();
        if let Some(problem) = shelf::get(&hash) {
            self.held.insert(hash.clone(), Ok(prepared(Problem::clone(&problem))));
            return delivery.must_fetch.then_some(hash);
        } else if delivery.must_fetch {
            let (transport, wanted) = (self.transport.clone(), hash.clone());
            let once = move || fetch(transport.clone(), wanted.clone());
            let fetching = self.fetches.spawn(with_retries(&PAUSES, once));
            self.coming.insert(hash, fetching);
        } else {
            let valid =
                |wire: v1::Problem| Problem::try_from(wire).map_err(|error| error.to_string());
            self.held.insert(hash, delivery.into_problem().and_then(valid).map(prepared));
        }
        None
    }

    pub(crate) fn forget(&mut self, hash: &str) {
        self.held.remove(hash);
        if let Some(fetch) = self.coming.remove(hash) {
            fetch.abort();
        }
    }

    /// Waits for a fetch to end, if any is under way, and returns its hash. An error calls for a
    /// new connection.
    pub(crate) async fn next_fetched(&mut self) -> Option<Result<String, Status>> {
        let (hash, fetched) = loop {
            let (id, fetched) = match self.fetches.join_next_with_id().await? {
                Ok(joined) => joined,
                Err(error) => (error.id(), Ok(Err(error.to_string()))),
            };
            // It is not there if the problem was forgotten meanwhile.
            if let Some((hash, _)) = self.coming.extract_if(|_, fetch| fetch.id() == id).next() {
                break (hash, fetched);
            }
        };
        Some(match fetched {
            Ok(held) => {
                self.held.insert(hash.clone(), held);
                Ok(hash)
            }
            // Its jobs have ended, and the order to forget it is on its way.
            Err(status) if status.code() == Code::NotFound => Ok(hash),
            Err(status) => {
                Err(Status::unavailable(format!("cannot fetch a problem: {}", status.message())))
            }
        })
    }
}

fn prepared(problem: Problem) -> Arc<Prepared> {
    Arc::new(Prepared::new(problem))
}

/// The worker's other tasks go on meanwhile.
pub(crate) async fn with_retries<T, F: Future<Output = Result<T, Status>>>(
    pauses: &[f64],
    mut fetch: impl FnMut() -> F,
) -> Result<T, Status> {
    // The problem is gone for good, and only a new connection brings a new token.
    let is_final = |it: &Status| matches!(it.code(), Code::NotFound | Code::Unauthenticated);
    for &pause in pauses {
        match fetch().await {
            Err(status) if !is_final(&status) => {
                tracing::warn!(cause = status.message(), "cannot fetch a problem; trying again");
            }
            answer => return answer,
        }
        tokio::time::sleep(Duration::from_secs_f64(pause)).await;
    }
    fetch().await
}

async fn fetch(transport: Transport, hash: String) -> Result<Held, Status> {
    let mut service =
        TransferServiceClient::new(transport).max_decoding_message_size(2 * MAX_MESSAGE_BYTES);
    let mut parts = service.fetch_problem(FetchProblemRequest { hash }).await?.into_inner();
    let mut assembly = Assembly::default();
    while let Some(message) = parts.message().await? {
        if let Err(cause) = assembly.add(message.part.unwrap_or_default()) {
            return Ok(Err(cause));
        }
    }
    // Validating takes long enough to hold up heartbeats.
    let problem = tokio::task::spawn_blocking(|| assembly.into_problem()).await;
    Ok(problem.unwrap_or_else(|error| Err(error.to_string())).map(prepared))
}
