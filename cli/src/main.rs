//! The `syncroute` binary.

mod failure;
mod files;
mod input;
mod output;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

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
    Files(files::Command),
}

fn main() -> ExitCode {
    let cli = Cli::parse();
    let outcome = match cli.command {
        Command::Files(command) => files::run(command, cli.json),
    };
    failure::exit_code(outcome)
}
