//! `coordinator` and `worker`: the commands that run until they are stopped.

use std::path::PathBuf;

use syncroute_coordinator::{Config, ServeError, serve};
use syncroute_proto::Bearer;
use tonic::transport::server::TcpIncoming;

use crate::failure::{Failure, Outcome};
use crate::jobs::{ClusterArgs, all_cores, slot_count};
use crate::signals::interruption;

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    /// Run a cluster's coordinator, which takes jobs and hands their tasks to workers
    Coordinator(CoordinatorArgs),
    /// Run a worker, which dials the coordinator and works for it
    Worker(WorkerArgs),
}

#[derive(clap::Args)]
pub(crate) struct CoordinatorArgs {
    /// The address to listen on; any but loopback needs --token or --insecure
    #[arg(long, env = "SYNCROUTE_LISTEN", value_name = "ADDR", default_value = "127.0.0.1:7420")]
    listen: String,
    /// The folder in which the results of ended jobs are kept
    #[arg(long, env = "SYNCROUTE_DATA", value_name = "DIR")]
    data: Option<PathBuf>,
    /// The token that admits clients
    #[arg(long, env = "SYNCROUTE_TOKEN", hide_env_values = true)]
    token: Option<String>,
    /// The token that admits workers [default: the same as --token]
    #[arg(long, env = "SYNCROUTE_WORKER_TOKEN", value_name = "TOKEN", hide_env_values = true)]
    worker_token: Option<String>,
    /// Admit anyone who can reach the address
    #[arg(long, env = "SYNCROUTE_INSECURE", value_parser = clap::builder::BoolishValueParser::new())]
    insecure: bool,
}

#[derive(clap::Args)]
pub(crate) struct WorkerArgs {
    #[command(flatten)]
    cluster: ClusterArgs,
    /// How many tasks to run at once [default: all cores]
    #[arg(long, env = "SYNCROUTE_THREADS", value_name = "N", value_parser = slot_count())]
    threads: Option<u32>,
    /// The name that `syncroute workers` shows [default: host name and process id]
    #[arg(long, env = "SYNCROUTE_NAME")]
    name: Option<String>,
}

pub(crate) async fn run(command: Command) -> Result<Outcome, Failure> {
    match command {
        Command::Coordinator(args) => coordinate(args).await?,
        Command::Worker(args) => work(args).await?,
    }
    Ok(Outcome::Success)
}

async fn coordinate(args: CoordinatorArgs) -> Result<(), Failure> {
    let mut config = Config::default();
    config.client_token = Bearer::new(args.token.as_deref()).map_err(Failure::input)?;
    config.worker_token = Bearer::new(args.worker_token.as_deref().or(args.token.as_deref()))
        .map_err(Failure::input)?;
    config.data = args.data;
    let refuse = |cause: &dyn std::fmt::Display| {
        Failure::input(format!("cannot listen on {:?}: {cause}", args.listen))
    };
    let addresses: Vec<_> =
        tokio::net::lookup_host(&args.listen).await.map_err(|error| refuse(&error))?.collect();
    if !addresses.iter().all(|address| address.ip().is_loopback())
        && args.token.is_none()
        && !args.insecure
    {
        return Err(refuse(
            &"other machines could reach it, so give --token, or --insecure to admit anyone",
        ));
    }
    let shutdown = interruption()?;
    let listener = tokio::net::TcpListener::bind(addresses.as_slice())
        .await
        .map_err(|error| refuse(&error))?;
    tracing::info!("listening on {}", listener.local_addr().map_err(Failure::system)?);
    let connections = TcpIncoming::from(listener).with_nodelay(Some(true));
    serve(config, connections, shutdown).await.map_err(|error| match error {
        ServeError::Data(..) => Failure::input(error),
        _ => Failure::system(error),
    })
}

async fn work(args: WorkerArgs) -> Result<(), Failure> {
    let name = args.name.unwrap_or_else(|| {
        let host = std::env::var("HOSTNAME").or_else(|_| std::fs::read_to_string("/etc/hostname"));
        format!("{}-{}", host.as_deref().unwrap_or("worker").trim(), std::process::id())
    });
    let slots = args.threads.unwrap_or_else(all_cores) as usize;
    let (channel, token) = (args.cluster.endpoint()?.connect_lazy(), args.cluster.token()?);
    tokio::select! {
        Err(error) = syncroute_worker::work(channel, token, &name, slots) => Err(Failure::system(error)),
        () = interruption()? => Ok(()),
    }
}
