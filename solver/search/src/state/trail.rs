//! The log of writes that lets a change be undone.

use super::{Audit, FORWARD, State, Tally, Totals, Wiring};

#[derive(Default)]
pub(super) struct Trail {
    wirings: Vec<(u32, Wiring)>,
    /// Node, direction and the old time.
    times: Vec<(u32, u32, f64)>,
    routes: Vec<(u32, Tally)>,
    audits: Vec<(u32, Audit)>,
    /// A visit, and when it could start before it was held or released.
    opens: Vec<(u32, f64)>,
}

impl Trail {
    pub(super) fn times_logged(&self) -> usize {
        self.times.len()
    }

    /// The nodes whose earliest start has been written since so many times were logged.
    pub(super) fn retimed_since(&self, logged: usize) -> impl Iterator<Item = u32> {
        self.times[logged..].iter().filter(|it| it.1 == FORWARD as u32).map(|it| it.0)
    }
}

/// A settled state to go back to. Marks nest, and last until the next commit.
#[derive(Clone, Copy)]
pub(crate) struct Mark {
    wirings: usize,
    times: usize,
    routes: usize,
    audits: usize,
    opens: usize,
    totals: Totals,
}

impl State<'_> {
    #[inline]
    pub(crate) fn mark(&self) -> Mark {
        let Trail { wirings, times, routes, audits, opens } = &self.trail;
        Mark {
            wirings: wirings.len(),
            times: times.len(),
            routes: routes.len(),
            audits: audits.len(),
            opens: opens.len(),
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
        if self.instance.rules.is_some() {
            for (route, audit) in self.trail.audits.drain(mark.audits..).rev() {
                self.audits[route as usize] = audit;
                self.outlook.doubt(route);
            }
            for (visit, open) in self.trail.opens.drain(mark.opens..).rev() {
                self.windows[visit as usize][FORWARD] = open;
            }
        }
        self.totals = mark.totals;
        self.unsettled.clear();
    }

    /// Makes the changes so far permanent.
    pub(crate) fn commit(&mut self) {
        self.trail.wirings.clear();
        self.trail.times.clear();
        self.trail.routes.clear();
        self.trail.audits.clear();
        self.trail.opens.clear();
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

    #[inline]
    pub(super) fn set_audit(&mut self, route: u32, audit: Audit) {
        let old = std::mem::replace(&mut self.audits[route as usize], audit);
        self.totals.charges += audit.charges - old.charges;
        self.trail.audits.push((route, old));
        self.outlook.doubt(route);
    }

    /// The next settling moves the visit to suit.
    pub(super) fn set_open(&mut self, visit: u32, open: f64) {
        let old = std::mem::replace(&mut self.windows[visit as usize][FORWARD], open);
        self.trail.opens.push((visit, old));
        self.unsettled.push(self.node(visit).previous());
    }

    #[inline(always)]
    pub(super) fn set_time(&mut self, node: u32, direction: usize, time: f64) {
        let old = std::mem::replace(&mut self.nodes[node as usize].time[direction], time);
        self.trail.times.push((node, direction as u32, old));
    }
}
