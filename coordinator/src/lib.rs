//! Leases jobs' tasks to workers, and keeps what they find. Each job's portfolio chooses its tasks.

mod access;
mod archive;
mod config;
mod gate;
mod hub;
mod job;
#[cfg(test)]
mod layers;
mod library;
mod lock;
mod metrics;
mod monitor;
mod scheduler;
mod service;
mod settings;
mod store;
mod submission;

pub use config::{Config, Scope, ServeError};
pub use service::serve;
pub use store::{Salvage, salvage};
pub use submission::check_settings;
