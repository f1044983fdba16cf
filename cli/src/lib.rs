//! The `syncroute` command, for its binary and for the Python package. It is no interface for others.

mod campaign;
mod cluster;
mod completions;
pub mod embedded;
mod export;
mod failure;
mod files;
mod input;
mod jobs;
mod logging;
mod options;
mod output;
mod ports;
mod records;
mod roads;
mod servers;
mod signals;
mod store;

use std::ffi::OsString;

use clap::{CommandFactory, Parser, Subcommand};

use failure::{Failure, Outcome};

/// Vehicle routing with time windows and synchronised visits, on one machine or a cluster
#[derive(Parser)]
#[command(name = "syncroute", version)]
#[command(after_help = "Examples:\n  \
    syncroute solve C101.txt --time 10s\n  \
    syncroute solve visits.csv --staff staff.csv --speed 25 --out schedule.csv")]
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
    /// Draw a plan as a self-contained HTML page
    Report(files::page::Args),
    /// Print the table of best-known figures
    Records(records::Args),
    /// Write a problem's integer program for other solvers
    Export(export::Args),
    /// Run many instances, settings and seeds, and make tables of them
    Campaign(campaign::Args),
    #[command(flatten)]
    Servers(servers::Command),
    #[command(flatten)]
    Store(store::Command),
    /// Print a script that completes commands and options in your shell
    Completions(completions::Args),
}

/// Returns the exit code. It takes over the process's logs and signals, so it is called once.
pub fn run(words: impl IntoIterator<Item = OsString>) -> u8 {
    let cli = Cli::parse_from(words);
    match &cli.command {
        Command::Servers(command) => command.start_logging(),
        _ => logging::start("warn"),
    }
    failure::exit_code(match cli.command {
        Command::Jobs(command) => block_on(jobs::run(command, cli.json)),
        Command::Files(command) => files::run(command, cli.json),
        Command::Completions(args) => completions::run(&args, Cli::command(), cli.json),
        Command::Report(args) => files::page::run(args, cli.json),
        Command::Records(args) => records::run(&args, cli.json),
        Command::Export(args) => export::run(args, cli.json),
        Command::Campaign(args) => block_on(campaign::run(args, cli.json)),
        Command::Store(command) => block_on(store::run(command, cli.json)),
        Command::Servers(command) => block_on(servers::run(command)),
    })
}

/// One thread is enough for messages, and leaves the cores to the solvers.
fn block_on(command: impl Future<Output = Result<Outcome, Failure>>) -> Result<Outcome, Failure> {
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build();
    let runtime = runtime.map_err(Failure::system)?;
    let outcome = runtime.block_on(command);
    runtime.shutdown_background();
    outcome
}
