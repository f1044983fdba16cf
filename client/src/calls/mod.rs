//! The coordinator's calls, as methods of the client.

mod campaigns;
mod jobs;
mod transfers;
