//! Campaigns, run by real processes.

mod files;
mod fixtures;
mod formats;
mod killed;
mod lifecycle;
mod published;
#[allow(dead_code)]
#[path = "../commands/support.rs"]
mod support;
mod tables;
