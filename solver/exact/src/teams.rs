//! The vehicles as a model tells them apart, and plans in those terms.

use syncroute_model::{Plan, Route};

use crate::network::{Kind, Network};

/// Like vehicles are ordered by only this many visits, which keeps those rules small.
const MOST_RANKED: usize = 64;

/// Vehicles of one kind that a model does not tell apart.
#[derive(Clone, Copy)]
pub(crate) struct Team<'a> {
    pub(crate) kind: &'a Kind,
    pub(crate) size: usize,
    /// Whether the team before it is its like, so that the two could swap routes.
    pub(crate) is_twin: bool,
}

/// A route of a team.
#[derive(Clone)]
pub(crate) struct Tour {
    pub(crate) team: usize,
    pub(crate) visits: Vec<usize>,
}

pub(crate) struct Teams<'a> {
    network: &'a Network<'a>,
    list: Vec<Team<'a>>,
    /// A twin serves one of these visits only if the team before it serves an earlier one.
    pub(crate) ranked: Vec<usize>,
}

impl<'a> std::ops::Deref for Teams<'a> {
    type Target = [Team<'a>];

    fn deref(&self) -> &[Team<'a>] {
        &self.list
    }
}

impl<'a> Teams<'a> {
    /// A team for each kind, unless `singly` or the problem asks for one for each vehicle.
    pub(crate) fn new(network: &'a Network<'a>, singly: bool) -> Self {
        let singly = singly || !network.does_time_part_groups();
        let split = |kind: &'a Kind| {
            let (teams, size) = if singly { (kind.count, 1) } else { (1, kind.count) };
            (0..teams).map(move |number| Team { kind, size, is_twin: number > 0 })
        };
        // Visits that are all apart go to the first twins one by one, with no choice left.
        let mut ranked = network.cliques.first().cloned().unwrap_or_default();
        let mut others: Vec<_> = network.visits().filter(|it| !ranked.contains(it)).collect();
        let duration = |visit: usize| network.problem.visits[visit].duration;
        others.sort_by(|&a, &b| duration(b).total_cmp(&duration(a)));
        ranked.extend(others);
        ranked.truncate(MOST_RANKED);
        Self { network, list: network.kinds.iter().flat_map(split).collect(), ranked }
    }

    pub(crate) fn are_single(&self) -> bool {
        self.iter().all(|team| team.size == 1)
    }

    /// The capacity of each team, if some team must track its loads along its routes.
    pub(crate) fn tracked_capacities(&self) -> Option<Vec<i64>> {
        let total = self.network.loads.demands.iter().sum();
        (self.iter().any(|team| team.size > 1 && team.kind.capacity.is_some()))
            .then(|| self.iter().map(|team| team.kind.capacity.unwrap_or(total)).collect())
    }

    /// Hands out the routes so that twins are in order. `None` if there are too many.
    pub(crate) fn tours(&self, plan: &Plan) -> Option<Vec<Tour>> {
        if plan.routes.len() > *self.network.vehicles.end() {
            return None;
        }
        let mut routes: Vec<_> = plan.routes.iter().collect();
        routes.sort_by_cached_key(|route| {
            self.ranked.iter().position(|it| route.visits.contains(it)).unwrap_or(usize::MAX)
        });
        let mut free: Vec<_> = self.iter().map(|team| team.size).collect();
        let hand_out = |route: &Route| {
            let fits =
                |&team: &usize| free[team] > 0 && self[team].kind.members.contains(&route.vehicle);
            let team = (0..self.len()).find(fits)?;
            free[team] -= 1;
            Some(Tour { team, visits: route.visits.clone() })
        };
        routes.into_iter().map(hand_out).collect()
    }

    /// The routes are in the order of the tours.
    pub(crate) fn plan(&self, tours: &[Tour]) -> Plan {
        let vehicles = &self.network.problem.vehicles;
        let mut used = vec![0; vehicles.len()];
        Plan::new(tours.iter().map(|tour| {
            let members = &self[tour.team].kind.members;
            let free = members.iter().find(|&&member| used[member] < vehicles[member].count);
            let vehicle = *free.unwrap_or(&members[0]);
            used[vehicle] += 1;
            Route { vehicle, visits: tour.visits.clone() }
        }))
    }
}

/// Follows each visit's successor from each team's first visits.
pub(crate) fn follow(
    firsts: impl Iterator<Item = (usize, usize)>,
    next: &[Option<usize>],
) -> Vec<Tour> {
    let from = |first| std::iter::successors(Some(first), |&visit| next[visit]).take(next.len());
    firsts.map(|(team, first)| Tour { team, visits: from(first).collect() }).collect()
}
