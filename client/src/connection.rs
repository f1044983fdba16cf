//! A connection to a coordinator, near or far. It rides out restarts.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use syncroute_model::plain;
use syncroute_proto::{Bearer, Transport, transport};
use tonic::transport::Channel;
use tonic::{Code, Response, Status};

use crate::observer::{GiveUp, Nobody, Observer};
use crate::{Address, Error};

const RETRY_PAUSE: Duration = Duration::from_millis(300);
const RESTART_TIME: Duration = Duration::from_secs(600);

/// The way to the coordinator, and what makes another with the latest token and authority.
struct Line {
    current: (Channel, Bearer),
    dial: Box<dyn FnMut() -> (Channel, Bearer) + Send>,
}

/// The calls of a coordinator, on a cluster or in this process. They need a tokio runtime.
#[derive(Clone)]
pub struct Client {
    line: Arc<Mutex<Line>>,
    address: String,
    reconnect: Option<Duration>,
    pub(crate) observer: Arc<dyn Observer>,
    has_answered: Arc<AtomicBool>,
    is_giving_up: Arc<AtomicBool>,
}

/// A run of calls that did not get through.
pub(crate) struct Outage {
    began: Instant,
    give_up: GiveUp,
}

impl Client {
    /// The first call makes the connection.
    pub fn new(address: &Address) -> Result<Self, Error> {
        let line = address.dial()?;
        Ok(Self::redialling(move || line.clone(), &address.url, address.reconnect))
    }

    /// A client that calls `dial` again after each failure, so that it can take up a new token or
    /// authority. Errors call the coordinator `name`. `reconnect` is as in [`Address`].
    pub fn redialling(
        mut dial: impl FnMut() -> (Channel, Bearer) + Send + 'static,
        name: &str,
        reconnect: Option<Duration>,
    ) -> Self {
        Self {
            line: Arc::new(Mutex::new(Line { current: dial(), dial: Box::new(dial) })),
            address: plain(name),
            reconnect,
            observer: Arc::new(Nobody),
            has_answered: Arc::default(),
            is_giving_up: Arc::default(),
        }
    }

    pub fn observed_by(self, observer: impl Observer + 'static) -> Self {
        Self { observer: Arc::new(observer), ..self }
    }

    fn line(&self) -> MutexGuard<'_, Line> {
        self.line.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn transport(&self) -> Transport {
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
    pub fn stop_retrying(&self) {
        self.is_giving_up.store(true, Ordering::Relaxed);
    }

    pub(crate) fn mark_answered(&self) {
        self.has_answered.store(true, Ordering::Relaxed);
    }

    /// Whether a call that is cut off now would be given up, though a later one would not.
    pub(crate) fn is_untried(&self) -> bool {
        self.patience() < self.reconnect.unwrap_or(RESTART_TIME)
    }

    fn patience(&self) -> Duration {
        if self.is_giving_up.load(Ordering::Relaxed) {
            Duration::ZERO
        } else if self.has_answered.load(Ordering::Relaxed) {
            self.reconnect.unwrap_or(RESTART_TIME)
        } else {
            self.reconnect.unwrap_or_default()
        }
    }

    /// Repeats `send` until it gets through, so it must be safe to repeat.
    pub(crate) async fn call<Request: Clone, Reply>(
        &self,
        request: Request,
        send: impl AsyncFn(Request) -> Result<Response<Reply>, Status>,
    ) -> Result<Reply, Error> {
        let mut outage = None;
        let reply = loop {
            // A large problem is not copied for a second try that will not be made.
            if self.patience().is_zero() {
                break send(request)
                    .await
                    .map_err(|status| Error::from_status(&status, &self.address))?;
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
    pub(crate) async fn call_unless<Reply>(
        &self,
        code: Code,
        send: impl AsyncFn() -> Result<Reply, Status>,
    ) -> Result<Option<Reply>, Error> {
        let send = async |()| match send().await {
            Err(status) if status.code() == code => Ok(Response::new(None)),
            reply => reply.map(|reply| Response::new(Some(reply))),
        };
        self.call((), send).await
    }

    /// Returns when it is time for another try, or fails if there is to be none.
    pub(crate) async fn bear(
        &self,
        status: Status,
        outage: &mut Option<Outage>,
    ) -> Result<(), Error> {
        let (error, patience) = (Error::from_status(&status, &self.address), self.patience());
        let lasted = outage.as_ref().map_or(Duration::ZERO, |outage| outage.began.elapsed());
        if status.code() == Code::Unauthenticated && self.redial() {
            return Ok(());
        } else if !matches!(error, Error::Unreachable { .. }) || lasted >= patience {
            return Err(error);
        }
        let outage = match outage {
            Some(outage) => outage,
            None => {
                let give_up = self.observer.outage(&error, patience);
                outage.insert(Outage { began: Instant::now(), give_up })
            }
        };
        tokio::select! {
            () = tokio::time::sleep(RETRY_PAUSE) => {}
            () = &mut outage.give_up => return Err(error),
        }
        self.redial();
        Ok(())
    }
}
