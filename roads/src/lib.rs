//! Travel over roads, from a server of the Open Source Routing Machine (Luxen and Vetter, 2011).
//!
//! Nothing here prints, and no server is called but those that are given.

mod cache;
mod error;
mod http;
mod lines;
mod osrm;
mod places;
mod point;
mod requests;
mod server;
mod table;

pub use cache::Cache;
pub use error::Error;
pub use osrm::{Event, Leg, Osrm};
pub use server::Server;
