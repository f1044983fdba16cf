//! Finds the routes of least reduced cost by labelling over ng-routes (Baldacci, Mingozzi and
//! Roberti, 2011). Every bound that prices routes does it here.

mod cuts;
mod fronts;
mod graph;
mod join;
mod labels;
mod memory;
mod queue;
mod stairs;
#[cfg(test)]
mod tests;

use crate::budget::Budget;
pub(crate) use cuts::{CutDuals, MOST_CUTS, Parities};
pub(crate) use graph::{End, Graph, Leg, Legs};
pub(crate) use join::best_through_each_node;
pub(crate) use labels::Labels;
pub(crate) use memory::Memory;
pub(crate) use stairs::{NEVER, Stairs};

/// How far noon moves at a time, as a share of the time that it may move in.
const NOON_STEP: f64 = 0.04;

/// One of `count` shares of the routes, by their first node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Part {
    pub(crate) number: usize,
    pub(crate) count: usize,
}

impl Part {
    pub(crate) const WHOLE: Self = Self { number: 0, count: 1 };

    fn has(self, node: usize) -> bool {
        node % self.count == self.number
    }
}

/// Into how many steps a heuristic cuts a vehicle's room, and each window.
#[derive(Clone, Copy)]
pub(crate) struct Steps {
    pub(crate) load: usize,
    pub(crate) time: f64,
}

/// A route's reduced cost is that of its legs and cuts, less its nodes' dual values and `route_dual`.
#[derive(Clone, Copy)]
pub(crate) struct Query<'a> {
    /// By node. Routes keep away from one whose value is minus infinity.
    pub(crate) duals: &'a [f64],
    pub(crate) route_dual: f64,
    pub(crate) cuts: &'a CutDuals,
    /// The cuts in which a route starts out odd.
    pub(crate) odd: Parities,
    /// By node, and the most that a route takes. `None` relaxes capacity.
    pub(crate) loads: Option<(&'a [f64], f64)>,
    /// If set, the run is a heuristic: it compares labels by cost, and by load and time in steps.
    pub(crate) rough: Option<Steps>,
    /// Routes with a higher reduced cost may be missed.
    pub(crate) ceiling: f64,
    /// The least reduced cost over all the parts is that of the whole.
    pub(crate) part: Part,
    pub(crate) most_labels: usize,
    /// For a heuristic: routes with more nodes are not followed.
    pub(crate) longest: usize,
}

impl<'a> Query<'a> {
    /// An exhaustive search for the routes that gain, without cuts or loads.
    pub(crate) fn new(duals: &'a [f64], route_dual: f64, most_labels: usize) -> Self {
        Self {
            duals,
            route_dual,
            cuts: CutDuals::NONE,
            odd: 0,
            loads: None,
            rough: None,
            ceiling: 0.0,
            part: Part::WHOLE,
            most_labels,
            longest: usize::MAX,
        }
    }
}

/// What a run from the other end of the day has found out about the rest of a route.
#[derive(Clone, Copy)]
pub(crate) struct Reach<'a> {
    /// By node. They hold for routes that are there at `from` or later.
    rests: &'a [Stairs],
    from: f64,
    /// Later labels are not made.
    until: f64,
}

impl<'a> Reach<'a> {
    pub(crate) const ALL_DAY: Self = Self { rests: &[], from: f64::INFINITY, until: f64::INFINITY };

    /// `rests` come from a run over the whole day.
    pub(crate) fn guided_by(rests: &'a [Stairs]) -> Self {
        Self { rests, from: f64::NEG_INFINITY, ..Self::ALL_DAY }
    }
}

/// Labels from both ends of the day.
pub(crate) struct Labelling {
    pub(crate) forward: Labels,
    pub(crate) backward: Labels,
    /// Backward labels reach back to this time. It moves so that both ways have about as many.
    noon: f64,
    day: [f64; 2],
}

impl Labelling {
    /// `day` is finite, and holds the times at which most nodes start.
    pub(crate) fn new(day: [f64; 2]) -> Self {
        let (forward, backward) = Default::default();
        Self { forward, backward, noon: (day[0] + day[1]) / 2.0, day }
    }

    /// Labels forward, and returns whether no route was missed. Given the graph `backward`, the
    /// afternoon is labelled first, so that labels that lead nowhere are dropped before they multiply.
    pub(crate) fn exhaust(
        &mut self,
        forward: &Graph,
        backward: Option<&Graph>,
        memory: &mut Memory,
        query: Query,
        budget: &mut Budget,
    ) -> Option<bool> {
        let mut rests = Vec::new();
        if let Some(graph) = backward {
            let afternoon = Reach { until: -self.noon, ..Reach::ALL_DAY };
            let whole = Query { odd: 0, part: Part::WHOLE, ..query };
            if self.backward.complete(graph, memory, whole, afternoon, budget)? {
                rests = self.backward.stairs(query.duals);
            }
        }
        let from = if rests.is_empty() { f64::INFINITY } else { self.noon };
        let reach = Reach { rests: &rests, from, ..Reach::ALL_DAY };
        let is_complete = self.forward.complete(forward, memory, query, reach, budget)?;
        if backward.is_some() && query.ceiling == 0.0 {
            let goes_later = rests.is_empty() || self.forward.len() <= self.backward.len();
            self.noon += NOON_STEP * (self.day[usize::from(goes_later)] - self.noon);
        }
        Some(is_complete)
    }
}
