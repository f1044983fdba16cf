//! The syncroute.v1 protocol, and its conversions to and from the model.

mod bound;
mod codec;
mod exact;
mod hello;
mod history;
mod job;
mod parts;
mod plan;
mod problem;
mod result;
pub mod shelf;
mod swarm;
mod token;
mod transport;

pub use bound::bound_method_name;
pub use exact::exact_model_name;
pub use hello::known_feature_names;
pub use parts::{Assembly, is_bulky, parts, problem_hash, whole_bytes};
pub use plan::plan_of;
pub use problem::{BadProblem, content_hash};
pub use result::{attach_schedule, report};
pub use token::Bearer;
pub use transport::{Transport, transport};

/// The generated messages, clients and servers. Fields are added over time, so build messages
/// with `..Default::default()`.
pub mod v1 {
    tonic::include_proto!("syncroute.v1");
}

/// The encoded descriptors of the protocol, for gRPC reflection.
pub const DESCRIPTORS: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/descriptors.bin"));

/// Raised when a coordinator and a worker of different builds could no longer work together.
pub const PROTOCOL_VERSION: u32 = 1;

/// How often a worker says that it is still there.
pub const HEARTBEAT: std::time::Duration = std::time::Duration::from_secs(2);

/// Room for time and distance matrices of 4,000 locations. Larger ones travel in [`parts`].
pub const MAX_MESSAGE_BYTES: usize = 256 << 20;

/// Indices on the wire are 32 bits wide; the message limit keeps every list far shorter.
pub fn narrow(indices: &[usize]) -> Vec<u32> {
    indices.iter().map(|&index| index as u32).collect()
}

pub fn widen(indices: &[u32]) -> Vec<usize> {
    indices.iter().map(|&index| index as usize).collect()
}
