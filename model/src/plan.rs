//! A plan: who visits whom, in which order. A [`TimedPlan`](crate::TimedPlan) also says when.

/// One vehicle's visits, by index, in order.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Route {
    /// An index into the problem's vehicles; up to `count` routes may share it.
    pub vehicle: usize,
    pub visits: Vec<usize>,
}

/// Visits on no route are unserved.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Plan {
    pub routes: Vec<Route>,
}

impl Plan {
    /// Keeps the routes that have visits.
    pub fn new(routes: impl IntoIterator<Item = Route>) -> Self {
        Self { routes: routes.into_iter().filter(|route| !route.visits.is_empty()).collect() }
    }

    pub fn served(&self) -> impl Iterator<Item = usize> + '_ {
        self.routes.iter().flat_map(|route| route.visits.iter().copied())
    }

    /// The visits, out of `visit_count`, that are on no route.
    pub fn unserved(&self, visit_count: usize) -> Vec<usize> {
        let mut missing = vec![true; visit_count];
        self.served().filter(|&visit| visit < visit_count).for_each(|visit| missing[visit] = false);
        (0..visit_count).filter(|&visit| missing[visit]).collect()
    }
}
