//! A run's current solution. Tasks take some of its routes each, and give back others in their place.
//!
//! With penalties its routes may break limits, and visits may be left out.

use serde::{Deserialize, Serialize};
use syncroute_model::{Plan, Problem, Route, Verdict, Visit, check, check_timed};
use syncroute_search::{Annealed, Links, PenalisedOutcome, PenalisedSolution, PenaltyWeights};

use crate::checkpoint::SavedRoute;
use crate::parts;

const MOST_HOSTS: usize = 200;

#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Entry {
    /// Older routes have lower ids.
    pub(super) id: u64,
    #[serde(with = "SavedRoute")]
    pub(super) route: Route,
    /// Penalty weights, of time warp and of excess load.
    weights: [f32; 2],
    /// The visits left out that are nearest to this route, and go where it goes.
    pub(super) left_out: Vec<usize>,
    /// Whether its task ended with no limit broken and no visit left out.
    pub(super) is_feasible: bool,
    /// The ticket of the task that has it.
    #[serde(skip)]
    pub(super) holder: Option<u64>,
}

#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Solution {
    pub(super) entries: Vec<Entry>,
    last_id: u64,
    pub(super) is_penalised: bool,
    /// By visit, with penalties: what leaving it out costs.
    unassigned_penalties: Vec<f32>,
    /// By visit: a start that suits all routes, and that pins keep.
    pub(super) starts: Vec<Option<f64>>,
    pub(super) overload_weight: Option<f64>,
}

impl Solution {
    pub(super) fn new(problem: &Problem, start: &Verdict, is_penalised: bool) -> Self {
        let mut solution = Self {
            entries: Vec::new(),
            last_id: 0,
            is_penalised,
            unassigned_penalties: vec![0.0; if is_penalised { start.starts.len() } else { 0 }],
            starts: start.starts.clone(),
            overload_weight: None,
        };
        solution.replace(&[], start.plan.clone(), &[], true);
        if is_penalised {
            solution.leave_out(problem, start.plan.unserved(problem.visits.len()), usize::MAX);
        }
        solution
    }

    /// Whether one that was read from a file can be gone on from.
    pub(super) fn fits(&self, problem: &Problem) -> bool {
        let count = problem.visits.len();
        let mut is_free = vec![true; count];
        let mut visits =
            self.entries.iter().flat_map(|it| it.route.visits.iter().chain(&it.left_out));
        let is_route =
            |it: &Entry| !it.route.visits.is_empty() && it.route.vehicle < problem.vehicles.len();
        self.entries.iter().all(is_route)
            && visits.all(|&visit| is_free.get_mut(visit).is_some_and(std::mem::take))
            && count == self.starts.len()
            && (count == self.unassigned_penalties.len() || !self.is_penalised)
    }

    pub(super) fn is_feasible(&self) -> bool {
        self.entries.iter().all(|entry| entry.is_feasible)
    }

    pub(super) fn ids(&self) -> Vec<u64> {
        self.entries.iter().map(|entry| entry.id).collect()
    }

    /// The entries with these ids, and the others. Both lists of ids are in order.
    pub(super) fn split(&self, ids: &[u64]) -> (Vec<&Entry>, Vec<&Entry>) {
        self.entries.iter().partition(|entry| ids.binary_search(&entry.id).is_ok())
    }

    /// The whole plan, with these routes in place of those.
    pub(super) fn plan_with(&self, ids: &[u64], routes: &Plan) -> Plan {
        let others = self.split(ids).1.into_iter().map(|entry| &entry.route);
        Plan::new(others.chain(&routes.routes).cloned())
    }

    fn replace(&mut self, ids: &[u64], plan: Plan, weights: &[PenaltyWeights], is_feasible: bool) {
        self.entries.retain(|entry| ids.binary_search(&entry.id).is_err());
        for (number, route) in plan.routes.into_iter().enumerate() {
            self.last_id += 1;
            let weights = weights.get(number).map_or([0.0; 2], |it| [it.time_warp, it.excess_load]);
            let (id, left_out) = (self.last_id, Vec::new());
            self.entries.push(Entry { id, route, weights, left_out, is_feasible, holder: None });
        }
    }

    fn visits(&self, ids: &[u64]) -> Vec<usize> {
        let entries = self.split(ids).0.into_iter();
        entries.flat_map(|it| it.route.visits.iter().chain(&it.left_out)).copied().collect()
    }

    /// The visits of these entries that must keep their start.
    pub(super) fn pins(&self, links: &Links, ids: &[u64]) -> Vec<(usize, f64)> {
        match ids.len() < self.entries.len() {
            true => parts::pins(links, &self.visits(ids), &self.starts),
            false => Vec::new(),
        }
    }

