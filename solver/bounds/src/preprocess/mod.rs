//! The preprocessing that every bound and exact model starts from: when each visit can start, and
//! which can come after which on a route. It holds for every plan that the checker accepts.
//!
//! [`relaxation`] comes first, and the rest takes only a problem that it has made.

mod arcs;
mod relaxation;
mod travel;
mod windows;

pub use arcs::Arcs;
pub use relaxation::relaxation;
pub use travel::direct_delay;
pub(crate) use travel::{is_direct, most_saved_by_rounding};
pub use windows::{Windows, drift, lags};
