//! Splits jobs across workers, and collects and checks their plans and bounds. It never solves.

mod archive;
mod board;
mod hub;
mod job;
mod route_pool;
mod scheduler;
mod service;
mod strategy;
mod submission;

pub use service::{Config, ServeError, serve};
