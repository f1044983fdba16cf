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
mod pipes;
mod scheduler;
mod service;
mod settings;
mod site;
mod store;
mod submission;

pub use access::Visitor;
pub use config::{Config, Scope, ServeError};
pub use pipes::pipes;
pub use service::serve;
pub use site::Web;
pub use store::{Salvage, salvage};
pub use submission::check_settings;
