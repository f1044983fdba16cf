//! What goes on between calls: ticks, saving, tidying, loading runs, and the shutdown.

use std::sync::Arc;
use std::time::{Duration, Instant};

use tokio::sync::mpsc::UnboundedReceiver;
use tonic::Status;

use crate::hub::Hub;
use crate::job::JobNumber;
use crate::scheduler::Scheduler;

/// A tick costs time for each job that is under way, so with many there are fewer.
const SHORTEST_TICK: Duration = Duration::from_millis(20);
const LONGEST_TICK: Duration = Duration::from_millis(250);
const TICK_PER_JOB: Duration = Duration::from_micros(200);
/// The most work that a crash can lose, of what no client has seen.
const SAVE_INTERVAL: Duration = Duration::from_secs(1);
const TIDY_INTERVAL: Duration = Duration::from_secs(60);
/// After a shutdown has ended jobs for good, the time that clients get to fetch their plans.
const FAREWELL: Duration = Duration::from_millis(1_500);

/// Returns after `shutdown`, once the jobs have handed in and are saved.
pub(super) async fn keep_house(
    hub: &Arc<Hub>,
    to_load: UnboundedReceiver<JobNumber>,
    shutdown: impl Future<Output = ()>,
) -> Result<(), Status> {
    tokio::select! {
        closed = async { shutdown.await; close(hub).await } => closed,
        never = tick(hub) => never,
        never = save(hub) => never,
        never = tidy(hub) => never,
        never = load(hub, to_load) => never,
    }
}

async fn tick<T>(hub: &Hub) -> T {
    loop {
        let jobs = hub.update(|scheduler| {
            scheduler.tick();
            scheduler.under_way_count() as u32
        });
        tokio::time::sleep((TICK_PER_JOB * jobs).clamp(SHORTEST_TICK, LONGEST_TICK)).await;
    }
}

/// The hub logs a failure, and the next round tries again.
async fn save<T>(hub: &Arc<Hub>) -> T {
    let mut endings = hub.endings();
    loop {
        let due = Instant::now() + SAVE_INTERVAL;
        while Instant::now() < due
            && tokio::time::timeout_at(due.into(), endings.changed()).await.is_ok()
        {
            let _ = hub.blocking(Hub::save_ended).await;
        }
        let _ = hub.blocking(Hub::save_all).await;
    }
}

/// Finishes the deletions that a crash or a full disk has cut short.
async fn tidy<T>(hub: &Arc<Hub>) -> T {
    loop {
        let tidy = |hub: &Hub| {
            hub.tidy();
            Ok(())
        };
        let _ = hub.blocking(tidy).await;
        tokio::time::sleep(TIDY_INTERVAL).await;
    }
}

async fn load<T>(hub: &Arc<Hub>, mut to_load: UnboundedReceiver<JobNumber>) -> T {
    while let Some(number) = to_load.recv().await {
        let load = move |hub: &Hub| {
            hub.load_run(number);
            Ok(())
        };
        let _ = hub.blocking(load).await;
    }
    std::future::pending().await
}

async fn close(hub: &Arc<Hub>) -> Result<(), Status> {
    let open = hub.read(Scheduler::open_count);
    hub.update(Scheduler::close);
    while hub.read(Scheduler::open_count) > 0 {
        tokio::time::sleep(SHORTEST_TICK).await;
    }
    // The second time tells the store of the files that the first has written.
    hub.blocking(|hub| hub.save_all().and_then(|()| hub.save_all())).await?;
    if open > 0 && hub.is_durable() {
        tracing::info!(jobs = open, "saved the open jobs, to be resumed at the next start");
    } else if open > 0 {
        tokio::time::sleep(FAREWELL).await;
    }
    Ok(())
}
