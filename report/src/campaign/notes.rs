//! What the client has the coordinator keep, so that a report needs no files and no problems.
//!
//! Other clients may queue runs without these notes, so every field has a default.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::records::Key;

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub struct CampaignNotes {
    /// The slots of the local process that last ran it.
    pub local_slots: Option<u32>,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub struct InstanceNotes {
    /// From where the campaign's globs start.
    pub path: String,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub struct ConfigNotes {
    /// As they stand in the file.
    pub options: String,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub struct ProblemNotes {
    pub visits: Option<usize>,
    pub key: Option<Key>,
}

pub fn encode(notes: &impl Serialize) -> Vec<u8> {
    serde_json::to_vec(notes).unwrap_or_default()
}

pub fn decode<T: DeserializeOwned + Default>(bytes: &[u8]) -> T {
    serde_json::from_slice(bytes).unwrap_or_default()
}
