//! Logs on standard error.

use std::fmt::Display;
use std::io::{IsTerminal, Write};
use std::sync::atomic::{AtomicBool, Ordering};

use tracing_subscriber::EnvFilter;

static IS_JSON: AtomicBool = AtomicBool::new(false);

#[derive(Clone, Copy, clap::ValueEnum)]
pub(crate) enum Format {
    Text,
    /// One object to a line
    Json,
}

/// `level` applies unless `SYNCROUTE_LOG` is set.
pub(crate) fn start(level: &str) {
    start_as(Format::Text, level);
}

pub(crate) fn start_as(format: Format, level: &str) {
    // The constraint solver's warnings are about its own workings.
    let usual = |_| EnvFilter::new(format!("{level},huub=error"));
    let filter = EnvFilter::try_from_env("SYNCROUTE_LOG").unwrap_or_else(usual);
    let logs = tracing_subscriber::fmt()
        .with_env_filter(filter)
        .with_target(false)
        // Otherwise a log that cannot be written, as on a full disk, is a panic.
        .log_internal_errors(false)
        .with_writer(std::io::stderr);
    match format {
        Format::Text => logs.with_ansi(std::io::stderr().is_terminal()).init(),
        Format::Json => {
            logs.json().flatten_event(true).init();
            IS_JSON.store(true, Ordering::Relaxed);
            std::panic::set_hook(Box::new(|panic| tracing::error!("{panic}")));
        }
    }
}

/// Says why the command failed, in the form of the logs before it.
pub(crate) fn last_words(failure: &impl Display) {
    if IS_JSON.load(Ordering::Relaxed) {
        tracing::error!("{failure}");
    } else {
        // With standard error closed, the exit code is all that can be said.
        let _ = writeln!(std::io::stderr(), "error: {failure}");
    }
}
