//! Keeps connections that have shown no token from crowding out those that will.

mod guarded;

use std::collections::VecDeque;
use std::num::NonZeroUsize;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use tokio::sync::oneshot;
use tokio::time::Instant;

use crate::lock::lock;
pub(crate) use guarded::{Guarded, Io};

const MOST_STRANGERS: usize = 128;
/// Time for a handshake and a first call, in which a connection is safe from the crowd behind it.
const GRACE: Duration = Duration::from_millis(500);
const WARNING_INTERVAL: Duration = Duration::from_secs(60);

/// A connection's standing, which each of its calls carries.
#[derive(Clone)]
pub(crate) struct Pass(Arc<Standing>);

struct Standing {
    /// Closes the connection. It is there for as long as that is a stranger.
    evict: Mutex<Option<oneshot::Sender<()>>>,
    has_called: AtomicBool,
}

impl Pass {
    /// It has made a call that needs no token. It may stay until its place is needed.
    pub(crate) fn note_call(&self) {
        self.0.has_called.store(true, Ordering::Relaxed);
    }

    /// It is no stranger any more.
    pub(crate) fn admit(&self) {
        self.note_call();
        lock(&self.0.evict).take();
    }

    fn is_stranger(&self) -> bool {
        lock(&self.0.evict).is_some()
    }
}

pub(crate) struct Gate {
    most_strangers: usize,
    /// Oldest first. Some may have been admitted or closed since.
    strangers: VecDeque<(Instant, Pass)>,
    last_warning: Option<Instant>,
}

impl Gate {
    pub(crate) fn new(most_strangers: Option<NonZeroUsize>) -> Self {
        let most_strangers = most_strangers.map_or(MOST_STRANGERS, usize::from);
        Self { most_strangers, strangers: VecDeque::new(), last_warning: None }
    }

    /// Makes a place for it first, if need be. Refusing newcomers would let idlers keep the places.
    pub(crate) async fn guard(&mut self, io: impl Io) -> Guarded {
        while self.is_crowded() {
            match self.strangers.pop_front_if(|(since, _)| since.elapsed() >= GRACE) {
                Some((_, oldest)) => self.evict(&oldest).await,
                None => tokio::time::sleep(GRACE / 50).await,
            }
        }
        let (evict, evicted) = oneshot::channel();
        let pass = Pass(Arc::new(Standing { evict: Some(evict).into(), has_called: false.into() }));
        self.strangers.push_back((Instant::now(), pass.clone()));
        Guarded::new(Box::new(io), pass, evicted)
    }

    fn is_crowded(&mut self) -> bool {
        if self.strangers.len() >= self.most_strangers {
            self.strangers.retain(|(_, pass)| pass.is_stranger());
        }
        self.strangers.len() >= self.most_strangers
    }

    async fn evict(&mut self, pass: &Pass) {
        if self.last_warning.is_none_or(|at| at.elapsed() >= WARNING_INTERVAL) {
            self.last_warning = Some(Instant::now());
            let most = self.most_strangers;
            tracing::warn!(most, "too many connections have shown no token; closing the oldest");
        }
        let _ = lock(&pass.0.evict).take().map(|evict| evict.send(()));
        // Its file is free once its task has run.
        tokio::task::yield_now().await;
    }
}
