//! One file for each rule: how it joins, what it costs, and what breaking it costs.

pub(crate) mod affinity;
pub(crate) mod capacity;
pub(crate) mod duration;
pub(crate) mod links;
pub(crate) mod time_windows;
