//! Shares the scheduler between connections, and carries out what it decides.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use syncroute_model::Report;
use syncroute_proto::{attach_schedule, report, v1};
use tokio::sync::mpsc::UnboundedSender;
use tokio::sync::watch;
use tonic::Status;

use crate::scheduler::{Scheduler, WorkerId};
use crate::submission::Subject;

pub(crate) type OrderSender = UnboundedSender<Result<v1::WorkResponse, Status>>;

#[derive(Default)]
struct Shared {
    scheduler: Scheduler,
    workers: HashMap<WorkerId, OrderSender>,
}

pub(crate) struct Hub {
    shared: Mutex<Shared>,
    /// Changes whenever a job ends.
    endings: watch::Sender<()>,
    /// Gets the id of each job that ends.
    archive: UnboundedSender<String>,
}

/// A job as it stood at one moment.
pub(crate) struct Snapshot {
    pub(crate) subject: Arc<Subject>,
    pub(crate) job: v1::Job,
    pub(crate) result: v1::JobResult,
}

impl Snapshot {
    /// Also completes `result`. Takes as long as checking the plan does.
    pub(crate) fn report(&mut self) -> Report {
        let report =
            report(&self.subject.problem, &self.subject.diagnosis, &self.job, &self.result);
        attach_schedule(&mut self.result, &report);
        report
    }
}

impl Hub {
    pub(crate) fn new(archive: UnboundedSender<String>) -> Self {
        Self { shared: Mutex::default(), endings: watch::Sender::new(()), archive }
    }

    fn lock(&self) -> MutexGuard<'_, Shared> {
        self.shared.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn read<T>(&self, look: impl FnOnce(&Scheduler) -> T) -> T {
        look(&self.lock().scheduler)
    }

    pub(crate) fn update<T>(&self, event: impl FnOnce(&mut Scheduler, Instant) -> T) -> T {
        let (mut shared, now) = (self.lock(), Instant::now());
        let answer = shared.scheduler.at(now, |scheduler| event(scheduler, now));
        self.deliver(&mut shared);
        answer
    }

    pub(crate) fn admit(&self, hello: v1::Hello, orders: OrderSender) -> WorkerId {
        let mut shared = self.lock();
        let id = shared.scheduler.at(Instant::now(), |scheduler| {
            scheduler.worker_joined(hello.name, hello.slots as usize)
        });
        shared.workers.insert(id, orders);
        self.deliver(&mut shared);
        id
    }

    pub(crate) fn dismiss(&self, id: WorkerId) {
        self.lock().workers.remove(&id);
        self.update(|scheduler, _| scheduler.worker_left(id));
    }

    fn deliver(&self, shared: &mut Shared) {
        // A failed send means that the other side is gone, which is dealt with where it is read.
        for (id, order) in shared.scheduler.orders.drain(..) {
            if let Some(worker) = shared.workers.get(&id) {
                let _ = worker.send(Ok(v1::WorkResponse { order: Some(order) }));
            }
        }
        for id in shared.scheduler.ended.drain(..) {
            tracing::info!(job = id, "job ended");
            self.endings.send_replace(());
            let _ = self.archive.send(id);
        }
    }

    pub(crate) fn endings(&self) -> watch::Receiver<()> {
        self.endings.subscribe()
    }

    pub(crate) fn snapshot(&self, id: &str) -> Option<Snapshot> {
        self.read(|scheduler| {
            let job = scheduler.job(id)?;
            Some(Snapshot {
                subject: Arc::clone(&job.board.subject),
                job: scheduler.summary(job),
                result: job.board.result(),
            })
        })
    }
}
