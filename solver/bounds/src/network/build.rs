//! From a problem to its network.

use syncroute_model::{Problem, Stop};

use super::windows::drift;
use super::{Network, Node, Windows};
use crate::bits::BitMatrix;
use crate::capacity::room;

/// Tables are quadratic, so a larger problem is relaxed to this many of its tightest visits.
const MOST_NODES: usize = 2_000;

impl Network {
    /// `None` when stopped, or when some visit cannot be served at all.
    pub(crate) fn of(problem: &Problem, stop: &Stop) -> Option<Self> {
        Self::new(problem, &Windows::new(problem, stop)?, stop)
    }

    pub(crate) fn new(problem: &Problem, windows: &Windows, stop: &Stop) -> Option<Self> {
        if windows.unservable().is_some() {
            return None;
        }
        let visits = tightest_visits(windows);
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
        let fleet = problem.vehicles.iter().filter(|kind| kind.count > 0);
        let room = room(fleet.map(|kind| kind.capacity).fold(0.0, f64::max));
        let mut delays = Vec::with_capacity(nodes.len() * nodes.len());
        let mut later = BitMatrix::new(nodes.len());
        for (row, from) in nodes.iter().enumerate() {
            if stop.fired() {
                return None;
            }
            windows.detours.append_row(problem, from.visit, &visits, &mut delays);
            for (column, (to, delay)) in nodes.iter().zip(&delays[row * nodes.len()..]).enumerate()
            {
                let fits = (from.earliest + delay <= to.latest) & (from.demand + to.demand <= room);
                let share_a_kind = windows.kinds[from.visit] & windows.kinds[to.visit] != 0;
                later.set(row, column, fits & share_a_kind & (row != column));
            }
        }
        let horizon = horizon(problem, &nodes);
        let next = BitMatrix::new(0);
        let mut network = Self { nodes, room, horizon, next, is_restricted: false, later, delays };
        network.apply_links(problem);
        network.next = network.later.clone();
        Some(network)
    }

    pub(crate) fn node_of(&self, visit: usize) -> Option<usize> {
        self.nodes.binary_search_by_key(&visit, |node| node.visit).ok()
    }

    fn apply_links(&mut self, problem: &Problem) {
        for group in &problem.together {
            let members: Vec<_> = group.iter().filter_map(|&visit| self.node_of(visit)).collect();
            let leader = members.iter().copied().find(|&member| !self.nodes[member].is_tied);
            for &member in &members {
                members.iter().for_each(|&other| self.later.set(member, other, false));
                let node = &mut self.nodes[member];
                if !std::mem::replace(&mut node.is_tied, true) {
                    node.group = leader.unwrap_or(member);
                }
            }
        }
        // Groups that overlap may share a vehicle, but only for visits that take no time.
        for crew in problem.crews() {
            let members: Vec<_> = crew.iter().filter_map(|&visit| self.node_of(visit)).collect();
            for &from in &members {
                members.iter().for_each(|&to| self.limit_delay(problem, from, to, 0.0));
            }
        }
        for gap in &problem.gaps {
            let ends = [gap.first, gap.then].map(|visit| self.node_of(visit));
            ends.iter().flatten().for_each(|&node| self.nodes[node].is_tied = true);
            if let [Some(first), Some(then)] = ends {
                self.limit_delay(problem, first, then, gap.max);
                self.limit_delay(problem, then, first, -gap.min);
            }
        }
    }

    /// Notes that `to` starts at most `most` after `from`.
    fn limit_delay(&mut self, problem: &Problem, from: usize, to: usize, most: f64) {
        // The tolerance grows with the time, so it has no limit in an endless window.
        let latest = self.nodes[to].latest;
        if latest.is_finite() && self.delay(from, to) > most + drift(problem, latest + most.abs()) {
            self.later.set(from, to, false);
        }
    }
}

/// In the problem's order.
fn tightest_visits(windows: &Windows) -> Vec<usize> {
    let mut visits: Vec<_> = (0..windows.earliest.len()).collect();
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
