//! A connection to a coordinator, near or far. It rides out restarts, and turns errors into exit
//! codes.

use std::error::Error;
use std::pin::Pin;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use syncroute_proto::{Bearer, Transport, transport};
use tonic::transport::Channel;
use tonic::{Code, Response, Status};

use super::progress::note;
use crate::failure::Failure;
use crate::output::plain;
use crate::signals::interruption;

const RETRY_PAUSE: Duration = Duration::from_millis(300);

/// The way to the coordinator, and what makes another with the latest token and authority.
struct Line {
    current: (Channel, Bearer),
    dial: Box<dyn FnMut() -> (Channel, Bearer) + Send>,
}

/// How long to keep trying: before the coordinator has ever answered, and after.
#[derive(Clone, Copy, Default)]
pub(super) struct Patience {
    pub(super) at_first: Duration,
    pub(super) later: Duration,
}

#[derive(Clone)]
pub(crate) struct Client {
    line: Arc<Mutex<Line>>,
    address: String,
    patience: Patience,
    has_answered: Arc<AtomicBool>,
    is_giving_up: Arc<AtomicBool>,
}

/// A run of calls that did not get through.
pub(super) struct Outage {
    began: Instant,
    interruption: Pin<Box<dyn Future<Output = ()>>>,
}

impl Client {
    pub(super) fn new(
        mut dial: impl FnMut() -> (Channel, Bearer) + Send + 'static,
        address: &str,
        patience: Patience,
    ) -> Self {
        Self {
            line: Arc::new(Mutex::new(Line { current: dial(), dial: Box::new(dial) })),
            address: plain(address),
            patience,
            has_answered: Arc::default(),
            is_giving_up: Arc::default(),
        }
    }

    fn line(&self) -> MutexGuard<'_, Line> {
        self.line.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn transport(&self) -> Transport {
        let (channel, token) = self.line().current.clone();
        transport(channel, token)
    }

    /// Returns whether the token has changed.
    fn redial(&self) -> bool {
        let mut line = self.line();
        let fresh = (line.dial)();
        let (_, old) = std::mem::replace(&mut line.current, fresh);
        old.header() != line.current.1.header()
    }

    /// The user wants to leave, so each later call gets one try.
    pub(crate) fn stop_retrying(&self) {
        self.is_giving_up.store(true, Ordering::Relaxed);
    }

    pub(super) fn mark_answered(&self) {
        self.has_answered.store(true, Ordering::Relaxed);
    }

    /// Whether a call that is cut off now would be given up, though a later one would not.
    pub(super) fn is_untried(&self) -> bool {
        self.patience() < self.patience.later
    }

    fn patience(&self) -> Duration {
        if self.is_giving_up.load(Ordering::Relaxed) {
            Duration::ZERO
        } else if self.has_answered.load(Ordering::Relaxed) {
            self.patience.later
        } else {
            self.patience.at_first
        }
    }

    /// Repeats `send` until it gets through, so it must be safe to repeat.
    pub(super) async fn call<Request: Clone, Reply>(
        &self,
        request: Request,
        send: impl AsyncFn(Request) -> Result<Response<Reply>, Status>,
    ) -> Result<Reply, Failure> {
        let mut outage = None;
        let reply = loop {
            // A large problem is not copied for a second try that will not be made.
            if self.patience().is_zero() {
                break send(request).await.map_err(|status| self.failure(&status))?;
            }
            match send(request.clone()).await {
                Ok(reply) => break reply,
                Err(status) => self.bear(status, &mut outage).await?,
            }
        };
        self.mark_answered();
        Ok(reply.into_inner())
    }

    /// Like [`Self::call`], but a refusal with `code` gives `None`.
    pub(super) async fn call_unless<Reply>(
        &self,
        code: Code,
        send: impl AsyncFn() -> Result<Reply, Status>,
    ) -> Result<Option<Reply>, Failure> {
        let send = async |()| match send().await {
            Err(status) if status.code() == code => Ok(Response::new(None)),
            reply => reply.map(|reply| Response::new(Some(reply))),
        };
        self.call((), send).await
    }

    /// Returns when it is time for another try, or fails if there is to be none.
    pub(super) async fn bear(
        &self,
        status: Status,
        outage: &mut Option<Outage>,
    ) -> Result<(), Failure> {
        let (failure, patience) = (self.failure(&status), self.patience());
        let lasted = outage.as_ref().map_or(Duration::ZERO, |outage| outage.began.elapsed());
        if status.code() == Code::Unauthenticated && self.redial() {
            return Ok(());
        } else if !is_passing(&status) || lasted >= patience {
            return Err(failure);
        }
        let outage = match outage {
            Some(outage) => outage,
            None => {
                let interruption = Box::pin(interruption()?);
                note(&format!("{failure}; trying for {}", humantime::format_duration(patience)));
                outage.insert(Outage { began: Instant::now(), interruption })
            }
        };
        tokio::select! {
            () = tokio::time::sleep(RETRY_PAUSE) => {}
            () = &mut outage.interruption => return Err(failure),
        }
        self.redial();
        Ok(())
    }

    fn failure(&self, status: &Status) -> Failure {
        let address = &self.address;
        let message = status.message().lines().map(plain).collect::<Vec<_>>().join("\n       ");
        match status.code() {
            _ if is_passing(status) => {
                let cause = status.source().map_or(message, root_cause);
                Failure::system(format!("cannot reach the coordinator at {address}: {cause}"))
            }
            Code::InvalidArgument | Code::NotFound | Code::FailedPrecondition => {
                Failure::input(message)
            }
            Code::OutOfRange => {
                Failure::input(format!("the problem is too large to send: {message}"))
            }
            Code::Unauthenticated | Code::PermissionDenied => Failure::system(format!(
                "the coordinator at {address} refused: {message} (--token)"
            )),
            Code::Unimplemented => Failure::system(format!(
                "the server at {address} does not know this call: it is an older coordinator, or none"
            )),
            _ => Failure::system(format!("the coordinator at {address} failed: {message}")),
        }
    }
}

/// Whether the fault lies on the way to the coordinator, or in its restarting.
fn is_passing(status: &Status) -> bool {
    status.source().is_some()
        || matches!(status.code(), Code::Unavailable | Code::Unknown | Code::Cancelled)
}

pub(super) fn root_cause(error: &(dyn Error + 'static)) -> String {
    let causes = std::iter::successors(Some(error), |&cause| cause.source());
    plain(&causes.last().unwrap_or(error).to_string())
}
