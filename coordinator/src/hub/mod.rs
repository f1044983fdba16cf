//! Joins the scheduler, the store and the connections, and carries out what the scheduler decides.
//!
//! The scheduler's lock is never held across a call to the store. Whatever changes the store holds
//! the ledger's lock, which is taken first, until the scheduler has been told too.

mod add_runs;
mod campaigns;
mod deleting;
mod jobs;
mod loading;
mod problems;
mod reading;
mod saving;
#[cfg(test)]
mod simulation;

use std::collections::{BTreeSet, HashMap};
use std::io;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard};
use std::time::Instant;

use syncroute_proto::v1;
use tokio::sync::mpsc::UnboundedSender;
use tokio::sync::watch;
use tonic::Status;

use crate::archive::Archive;
use crate::config::{Config, Scope};
use crate::job::{Job, JobNumber};
use crate::library::Library;
use crate::lock::lock;
use crate::metrics::Metrics;
use crate::scheduler::{Parcel, Scheduler, WorkerId};
use crate::store::{Fault, Store};
use saving::Ledger;

const MOST_OPEN_JOBS: usize = 10_000;

struct Shared {
    scheduler: Scheduler,
    workers: HashMap<WorkerId, UnboundedSender<Parcel>>,
}

pub(crate) struct Hub {
    shared: Mutex<Shared>,
    ledger: Mutex<Ledger>,
    /// Jobs that clients wait to see. Whoever commits next saves them all.
    awaited: Mutex<BTreeSet<JobNumber>>,
    store: Store,
    /// There is one if the store is on disk and may be written.
    archive: Option<Archive>,
    library: Library,
    scope: Scope,
    most_open_jobs: usize,
    is_store_failing: AtomicBool,
    /// Changes whenever a job ends.
    endings: watch::Sender<()>,
    to_load: UnboundedSender<JobNumber>,
    /// Only the test moves it.
    #[cfg(test)]
    clock: Mutex<Instant>,
    pub(crate) metrics: Metrics,
}

impl Hub {
    /// Opens the store and resumes its jobs. `to_load` gets each run whose turn has come.
    pub(crate) fn open(config: &Config, to_load: UnboundedSender<JobNumber>) -> io::Result<Self> {
        let data = config.data.as_deref();
        let store = data.map_or_else(Store::in_memory, |data| Store::open(data, &config.scope))?;
        let archive = data.filter(|_| config.scope != Scope::ReadOnly).map(Archive::open);
        let shared = Shared { scheduler: Scheduler::new(Instant::now()), workers: HashMap::new() };
        let hub = Self {
            shared: Mutex::new(shared),
            ledger: Mutex::default(),
            awaited: Mutex::default(),
            store,
            archive: archive.transpose()?,
            library: Library::default(),
            scope: config.scope.clone(),
            most_open_jobs: config.most_open_jobs.map_or(MOST_OPEN_JOBS, usize::from),
            is_store_failing: AtomicBool::new(false),
            endings: watch::Sender::new(()),
            to_load,
            #[cfg(test)]
            clock: Mutex::new(Instant::now()),
            metrics: Metrics::default(),
        };
        if hub.is_durable() {
            hub.resume().map_err(|fault| io::Error::other(fault.to_string()))?;
        }
        Ok(hub)
    }

    fn now(&self) -> Instant {
        #[cfg(test)]
        return *lock(&self.clock);
        #[cfg(not(test))]
        Instant::now()
    }

    /// Whether its jobs outlive the process.
    pub(crate) fn is_durable(&self) -> bool {
        self.archive.is_some()
    }

    pub(crate) fn is_store_failing(&self) -> bool {
        self.is_store_failing.load(Ordering::Relaxed)
    }

    pub(crate) fn read<T>(&self, look: impl FnOnce(&Scheduler) -> T) -> T {
        look(&lock(&self.shared).scheduler)
    }

    /// For what clients see. Jobs that a shutdown has set aside must not seem to have ended.
    fn show<T>(&self, look: impl FnOnce(&Scheduler) -> T) -> Result<T, Fault> {
        self.read(|scheduler| {
            if scheduler.is_closing() && self.is_durable() {
                return Err(stopping());
            }
            Ok(look(scheduler))
        })
    }

    /// Takes the turn to change the store for a client.
    fn turn(&self) -> Result<MutexGuard<'_, Ledger>, Fault> {
        let ledger = lock(&self.ledger);
        if self.scope == Scope::ReadOnly {
            Err(Status::failed_precondition("the store is open for reading only").into())
        } else if self.read(Scheduler::is_closing) {
            Err(stopping())
        } else {
            Ok(ledger)
        }
    }

    pub(crate) fn update<T>(&self, event: impl FnOnce(&mut Scheduler) -> T) -> T {
        let mut shared = lock(&self.shared);
        let answer = shared.scheduler.at(self.now(), event);
        self.deliver(&mut shared);
        answer
    }

    pub(crate) fn admit(&self, hello: v1::Hello, parcels: UnboundedSender<Parcel>) -> WorkerId {
        let mut shared = lock(&self.shared);
        let id = shared.scheduler.at(self.now(), |scheduler| scheduler.worker_joined(hello));
        shared.workers.insert(id, parcels);
        self.deliver(&mut shared);
        id
    }

    pub(crate) fn dismiss(&self, id: WorkerId) {
        self.update(|scheduler| scheduler.worker_left(id));
        lock(&self.shared).workers.remove(&id);
    }

    fn deliver(&self, shared: &mut Shared) {
        let outbox = std::mem::take(&mut shared.scheduler.outbox);
        // A failed send means that the other side is gone, which is dealt with where it is read.
        for (id, parcel) in outbox.parcels {
            let _ = shared.workers.get(&id).map(|worker| worker.send(parcel));
        }
        for number in outbox.to_load {
            let _ = self.to_load.send(number);
        }
        if outbox.has_endings {
            self.endings.send_replace(());
        }
        self.metrics.tasks_leased.inc_by(outbox.tasks_leased);
        self.metrics.tasks_lost.inc_by(outbox.tasks_lost);
    }

    pub(crate) fn endings(&self) -> watch::Receiver<()> {
        self.endings.subscribe()
    }

    /// Resolves when a job that is in memory has ended. For any other it may never.
    pub(crate) async fn end_of(&self, id: &str, endings: &mut watch::Receiver<()>) {
        let number = self.read(|scheduler| scheduler.number_of(id));
        let has_ended = |number| self.read(|it| it.job(number).is_none_or(Job::has_ended));
        while !number.is_some_and(has_ended) && endings.changed().await.is_ok() {}
    }

    /// Runs `work` off the runtime's threads, and to its end even if the caller goes away.
    pub(crate) async fn blocking<T: Send + 'static>(
        self: &Arc<Self>,
        work: impl FnOnce(&Self) -> Result<T, Fault> + Send + 'static,
    ) -> Result<T, Status> {
        let hub = Arc::clone(self);
        let done = tokio::task::spawn_blocking(move || work(&hub)).await;
        Ok(done.map_err(|error| Status::internal(error.to_string()))??)
    }
}

fn stopping() -> Fault {
    Status::unavailable("it is stopping").into()
}
