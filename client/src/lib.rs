//! Solves routing problems, in this process or on a cluster.
//!
//! Nothing here prints, exits or handles signals.

mod address;
mod calls;
mod connection;
mod error;
mod job;
mod local;
mod observer;
mod read;

pub use address::Address;
pub use connection::Client;
pub use error::{AddressError, Error};
pub use job::{Ending, Snapshot};
pub use local::{LocalStore, all_cores, with_local_cluster, with_local_store};
pub use observer::{GiveUp, Observer};
pub use read::{parse, read};
