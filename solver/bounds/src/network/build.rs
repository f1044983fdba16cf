//! From a problem to its network.

use syncroute_model::{Problem, Stop};

use super::{Network, Node};
use crate::capacity::largest_room;
use crate::preprocess::{Arcs, Windows, relaxation};

/// Tables are quadratic, so a larger problem is relaxed to this many of its tightest visits.
const MOST_NODES: usize = 2_000;

impl Network {
    /// `None` when stopped, when no visit must be served, or when one that must cannot be.
    pub(crate) fn of(problem: &Problem, stop: &Stop) -> Option<Self> {
        let relaxed = relaxation(problem);
        Self::new([problem, &relaxed], &Windows::new(&relaxed, stop)?, stop)
    }

    /// Takes a problem, its relaxation, and the windows of that.
    pub(crate) fn new(
        [whole, problem]: [&Problem; 2],
        windows: &Windows,
        stop: &Stop,
    ) -> Option<Self> {
        let visits = tightest_visits(windows);
        if visits.is_empty() || windows.unservable().is_some() {
            return None;
        }
        let nodes: Vec<_> = (visits.iter().enumerate())
            .map(|(index, &visit)| Node {
                visit,
                earliest: windows.earliest[visit],
                latest: windows.latest[visit],
                duration: problem.visits[visit].duration,
                demand: problem.visits[visit].demand,
                group: index,
                is_tied: false,
                may_start: true,
                may_end: true,
            })
            .collect();
        let Arcs { later, least_delays: delays, .. } = Arcs::new(problem, windows, &visits, stop)?;
        let (room, horizon, next) =
            (largest_room(problem), horizon(problem, &nodes), later.clone());
        let mut network = Self { nodes, room, horizon, next, is_restricted: false, later, delays };
        network.note_links(problem);
        for group in &whole.different_vehicles {
            let members: Vec<_> =
                group.iter().filter_map(|&visit| network.node_of(visit)).collect();
            for &from in &members {
                members.iter().for_each(|&to| network.later.set(from, to, false));
            }
        }
        network.follow_shipments(whole, stop)?;
        network.next.clone_from(&network.later);
        Some(network)
    }

    pub(crate) fn node_of(&self, visit: usize) -> Option<usize> {
        self.nodes.binary_search_by_key(&visit, |node| node.visit).ok()
    }

    fn note_links(&mut self, problem: &Problem) {
        for group in &problem.together {
            let members: Vec<_> = group.iter().filter_map(|&visit| self.node_of(visit)).collect();
            let leader = members.iter().copied().find(|&member| !self.nodes[member].is_tied);
            for &member in &members {
                let node = &mut self.nodes[member];
                if !std::mem::replace(&mut node.is_tied, true) {
                    node.group = leader.unwrap_or(member);
                }
            }
        }
        for visit in problem.gaps.iter().flat_map(|gap| [gap.first, gap.then]) {
            self.node_of(visit).into_iter().for_each(|node| self.nodes[node].is_tied = true);
        }
    }
}

/// In the problem's order.
fn tightest_visits(windows: &Windows) -> Vec<usize> {
    let mut visits: Vec<_> = windows.required().collect();
    if visits.len() > MOST_NODES {
        let width = |visit: usize| windows.latest[visit] - windows.earliest[visit];
        visits.sort_by(|&a, &b| width(a).total_cmp(&width(b)));
        visits.truncate(MOST_NODES);
        visits.sort_unstable();
    }
    visits
}

fn horizon(problem: &Problem, nodes: &[Node]) -> [f64; 2] {
    let shifts = problem.vehicles.iter().filter(|kind| kind.count > 0).map(|kind| kind.shift);
    let opens =
        shifts.clone().map(|shift| shift.open).chain(nodes.iter().map(|node| node.earliest));
    let open = opens.fold(f64::MAX, f64::min);
    let closes =
        shifts.map(|shift| shift.close).chain(nodes.iter().map(|node| node.latest + node.duration));
    [open, closes.filter(|close| close.is_finite()).fold(open, f64::max)]
}
