//! The one route structure, and the evaluation of routes by segments that join in constant time
//! (Vidal, Crainic, Gendreau and Prins, 2013).
//!
//! Each rule has a file in `rules`, and `segment` puts them together. Routes may break limits. All
//! of it is compiled once for each [`Graph`], so a method pays only for what its graph has.

mod exact;
mod journal;
mod number;
mod penalty;
mod routes;
pub(crate) mod rules;
mod segment;
#[cfg(test)]
mod tests;

pub(crate) use exact::Exact;
pub(crate) use journal::Journal;
pub(crate) use number::Number;
pub use penalty::PenaltyWeights;
pub(crate) use penalty::{Change, LIMITS, Penalty};
pub(crate) use routes::{Route, Routes, Spot};
pub(crate) use segment::{Head, Stop, Tail, Totals};

/// A visit or a depot, as its graph numbers them.
pub(crate) type Node = u32;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Site<N> {
    pub(crate) open: N,
    pub(crate) close: N,
    pub(crate) duration: N,
    pub(crate) demand: N,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Leg<N = f64> {
    pub(crate) time: N,
    pub(crate) distance: N,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Vehicle<N> {
    /// Its index among the problem's vehicles.
    pub(crate) number: usize,
    /// Where it starts and ends. Their windows are its shift.
    pub(crate) depots: [Node; 2],
    pub(crate) capacity: N,
    /// Vehicles with the same skills and preferences have the same.
    pub(crate) affinity: u32,
}

/// The nodes and legs that routes are made of.
pub(crate) trait Graph {
    type Number: Number;

    fn is_visit(&self, node: Node) -> bool;

    fn site(&self, node: Node) -> Site<Self::Number>;

    /// An unused vehicle travels nowhere, so the leg between its depots is 0.
    fn leg(&self, from: Node, to: Node) -> Leg<Self::Number>;

    /// Whether the vehicle has the skills. No route ever holds a visit without.
    fn admits(&self, vehicle: &Vehicle<Self::Number>, visit: Node) -> bool;

    /// What it costs that this vehicle serves the node, in units of distance.
    fn preference(&self, vehicle: &Vehicle<Self::Number>, node: Node) -> Self::Number;

    /// `None` for all vehicles, if none has a limit.
    #[inline(always)]
    fn max_duration(&self, _: &Vehicle<Self::Number>) -> Option<Self::Number> {
        None
    }

    /// The visits most likely to come right before or after this one, likeliest first.
    fn neighbours(&self, visit: Node) -> &[Node];

    /// Whether the visit may be without a route for a while.
    fn may_eject(&self, visit: Node) -> bool;
}
