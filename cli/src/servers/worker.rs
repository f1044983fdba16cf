//! `worker`.

use syncroute_client::all_cores;

use super::LogArgs;
use crate::cluster::ClusterArgs;
use crate::failure::Failure;
use crate::options::slot_count;
use crate::signals::interruption;

const MOST_CPUS: f64 = 4_096.0;

#[derive(clap::Args)]
#[command(
    mut_arg("reconnect", |arg| arg.hide(true)),
    after_help = "Example:\n  \
    syncroute worker --coordinator http://10.0.0.5:7420 --token-file token --threads 4"
)]
pub(crate) struct Args {
    #[command(flatten)]
    cluster: ClusterArgs,
    /// How many tasks to run at once [default: --cpus, or all cores]
    #[arg(long, env = "SYNCROUTE_THREADS", value_name = "N", value_parser = slot_count())]
    threads: Option<u32>,
    /// A CPU limit, such as 2, 1.5 or 1500m. Each whole CPU is a slot, and there is at least one
    #[arg(long, env = "SYNCROUTE_CPUS", value_name = "LIMIT", value_parser = slots_within)]
    cpus: Option<u32>,
    /// The name that `syncroute workers` shows [default: host name and process id]
    #[arg(long, env = "SYNCROUTE_NAME")]
    name: Option<String>,
    #[command(flatten)]
    pub(super) logs: LogArgs,
}

pub(super) async fn run(args: Args) -> Result<(), Failure> {
    let name = args.name.unwrap_or_else(|| {
        let host = std::env::var("HOSTNAME").or_else(|_| std::fs::read_to_string("/etc/hostname"));
        format!("{}-{}", host.as_deref().unwrap_or("worker").trim(), std::process::id())
    });
    let slots = args.threads.or(args.cpus).unwrap_or_else(all_cores) as usize;
    let dial = args.cluster.dialler()?;
    let working = syncroute_worker::work_redialling(dial, &name, slots, interruption()?);
    working.await.map_err(Failure::system)
}

/// Rounds down, as a slot that is throttled holds up the rest of its job's round.
fn slots_within(limit: &str) -> Result<u32, &'static str> {
    let (number, per_cpu) = limit.strip_suffix('m').map_or((limit, 1.0), |number| (number, 1e3));
    let cpus = number.parse().ok().map(|number: f64| number / per_cpu);
    (cpus.filter(|&cpus| cpus > 0.0 && cpus <= MOST_CPUS).map(|cpus| (cpus as u32).max(1)))
        .ok_or("give up to 4096 CPUs, such as 2, 1.5 or 1500m")
}

#[cfg(test)]
mod tests {
    use super::slots_within;

    #[test]
    fn a_cpu_limit_gives_whole_slots() {
        for (limit, slots) in [("2", 2), ("2.9", 2), ("3000m", 3), ("1999m", 1), ("250m", 1)] {
            assert_eq!(slots_within(limit), Ok(slots), "{limit}");
        }
        for limit in ["", "m", "0", "-1", "NaN", "inf", "2Gi", "$(CPU)m"] {
            assert!(slots_within(limit).is_err(), "{limit}");
        }
    }
}
