//! The `syncroute` binary.

mod failure;
mod files;
mod input;
mod jobs;
mod output;
mod servers;
mod signals;

use std::io::IsTerminal;
use std::process::ExitCode;

use clap::{Parser, Subcommand};
use tracing_subscriber::EnvFilter;

use failure::{Failure, Outcome};

/// Vehicle routing with time windows and synchronised visits, on one machine or a cluster
#[derive(Parser)]
#[command(name = "syncroute", version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    /// Print one JSON document on standard output and nothing else
    #[arg(long, global = true)]
    json: bool,
}

#[derive(Subcommand)]
enum Command {
    #[command(flatten)]
    Jobs(jobs::Command),
    #[command(flatten)]
    Files(files::Command),
    #[command(flatten)]
    Servers(servers::Command),
}

fn main() -> ExitCode {
    let cli = Cli::parse();
    start_logging(if matches!(cli.command, Command::Servers(_)) { "info" } else { "warn" });
    failure::exit_code(match cli.command {
        Command::Jobs(command) => block_on(jobs::run(command, cli.json)),
        Command::Files(command) => files::run(command, cli.json),
        Command::Servers(command) => block_on(servers::run(command)),
    })
}

fn start_logging(level: &str) {
    let filter = EnvFilter::try_from_env("SYNCROUTE_LOG").unwrap_or_else(|_| EnvFilter::new(level));
    let is_terminal = std::io::stderr().is_terminal();
    tracing_subscriber::fmt()
        .with_env_filter(filter)
        .with_target(false)
        .with_ansi(is_terminal)
        .with_writer(std::io::stderr)
        .init();
}

/// One thread is enough for messages, and leaves the cores to the solvers.
fn block_on(command: impl Future<Output = Result<Outcome, Failure>>) -> Result<Outcome, Failure> {
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build();
    let runtime = runtime.map_err(Failure::system)?;
    let outcome = runtime.block_on(command);
    runtime.shutdown_background();
    outcome
}
