//! Splits jobs across workers, and collects and checks their plans and bounds. It never solves.

mod access;
mod archive;
mod board;
mod config;
mod gate;
mod hub;
mod job;
mod library;
mod monitor;
mod route_pool;
mod scheduler;
mod service;
mod store;
mod strategy;
mod submission;

pub use config::{Config, Scope, ServeError};
pub use service::serve;
pub use store::{Salvage, salvage};
pub use submission::check_settings;
