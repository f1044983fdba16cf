//! Why there is no road travel.

#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The problem does not suit the servers or their maps. There is a line for each fault.
    #[error("{0}")]
    Input(String),
    #[error("the OSRM server at {server} {cause}")]
    Server { server: String, cause: String },
}
