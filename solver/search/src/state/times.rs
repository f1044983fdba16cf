//! Keeps earliest and latest starts true after a change, and says whether it is feasible.

use super::{BACKWARD, FORWARD, State};
use crate::score::larger;

/// A move's propagation gives up on a node that is delayed this often: almost always a deadlock.
const MOST_DELAYS_IN_A_MOVE: u32 = 8;

impl State<'_> {
    /// Brings the times up to date. If it returns false, the change must be rolled back.
    #[inline]
    #[must_use]
    pub(crate) fn settle(&mut self) -> bool {
        self.settle_within(MOST_DELAYS_IN_A_MOVE)
    }

    /// Like [`State::settle`], but never gives up on a feasible change.
    pub(super) fn settle_patiently(&mut self) -> bool {
        self.settle_within(self.nodes.len() as u32 + 1)
    }

    #[inline]
    fn settle_within(&mut self, most_delays: u32) -> bool {
        match self.rules() {
            None => self.settle_times(most_delays),
            Some(rules) => self.settle_and_audit(rules, most_delays),
        }
    }

    pub(super) fn settle_times(&mut self, most_delays: u32) -> bool {
        let unsettled = std::mem::take(&mut self.unsettled);
        let converged = if self.instance.links.is_empty() {
            for &tail in &unsettled {
                if self.is_served(tail) {
                    self.ripple::<FORWARD>(tail);
                }
            }
            // Routes are attached front to back, so in this order no ripple overwrites the one before.
            for &tail in unsettled.iter().rev() {
                if self.is_served(tail) {
                    self.ripple::<BACKWARD>(self.node(tail).next());
                }
            }
            true
        } else {
            self.propagate::<FORWARD>(&unsettled, most_delays)
                && self.propagate::<BACKWARD>(&unsettled, most_delays)
        };
        // The plan was feasible before, so any path that is too long now has a changed arc on it.
        let is_on_time = |&tail: &u32| {
            let node = self.node(tail);
            node.earliest() <= node.latest() || !self.is_served(tail)
        };
        let is_feasible = converged && unsettled.iter().all(is_on_time);
        self.unsettled = unsettled;
        self.unsettled.clear();
        is_feasible
    }

    /// Recomputes times along the route from `source` for as long as they change.
    #[inline(always)]
    fn ripple<const DIRECTION: usize>(&mut self, source: u32) {
        let mut from = *self.node(source);
        loop {
            let index = from.wiring.adjacent[DIRECTION];
            let node = self.node(index);
            let lead = if DIRECTION == FORWARD { from.wiring.lead } else { node.wiring.lead };
            let time = self.within_windows::<DIRECTION>(index, from.time[DIRECTION] + lead);
            if time == node.time[DIRECTION] {
                return;
            }
            from = *node;
            from.time[DIRECTION] = time;
            self.set_time(index, DIRECTION, time);
            if !self.is_visit(index) {
                return;
            }
        }
    }

    /// Gives a visit that was just attached the times that its two neighbours allow.
    #[inline(always)]
    pub(super) fn start_timing(&mut self, visit: u32) {
        self.set_time(visit, FORWARD, self.time_by_route::<FORWARD>(visit));
        self.set_time(visit, BACKWARD, self.time_by_route::<BACKWARD>(visit));
    }

    /// A node's time by its own window and the node that leads to it, leaving links aside.
    #[inline(always)]
    pub(super) fn time_by_route<const DIRECTION: usize>(&self, index: u32) -> f64 {
        let node = self.node(index);
        let source = self.node(node.wiring.adjacent[1 - DIRECTION]);
        let lead = if DIRECTION == FORWARD { source.wiring.lead } else { node.wiring.lead };
        self.within_windows::<DIRECTION>(index, source.time[DIRECTION] + lead)
    }

    /// The first time in this direction, from `time` on, at which the node may start.
    #[inline(always)]
    pub(super) fn within_windows<const DIRECTION: usize>(&self, node: u32, time: f64) -> f64 {
        let time = larger(self.windows[node as usize][DIRECTION], time);
        match self.closures {
            None => time,
            Some(rules) if DIRECTION == FORWARD => rules.next_start(node, time),
            Some(rules) => -rules.last_start(node, -time),
        }
    }

    /// When an unserved visit may start, by its window and its links to served visits.
    #[inline]
    pub(crate) fn linked_window(&self, visit: u32) -> (f64, f64) {
        let mut limits = self.windows[visit as usize];
        for link in self.instance.links.of(visit).iter().filter(|link| self.is_served(link.other)) {
            for direction in [FORWARD, BACKWARD] {
                let pulled = self.node(link.other).time[direction] + link.pull[direction];
                limits[direction] =
                    larger(limits[direction], pulled - super::linked_times::noise(pulled));
            }
        }
        (limits[FORWARD], -limits[BACKWARD])
    }
}
