//! What the client has the coordinator keep, so that a report needs no files and no problems.
//!
//! Other clients may queue runs without these notes, so every field has a default.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::records::Key;

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct CampaignNotes {
    /// The slots of the local process that last ran it.
    pub(super) local_slots: Option<u32>,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct InstanceNotes {
    /// From where the campaign's globs start.
    pub(super) path: String,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct ConfigNotes {
    /// As they stand in the file.
    pub(super) options: String,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct ProblemNotes {
    pub(super) visits: Option<usize>,
    pub(super) key: Option<Key>,
}

pub(super) fn encode(notes: &impl Serialize) -> Vec<u8> {
    serde_json::to_vec(notes).unwrap_or_default()
}

pub(super) fn decode<T: DeserializeOwned + Default>(bytes: &[u8]) -> T {
    serde_json::from_slice(bytes).unwrap_or_default()
}
