//! JSON reading that goes on after a fault, and names each by its line and path.

mod entries;
mod lenient;
mod log;
mod syntax;
mod view;

pub(super) use lenient::{Unread, read};
pub(super) use log::Log;
pub(super) use syntax::parse;
pub(super) use view::Json;
