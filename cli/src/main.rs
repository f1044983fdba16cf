//! The `syncroute` binary.

use std::process::ExitCode;

fn main() -> ExitCode {
    syncroute_cli::run(std::env::args_os()).into()
}
