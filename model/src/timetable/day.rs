//! A plan's routes as the timetable needs them: their legs, their links and their groups.

use super::network::Rule;
use crate::{Plan, Problem, Vehicle, Window};

pub(super) struct Day<'a> {
    pub(super) problem: &'a Problem,
    pub(super) plan: &'a Plan,
    /// By visit: where its start must be, beside the problem's rules. It may be empty.
    pub(super) ranges: &'a [Option<Window>],
    /// By visit: no start is before this.
    pub(super) earliest: &'a [f64],
    /// By visit: its route, and its place there.
    pub(super) stops: Vec<Option<(usize, usize)>>,
    /// By route: the rules between two served visits, one or both of which are on it.
    pub(super) links: Vec<Vec<Rule>>,
}

impl<'a> Day<'a> {
    pub(super) fn new(
        problem: &'a Problem,
        plan: &'a Plan,
        ranges: &'a [Option<Window>],
        earliest: &'a [f64],
    ) -> Self {
        let mut stops = vec![None; problem.visits.len()];
        for (number, route) in plan.routes.iter().enumerate() {
            for (at, &visit) in route.visits.iter().enumerate() {
                stops[visit] = Some((number, at));
            }
        }
        let mut links = vec![Vec::new(); plan.routes.len()];
        for link @ (from, to, _) in crate::schedule::links(problem) {
            if let (Some((one, _)), Some((other, _))) = (stops[from], stops[to]) {
                links[one].push(link);
                links[other].extend((one != other).then_some(link));
            }
        }
        Self { problem, plan, ranges, earliest, stops, links }
    }

    pub(super) fn vehicle(&self, route: usize) -> &'a Vehicle {
        &self.problem.vehicles[self.plan.routes[route].vehicle]
    }

    pub(super) fn visits(&self, route: usize) -> &'a [usize] {
        &self.plan.routes[route].visits
    }

    /// Whether the route has a break to place or a window to choose.
    pub(super) fn has_choices(&self, route: usize) -> bool {
        !self.vehicle(route).breaks.is_empty()
            || self.visits(route).iter().any(|&visit| !self.problem.visits[visit].closed.is_empty())
    }

    /// The routes in groups whose times do not bear on each other, each in rising order.
    /// A weight on the largest lateness joins all that can be late.
    pub(super) fn groups(&self) -> Vec<Vec<usize>> {
        let count = self.plan.routes.len();
        let shares_lateness = |route: usize| {
            self.problem.objective.max_lateness > 0.0
                && self.visits(route).iter().any(|&visit| self.problem.visits[visit].max_late > 0.0)
        };
        let late: Vec<_> = (0..count).filter(|&route| shares_lateness(route)).collect();
        let (mut is_seen, mut groups) = (vec![false; count], Vec::new());
        for mut pending in [late].into_iter().chain((0..count).map(|route| vec![route])) {
            let mut group = Vec::new();
            while let Some(route) = pending.pop() {
                if !std::mem::replace(&mut is_seen[route], true) {
                    group.push(route);
                    let ends = self.links[route].iter().flat_map(|&(from, to, _)| [from, to]);
                    pending.extend(ends.filter_map(|visit| Some(self.stops[visit]?.0)));
                }
            }
            group.sort_unstable();
            groups.extend((!group.is_empty()).then_some(group));
        }
        groups
    }
}