    /// `plan` has the routes of these entries.
    pub(super) fn penalised_part(
        &self,
        links: &Links,
        ids: &[u64],
        plan: Plan,
    ) -> PenalisedSolution {
        let (mut part, entries) = (PenalisedSolution::default(), self.split(ids).0);
        part.plan = plan;
        part.weights =
            entries.iter().map(|it| PenaltyWeights::new(it.weights[0], it.weights[1])).collect();
        part.unassigned = entries.iter().flat_map(|entry| &entry.left_out).copied().collect();
        part.unassigned_penalties =
            part.visits().map(|visit| self.unassigned_penalties[visit]).collect();
        part.starts = parts::linked_starts(links, part.visits(), &self.starts);
        part
    }

    /// Does nothing unless the outcome has just the visits of those routes, and vehicles for its own.
    pub(super) fn take_penalised(&mut self, problem: &Problem, ids: &[u64], end: PenalisedOutcome) {
        let (new, mut given) = (end.current, self.visits(ids));
        let mut returned: Vec<_> = new.visits().collect();
        given.sort_unstable();
        returned.sort_unstable();
        let mut free =
            parts::vehicles_beside(problem, self.split(ids).1.iter().map(|it| &it.route));
        let mut has_vehicle = |route: &Route| {
            free.get_mut(route.vehicle)
                .filter(|count| **count > 0)
                .map(|count| *count -= 1)
                .is_some()
        };
        let routes = &new.plan.routes;
        if given != returned
            || routes.is_empty()
            || !routes.iter().all(|it| !it.visits.is_empty() && has_vehicle(it))
        {
            return;
        }
        for (visit, &penalty) in new.visits().zip(&new.unassigned_penalties) {
            self.unassigned_penalties[visit] = penalty;
        }
        for &(visit, start) in
            new.starts.iter().filter(|it| it.1.is_finite() && given.binary_search(&it.0).is_ok())
        {
            self.starts[visit] = Some(start);
        }
        let count = routes.len();
        let is_complete = new.unassigned.iter().all(|&it| problem.visits[it].prize.is_some());
        self.replace(ids, new.plan, &new.weights, end.is_feasible && is_complete);
        self.leave_out(problem, new.unassigned, count);
    }

    /// Gives each visit to the nearest of the so many newest routes, or of a sample of them.
    fn leave_out(&mut self, problem: &Problem, visits: Vec<usize>, newest: usize) {
        for visit in visits {
            let away = |entry: &Entry| parts::remoteness(problem, visit, &entry.route).to_bits();
            let step = newest.min(self.entries.len()).div_ceil(MOST_HOSTS).max(1);
            let routes =
                self.entries.iter_mut().rev().take(newest).skip(visit % step).step_by(step);
            if let Some(host) = routes.min_by_key(|entry| away(entry)) {
                host.left_out.push(visit);
            }
        }
    }

    /// Does nothing if the plan would break a rule or serve fewer visits.
    pub(super) fn take_general(
        &mut self,
        problem: &Problem,
        ids: &[u64],
        pins: &[(usize, f64)],
        end: Annealed,
    ) {
        let (plan, (part, others)) = (self.plan_with(ids, &end.current), self.split(ids));
        let verdict = if problem.has_links() && others.iter().any(|entry| entry.holder.is_some()) {
            // Other tasks count on the starts that they were given.
            let mut stated = self.starts.clone();
            part.iter().flat_map(|it| &it.route.visits).for_each(|&visit| stated[visit] = None);
            pins.iter().for_each(|&(visit, start)| stated[visit] = Some(start));
            check_timed(problem, &plan, &stated)
        } else {
            check(problem, &plan)
        };
        // One visit of a high priority may take the place of many.
        let is_ranked = problem.visits.iter().any(|visit| visit.priority.is_some());
        if verdict.is_feasible() && (is_ranked || verdict.cost.unserved <= self.unserved(problem)) {
            self.replace(ids, Plan::new(end.current.routes), &[], true);
            (self.starts, self.overload_weight) = (verdict.starts, end.overload_price);
        }
    }

    /// Not counting optional visits, or those that are left out at a penalty.
    pub(super) fn unserved(&self, problem: &Problem) -> usize {
        let is_missing =
            |(start, visit): &(&Option<f64>, &Visit)| start.is_none() && visit.prize.is_none();
        self.starts.iter().zip(&problem.visits).filter(is_missing).count()
    }
}
