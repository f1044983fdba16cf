//! Times as longest paths through routes and links, updated only where a change reaches.
//!
//! Times that may have lost their cause are first forgotten, since partners would otherwise hold
//! each other up for ever. Then delays spread by Bellman–Ford (after Ramalingam and Reps).

use std::collections::VecDeque;

use syncroute_model::tolerance;

use super::{FORWARD, State};

pub(super) struct Worklist {
    queue: VecDeque<u32>,
    queued: Vec<bool>,
    /// By node: the pass in which it was last delayed, and how often in that pass.
    delays: Vec<(u64, u32)>,
    pass: u64,
}

impl Worklist {
    pub(super) fn new(nodes: usize) -> Self {
        let queue = VecDeque::with_capacity(nodes);
        Self { queue, queued: vec![false; nodes], delays: vec![(0, 0); nodes], pass: 0 }
    }

    #[inline]
    pub(super) fn push(&mut self, node: u32) {
        if !std::mem::replace(&mut self.queued[node as usize], true) {
            self.queue.push_back(node);
        }
    }

    /// The node that was queued `at`-th, for walks in which no node is taken twice.
    #[inline]
    pub(super) fn get(&self, at: usize) -> Option<u32> {
        self.queue.get(at).copied()
    }

    #[inline]
    fn pop(&mut self) -> Option<u32> {
        self.queue.pop_front().inspect(|&node| self.queued[node as usize] = false)
    }

    pub(super) fn clear(&mut self) {
        while self.pop().is_some() {}
    }

    #[inline]
    fn count_delay(&mut self, node: u32) -> u32 {
        let (pass, count) = &mut self.delays[node as usize];
        *count = if *pass == self.pass { *count + 1 } else { 1 };
        *pass = self.pass;
        *count
    }
}

/// Differences across a link that are this small come from rounding, and are not passed on.
#[inline]
pub(super) fn noise(time: f64) -> f64 {
    tolerance(time) / 16.0
}

impl State<'_> {
    /// Returns false on a missed window, or when a node is delayed more than `most_delays` times.
    pub(super) fn propagate<const DIRECTION: usize>(
        &mut self,
        changed: &[u32],
        most_delays: u32,
    ) -> bool {
        self.worklist.pass += 1;
        self.forget_stale_times::<DIRECTION>(changed);
        for at in 0..changed.len() {
            let tail = changed[if DIRECTION == FORWARD { at } else { changed.len() - 1 - at }];
            if self.is_served(tail) {
                self.worklist.push(self.far_end::<DIRECTION>(tail));
                self.queue_partners(tail);
            }
        }
        while let Some(node) = self.worklist.pop() {
            let time = self.time_by_all_arcs::<DIRECTION>(node);
            if time <= self.node(node).time[DIRECTION] {
                continue;
            }
            let misses_window = time + self.windows[node as usize][1 - DIRECTION] > 0.0;
            if misses_window || self.worklist.count_delay(node) > most_delays {
                self.worklist.clear();
                return false;
            }
            self.set_time(node, DIRECTION, time);
            if self.is_visit(node) {
                self.queue_partners(node);
                self.worklist.push(self.node(node).wiring.adjacent[DIRECTION]);
            }
        }
        true
    }

    /// Of the arc that leaves `tail`, the end that this direction leads to.
    #[inline]
    fn far_end<const DIRECTION: usize>(&self, tail: u32) -> u32 {
        if DIRECTION == FORWARD { self.node(tail).next() } else { tail }
    }

    #[inline]
    fn queue_partners(&mut self, node: u32) {
        for link in self.instance.links.of(node) {
            if self.is_served(link.other) {
                self.worklist.push(link.other);
            }
        }
    }

    #[inline]
    fn time_by_all_arcs<const DIRECTION: usize>(&self, node: u32) -> f64 {
        let mut time = self.time_by_route::<DIRECTION>(node);
        let known = self.node(node).time[DIRECTION];
        for link in self.instance.links.of(node).iter().filter(|link| self.is_served(link.other)) {
            let pulled = self.node(link.other).time[DIRECTION] + link.pull[DIRECTION];
            if pulled > time && pulled > known + noise(pulled) {
                time = self.within_windows::<DIRECTION>(node, pulled);
            }
        }
        time
    }

    /// Resets, and leaves queued, every time that a lost arc may have caused.
    fn forget_stale_times<const DIRECTION: usize>(&mut self, changed: &[u32]) {
        let links = &self.instance.links;
        for &tail in changed {
            for link in links.of(tail) {
                // A linked visit that left or moved may have been what held its partners back.
                if self.is_served(link.other) {
                    self.suspect::<DIRECTION>(link.other, f64::INFINITY);
                }
            }
            if self.is_served(tail) {
                let node = self.far_end::<DIRECTION>(tail);
                if self.time_by_route::<DIRECTION>(node) < self.node(node).time[DIRECTION] {
                    self.suspect::<DIRECTION>(node, f64::INFINITY);
                }
            }
        }
        let mut done = 0;
        while let Some(index) = self.worklist.get(done) {
            done += 1;
            let node = *self.node(index);
            let time = node.time[DIRECTION];
            self.set_time(index, DIRECTION, self.windows[index as usize][DIRECTION]);
            if !self.is_visit(index) {
                continue;
            }
            for link in links.of(index) {
                if self.is_served(link.other) {
                    self.suspect::<DIRECTION>(link.other, time + link.pull[1 - DIRECTION]);
                }
            }
            let onward = node.wiring.adjacent[DIRECTION];
            let tail = if DIRECTION == FORWARD { &node } else { self.node(onward) };
            self.suspect::<DIRECTION>(onward, time + tail.wiring.lead);
        }
    }

    /// Queues a node to be reset if a doubtful `cause` could account for its time.
    #[inline]
    fn suspect<const DIRECTION: usize>(&mut self, node: u32, cause: f64) {
        let time = self.node(node).time[DIRECTION];
        if time > self.windows[node as usize][DIRECTION]
            && self.within_windows::<DIRECTION>(node, cause + noise(time)) >= time
        {
            self.worklist.push(node);
        }
    }
}
