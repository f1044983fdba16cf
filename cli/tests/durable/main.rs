//! A cluster of real processes that are killed, frozen, restarted and refused.

mod access;
mod campaigns;
mod damage;
mod matrices;
mod monitor;
mod relay;
mod restarts;
mod secrets;
mod site;
mod store;
#[allow(dead_code)]
#[path = "../commands/support.rs"]
mod support;
mod workers;
