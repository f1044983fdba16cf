//! Runs a job on a thread of its own while the caller's thread watches. A slow callback then holds
//! up no search, and the caller may itself be inside a runtime.

use std::ops::ControlFlow;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use syncroute_model::Problem;
use syncroute_proto::v1;
use tokio::sync::watch;

use super::Progress;
use crate::{Address, Client, Error, GiveUp, Observer, Snapshot, all_cores, with_local_cluster};

const BETWEEN_CALLS: Duration = Duration::from_millis(100);

pub(super) fn run(
    cluster: Option<&Address>,
    problem: &Problem,
    request: v1::SubmitJobRequest,
    mut watch: impl FnMut(&Progress) -> ControlFlow<()>,
) -> Result<Snapshot, Error> {
    std::thread::scope(|scope| {
        // Dropping this stops the job, so a callback that panics does too.
        let (wanted, unwanted) = watch::channel(());
        let caller = Caller { progress: Arc::default(), unwanted };
        let (answer, answered) = channel();
        let job = {
            let caller = caller.clone();
            move || drop(answer.send(block_on(run_job(cluster, problem, request, caller))))
        };
        let thread = std::thread::Builder::new().name("syncroute".into());
        let thread = thread.spawn_scoped(scope, job).map_err(Error::internal)?;
        let mut wanted = Some(wanted);
        let answer = loop {
            let answer = answered.recv_timeout(BETWEEN_CALLS);
            let progress = caller.progress().take();
            wanted = wanted.filter(|_| watch(&progress).is_continue());
            if !matches!(answer, Err(RecvTimeoutError::Timeout)) {
                break answer;
            }
        };
        // Joined by hand, a thread that panicked is an error, and no panic of the caller's.
        let _ = thread.join();
        answer.map_err(|_| Error::internal("the job's thread panicked"))?
    })
}

fn block_on(job: impl Future<Output = Result<Snapshot, Error>>) -> Result<Snapshot, Error> {
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build();
    let runtime = runtime.map_err(Error::internal)?;
    let snapshot = runtime.block_on(job);
    runtime.shutdown_background();
    snapshot
}

async fn run_job(
    cluster: Option<&Address>,
    problem: &Problem,
    mut request: v1::SubmitJobRequest,
    caller: Caller,
) -> Result<Snapshot, Error> {
    let run = async |client: Client, request| {
        let show = |job: &v1::Job, _: &[v1::Improvement]| caller.progress().update(job);
        client.observed_by(caller.clone()).run(problem, request, show, caller.stopped()).await
    };
    if let Some(address) = cluster {
        return run(Client::new(address)?, request).await;
    }
    let settings = request.settings.get_or_insert_default();
    if settings.threads == 0 {
        settings.threads = all_cores();
    }
    // Checked first, as a thread is started for each slot.
    syncroute_coordinator::check_settings(settings, problem).map_err(Error::Invalid)?;
    with_local_cluster(settings.threads, None, async |client| run(client, request).await).await
}

/// The job's view of the thread that waits for it.
#[derive(Clone)]
struct Caller {
    progress: Arc<Mutex<Progress>>,
    unwanted: watch::Receiver<()>,
}

impl Caller {
    fn progress(&self) -> MutexGuard<'_, Progress> {
        self.progress.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn stopped(&self) -> GiveUp {
        let mut unwanted = self.unwanted.clone();
        Box::pin(async move { drop(unwanted.changed().await) })
    }
}

impl Observer for Caller {
    fn warning(&self, text: &str) {
        self.progress().warnings.push(text.into());
    }

    fn outage(&self, cause: &Error, _: Duration) -> GiveUp {
        self.warning(&cause.to_string());
        self.stopped()
    }
}
