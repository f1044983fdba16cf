//! Runs a coordinator's tasks on a pool of threads, and streams back what they find.

mod hardware;
mod problems;
mod run;
mod session;
#[cfg(test)]
mod tests;

use std::convert::Infallible;
use std::error::Error;
use std::time::{Duration, Instant};

use syncroute_proto::{Bearer, transport};
use tonic::Code;
use tonic::transport::Channel;

use session::Session;

const FIRST_RETRY: Duration = Duration::from_millis(100);
const SLOWEST_RETRY: Duration = Duration::from_secs(3);
/// A connection that ends sooner is one more failed try, and no reason to hurry or to log again.
const STEADY: Duration = Duration::from_secs(1);
/// A new token may reach the two sides this far apart.
const TOKEN_LAG: Duration = Duration::from_secs(120);

#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum WorkerError {
    #[error("the coordinator refused this worker: {0}")]
    Refused(String),
    #[error("cannot start the worker's threads: {0}")]
    Threads(String),
}

/// Works for the coordinator behind `channel`, reconnecting for as long as it is not refused.
pub async fn work(
    channel: Channel,
    token: Bearer,
    name: &str,
    slots: usize,
) -> Result<Infallible, WorkerError> {
    work_until(channel, token, name, slots, std::future::pending()).await?;
    std::future::pending().await
}

/// The same until `shutdown`, when its tasks hand in what they have.
pub async fn work_until(
    channel: Channel,
    token: Bearer,
    name: &str,
    slots: usize,
    shutdown: impl Future<Output = ()>,
) -> Result<(), WorkerError> {
    work_redialling(move || (channel.clone(), token.clone()), name, slots, shutdown).await
}

/// The same with a channel and a token that `dial` gives afresh for each try.
pub async fn work_redialling(
    mut dial: impl FnMut() -> (Channel, Bearer),
    name: &str,
    slots: usize,
    shutdown: impl Future<Output = ()>,
) -> Result<(), WorkerError> {
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(slots)
        .thread_name(|index| format!("slot-{index}"))
        // Exact methods recurse as deep as the problem is large.
        .stack_size(64 << 20)
        .build()
        .map_err(|error| WorkerError::Threads(error.to_string()))?;
    let mut shutdown = std::pin::pin!(shutdown);
    let mut pause = FIRST_RETRY;
    let mut last_admitted: Option<Instant> = None;
    loop {
        let (channel, token) = dial();
        let opened = tokio::select! {
            opened = Session::open(transport(channel, token), name, &pool) => opened,
            () = &mut shutdown => return Ok(()),
        };
        let status = match opened {
            Ok(mut session) => {
                tracing::info!(slots, "connected to the coordinator");
                let began = Instant::now();
                let status = tokio::select! {
                    status = session.run() => status,
                    () = &mut shutdown => {
                        session.leave().await;
                        return Ok(());
                    }
                };
                if began.elapsed() >= STEADY {
                    pause = FIRST_RETRY;
                }
                last_admitted = Some(Instant::now());
                status
            }
            Err(status) => status,
        };
        let is_refused = match status.code() {
            Code::Unauthenticated => last_admitted.is_none_or(|at| at.elapsed() > TOKEN_LAG),
            code => matches!(code, Code::FailedPrecondition | Code::InvalidArgument),
        };
        if is_refused {
            return Err(WorkerError::Refused(status.message().to_owned()));
        }
        if pause == FIRST_RETRY {
            let causes = std::iter::successors(status.source(), |&cause| cause.source());
            let cause = causes.last().map_or_else(|| status.message().into(), ToString::to_string);
            tracing::warn!(cause, "no coordinator; trying until there is one");
        }
        if tokio::time::timeout(pause, &mut shutdown).await.is_ok() {
            return Ok(());
        }
        pause = SLOWEST_RETRY.min(pause * 2);
    }
}
