//! What every ruin and recreate shares: which visits are taken out, and in which order they go back.

pub(crate) mod order;
mod room;
mod rubble;
mod stays;
mod strings;

pub(crate) use order::draw_order;
pub(crate) use rubble::Rubble;
pub(crate) use strings::Strings;
