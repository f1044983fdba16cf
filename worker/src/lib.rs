//! Runs a coordinator's tasks on a pool of threads, and streams back what they find.

mod hardware;
mod run;
mod session;
#[cfg(test)]
mod tests;

use std::convert::Infallible;
use std::error::Error;
use std::time::Duration;

use syncroute_proto::Bearer;
use tonic::Code;
use tonic::transport::Channel;

use session::Session;

const FIRST_RETRY: Duration = Duration::from_millis(100);
const SLOWEST_RETRY: Duration = Duration::from_secs(3);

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
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(slots)
        .thread_name(|index| format!("slot-{index}"))
        // Exact methods recurse as deep as the problem is large.
        .stack_size(64 << 20)
        .build()
        .map_err(|error| WorkerError::Threads(error.to_string()))?;
    let mut shutdown = std::pin::pin!(shutdown);
    let mut pause = FIRST_RETRY;
    loop {
        let opened = tokio::select! {
            opened = Session::open(channel.clone(), token.clone(), name, &pool) => opened,
            () = &mut shutdown => return Ok(()),
        };
        let status = match opened {
            Ok(mut session) => {
                tracing::info!(slots, "connected to the coordinator");
                pause = FIRST_RETRY;
                tokio::select! {
                    status = session.run() => status,
                    () = &mut shutdown => {
                        session.leave().await;
                        return Ok(());
                    }
                }
            }
            Err(status) => status,
        };
        if matches!(
            status.code(),
            Code::Unauthenticated | Code::FailedPrecondition | Code::InvalidArgument
        ) {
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
