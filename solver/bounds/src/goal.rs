//! What a method is asked for.

use syncroute_model::FleetBound;

/// Receives bounds as they are proved.
pub type Sink<'a> = &'a mut dyn FnMut(FleetBound);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Goal {
    /// Only bounds above this are wanted. No proof relies on it.
    pub known: usize,
    /// The method returns once it has proved this many. What it proves is never cut down to it.
    pub enough: usize,
}

impl Goal {
    pub fn new(known: usize, enough: Option<usize>) -> Self {
        Self { known, enough: enough.unwrap_or(usize::MAX) }
    }

    pub(crate) fn is_met(self) -> bool {
        self.known >= self.enough
    }
}
