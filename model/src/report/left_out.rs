//! The visits that a plan leaves out, as they appear in JSON.

use serde::{Deserialize, Serialize};

use crate::Remedy;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Unserved {
    pub id: String,
    pub reason: String,
    /// Any one of these would let it in.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub remedies: Vec<Remedy>,
}

impl Unserved {
    /// Such as "it fits with a start 15 minutes later, or with one more vehicle…".
    pub fn advice(&self) -> Option<String> {
        let texts: Vec<_> = self.remedies.iter().map(|remedy| remedy.text.as_str()).collect();
        (!texts.is_empty()).then(|| format!("it fits with {}", texts.join(", or with ")))
    }
}

/// An optional visit that the plan leaves out.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Skipped {
    pub id: String,
    pub prize: f64,
}
