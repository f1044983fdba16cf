//! Crossovers: a child is its first parent with a few routes changed after a donor's.
//!
//! They look at no limit. The annealing that follows makes the child feasible, or it is dropped.

mod edge_assembly;
mod route_exchange;
#[cfg(test)]
mod tests;

use syncroute_model::Route;

pub(crate) use edge_assembly::assemble_edges;
pub(crate) use route_exchange::exchange_routes;

/// What takes the place of some of a parent's routes. It has exactly their visits.
#[derive(Debug, Default)]
pub(crate) struct Child {
    /// Numbers of the parent's routes.
    pub(crate) replaced: Vec<usize>,
    pub(crate) routes: Vec<Route>,
    pub(crate) left_out: Vec<usize>,
    /// Visits at which it differs from the parent.
    pub(crate) changes: Vec<usize>,
}

impl Child {
    /// Leaves out the visits of its shortest routes, until it has no more than `most`.
    pub(crate) fn limit_routes(&mut self, most: usize) {
        while self.routes.len() > most {
            let shortest = (0..self.routes.len()).min_by_key(|&at| self.routes[at].visits.len());
            self.left_out.extend(self.routes.remove(shortest.unwrap_or(0)).visits);
        }
    }
}
