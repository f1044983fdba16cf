//! Solves routing problems, in this process or on a cluster.
//!
//! [`read`] and [`Solver`] are all that most programs need. [`Client`] has each of a coordinator's
//! calls, for tokio. Nothing here prints, exits or handles signals.

mod address;
mod calls;
mod connection;
mod error;
mod job;
mod local;
mod observer;
mod read;
mod solver;

pub use address::Address;
pub use connection::Client;
pub use error::{AddressError, Error};
pub use job::{Ending, Snapshot};
pub use local::{LocalStore, all_cores, with_local_cluster, with_local_store};
pub use observer::{GiveUp, Observer};
pub use read::{parse, read};
pub use solver::{Progress, Solver};
/// Problems, plans and results.
pub use syncroute_model as model;
/// The messages of the protocol, such as a job's settings.
pub use syncroute_proto::v1;
