//! The log of writes that lets a change be undone.

use super::{State, Tally, Totals, Wiring};

#[derive(Default)]
pub(super) struct Trail {
    wirings: Vec<(u32, Wiring)>,
    /// Node, direction and the old time.
    times: Vec<(u32, u32, f64)>,
    routes: Vec<(u32, Tally)>,
}

#[cfg(test)]
impl Trail {
    pub(super) fn times_logged(&self) -> usize {
        self.times.len()
    }
}

/// A settled state to go back to. Marks nest, and last until the next commit.
#[derive(Clone, Copy)]
pub(crate) struct Mark {
    wirings: usize,
    times: usize,
    routes: usize,
    totals: Totals,
}

impl State<'_> {
    #[inline]
    pub(crate) fn mark(&self) -> Mark {
        let Trail { wirings, times, routes } = &self.trail;
        Mark {
            wirings: wirings.len(),
            times: times.len(),
            routes: routes.len(),
            totals: self.totals,
        }
    }

    pub(crate) fn roll_back(&mut self, mark: &Mark) {
        for (node, wiring) in self.trail.wirings.drain(mark.wirings..).rev() {
            self.nodes[node as usize].wiring = wiring;
        }
        for (node, direction, time) in self.trail.times.drain(mark.times..).rev() {
            self.nodes[node as usize].time[direction as usize & 1] = time;
        }
        for (route, tally) in self.trail.routes.drain(mark.routes..).rev() {
            self.routes[route as usize] = tally;
            self.fleet.update(route, &tally);
        }
        self.totals = mark.totals;
        self.unsettled.clear();
    }

    /// Makes the changes so far permanent.
    pub(crate) fn commit(&mut self) {
        self.trail.wirings.clear();
        self.trail.times.clear();
        self.trail.routes.clear();
    }

    /// The routes that changed since the last commit, with repeats.
    pub(crate) fn changed_routes(&self) -> impl Iterator<Item = u32> {
        self.trail.routes.iter().map(|&(route, _)| route)
    }

    #[inline(always)]
    pub(super) fn log_wiring(&mut self, node: u32) {
        self.trail.wirings.push((node, self.nodes[node as usize].wiring));
    }

    #[inline(always)]
    pub(super) fn log_route(&mut self, route: u32) {
        self.trail.routes.push((route, self.routes[route as usize]));
    }

    #[inline(always)]
    pub(super) fn set_time(&mut self, node: u32, direction: usize, time: f64) {
        let old = std::mem::replace(&mut self.nodes[node as usize].time[direction], time);
        self.trail.times.push((node, direction as u32, old));
    }
}
