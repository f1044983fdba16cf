//! The hub, the scheduler and a real store under 1,000 seeded faults, in virtual time.
//!
//! Workers are scripted, and a full disk is a commit that fails at a chosen point.

mod clients;
mod workers;

use std::time::Duration;

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;
use tempfile::TempDir;
use tokio::sync::mpsc::{UnboundedReceiver, unbounded_channel};

use super::{Hub, lock};
use crate::config::Config;
use crate::job::JobNumber;
use crate::scheduler::Scheduler;
use clients::Clients;
use workers::Worker;

const FAULTS: usize = 1_000;
const WORKERS: usize = 3;

struct Cluster {
    hub: Hub,
    to_load: UnboundedReceiver<JobNumber>,
    workers: Vec<Worker>,
    /// Rounds until the disk has room again.
    full_for: u32,
}

impl Cluster {
    fn start(data: &TempDir) -> Self {
        let (runs, to_load) = unbounded_channel();
        let config = Config { data: Some(data.path().into()), ..Config::default() };
        let hub = Hub::open(&config, runs).unwrap();
        hub.store.doom();
        let workers = (0..WORKERS).map(|_| Worker::join(&hub)).collect();
        Self { hub, to_load, workers, full_for: 0 }
    }

    /// What the coordinator's own loops and the workers do in a moment.
    fn round(&mut self, clients: &Clients, random: &mut Random) {
        let hub = &self.hub;
        *lock(&hub.clock) += Duration::from_millis(random.random_range(10..400));
        hub.update(Scheduler::tick);
        while let Ok(number) = self.to_load.try_recv() {
            hub.load_run(number);
        }
        self.workers.iter_mut().for_each(|worker| worker.work(hub, &clients.planted, random));
        match random.random_range(0..8) {
            0 | 1 => drop(hub.save_all()),
            2..=4 => drop(hub.save_ended()),
            5 => hub.tidy(),
            _ => {}
        }
        self.full_for = self.full_for.saturating_sub(1);
        if self.full_for == 0 {
            hub.store.fill_after(None);
        }
    }

    fn endings(&self) -> u64 {
        ["done", "cancelled", "failed"].map(|state| self.hub.metrics.endings(state)).iter().sum()
    }
}

#[test]
fn a_thousand_kills_partitions_and_full_disks_lose_nothing_and_each_job_ends_once() {
    let seed = std::env::var("SYNCROUTE_SEED").map_or(1, |seed| seed.parse().unwrap());
    let mut random = Random::seed_from_u64(seed);
    // Most of the time would otherwise go on waiting for a disk.
    let data = TempDir::new_in("/dev/shm").or_else(|_| TempDir::new()).unwrap();
    let (mut cluster, mut clients) = (Cluster::start(&data), Clients::new());
    let (mut faults, mut endings) = ([0; 4], 0);
    while faults.iter().sum::<usize>() < FAULTS {
        for _ in 0..random.random_range(1..5) {
            cluster.round(&clients, &mut random);
            clients.act(&cluster.hub, &mut random);
        }
        let (fault, worker) = (random.random_range(0..4), random.random_range(0..WORKERS));
        faults[fault] += 1;
        match fault {
            0 => {
                endings += cluster.endings();
                drop(cluster);
                cluster = Cluster::start(&data);
                clients.look_at_all(&cluster.hub);
            }
            1 => cluster.workers[worker].kill(&cluster.hub),
            2 => cluster.workers[worker].cut_off(random.random_range(1..20)),
            _ => {
                cluster.hub.store.fill_after(Some(random.random_range(0..4)));
                cluster.full_for = random.random_range(1..8);
            }
        }
    }
    for round in 0.. {
        cluster.round(&clients, &mut random);
        if cluster.full_for == 0 && clients.finish(&cluster.hub) {
            break;
        }
        assert!(round < 2_000, "some jobs do not end");
    }
    endings += cluster.endings();
    drop(cluster);
    let cluster = Cluster::start(&data);
    let tally = clients.audit(&cluster.hub, data.path());
    assert_eq!(endings + cluster.endings(), tally.jobs as u64);
    println!("coordinator kills, worker kills, partitions, full disks: {faults:?}; {tally:?}");
    assert!(tally.done > tally.jobs / 2 && tally.plans > tally.jobs, "{tally:?}");
    assert!(tally.refusals > 20 && tally.deleted > 20, "{tally:?}");
}
