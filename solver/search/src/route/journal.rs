//! Routes as they were before a change, so that it can be undone.

use std::ops::Range;

use super::{Graph, Node, Number, Routes};

#[derive(Default)]
pub(crate) struct Journal {
    /// Each with where its visits lie in `visits`.
    routes: Vec<(usize, Range<usize>)>,
    visits: Vec<Node>,
}

impl Journal {
    /// Must be called before each change to a route.
    pub(crate) fn save<N: Number>(&mut self, routes: &Routes<N>, route: usize) {
        if self.routes.iter().all(|(saved, _)| *saved != route) {
            let from = self.visits.len();
            self.visits.extend(routes.all[route].visits());
            self.routes.push((route, from..self.visits.len()));
        }
    }

    /// Makes the changes so far permanent.
    pub(crate) fn commit(&mut self) {
        self.routes.clear();
        self.visits.clear();
    }

    pub(crate) fn roll_back<G: Graph>(&mut self, graph: &G, routes: &mut Routes<G::Number>) {
        for (route, range) in &self.routes {
            routes.replace(graph, *route, &self.visits[range.clone()]);
        }
        self.commit();
    }
}
