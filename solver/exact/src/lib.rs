//! Routing models that are solved by HiGHS or by huub.

mod cover;
mod cp;
mod export;
mod grid;
mod ledger;
mod mip;
mod network;
mod prices;
mod size;
mod solve;
mod support;
mod teams;

use syncroute_model::Stop;

pub use cover::cover;
pub use export::{Export, export};
pub use solve::{Declined, Ending, Finding, Model, ObjectiveBound, Settings, solve};

/// Why the work on a model ended early.
enum Halt {
    /// By the stop signal, or the limit on nodes.
    Stopped,
    /// No plan fits the network.
    NoPlan,
    Declined(String),
}

fn heed(stop: &Stop) -> Result<(), Halt> {
    if stop.fired() { Err(Halt::Stopped) } else { Ok(()) }
}
