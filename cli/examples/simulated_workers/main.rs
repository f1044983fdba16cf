//! Loads a coordinator with workers that sleep instead of solving, and with jobs to keep them
//! busy. Prints how long tasks took to arrive, and how many slots were busy.
//! `python3 -m bench load` runs it.

mod jobs;
mod pretend;
mod stopwatch;
mod worker;

use std::collections::HashMap;
use std::sync::{Arc, Mutex, Weak};
use std::time::Duration;

use clap::Parser;
use syncroute_proto::Bearer;
use syncroute_proto::v1::ProblemDelivery;
use tokio::task::JoinSet;
use tonic::transport::Endpoint;

use pretend::Map;
use stopwatch::Stopwatch;

type Failure = Box<dyn std::error::Error + Send + Sync>;

/// As a real worker's.
const PING_INTERVAL: Duration = Duration::from_secs(5);

#[derive(Parser)]
struct Args {
    /// The port of a coordinator on this machine, which must have no other work
    #[arg(long)]
    port: u16,
    #[arg(long, env = "SYNCROUTE_TOKEN", hide_env_values = true)]
    token: Option<String>,
    /// Each has one slot and a connection of its own
    #[arg(long)]
    workers: u32,
    /// The slots of each job. When a job ends, another is submitted
    #[arg(long, value_parser = clap::value_parser!(u32).range(1..))]
    share: u32,
    /// The visits of each job
    #[arg(long)]
    visits: u32,
    /// The budget of each job
    #[arg(long)]
    job_seconds: f64,
    /// How long to keep the load up
    #[arg(long)]
    seconds: f64,
}

/// What the workers and the clients share.
struct Load {
    args: Args,
    coordinator: Endpoint,
    token: Bearer,
    stopwatch: Mutex<Stopwatch>,
    maps: Mutex<HashMap<String, Weak<Map>>>,
}

impl Load {
    /// Real workers decode a problem on their own machines, so the simulator does it only once.
    fn map_of(&self, delivery: ProblemDelivery) -> Result<Arc<Map>, Failure> {
        let mut maps = self.maps.lock().expect("no panic while decoding");
        let slot = maps.entry(delivery.hash.clone()).or_default();
        let map = match slot.upgrade() {
            Some(map) => map,
            None => Arc::new(Map::of(delivery.into_problem()?)),
        };
        *slot = Arc::downgrade(&map);
        Ok(map)
    }

    fn time<T>(&self, note: impl FnOnce(&mut Stopwatch) -> T) -> T {
        note(&mut self.stopwatch.lock().expect("no panic while timing"))
    }
}

// One thread, so that the other cores are the coordinator's.
#[tokio::main(flavor = "current_thread")]
async fn main() -> Result<(), Failure> {
    let args = Args::parse();
    let load = Arc::new(Load {
        coordinator: Endpoint::from_shared(format!("http://127.0.0.1:{}", args.port))?
            .http2_keep_alive_interval(PING_INTERVAL),
        token: Bearer::new(args.token.as_deref())?,
        stopwatch: Mutex::default(),
        maps: Mutex::default(),
        args,
    });
    let mut running = JoinSet::new();
    for number in 0..load.args.workers {
        running.spawn(worker::join(Arc::clone(&load), number).await?.work());
    }
    // The driver starts to measure at this line.
    println!("joined");
    let lanes = load.args.workers / load.args.share;
    for lane in 0..lanes {
        running.spawn(jobs::keep_one_running(Arc::clone(&load), lane, lanes));
    }
    let length = Duration::from_secs_f64(load.args.seconds);
    if let Ok(Some(ended)) = tokio::time::timeout(length, running.join_next()).await {
        ended??;
    }
    println!("{}", load.time(Stopwatch::report));
    Ok(())
}
