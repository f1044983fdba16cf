//! Difference constraints ("at least so long after") and their earliest solution, kept up to date
//! as constraints are added and taken back.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::tolerance;

/// The node whose time is 0. Arcs from it are lower bounds, and arcs to it upper bounds.
pub(super) const ORIGIN: usize = 0;
const NO_ARC: usize = usize::MAX;

/// `(from, to, delay)`: `to` is at least `delay` after `from`.
pub(super) type Rule = (usize, usize, f64);

/// More than the search lets a limit give, and less than the checker does.
pub(super) fn allowance(time: f64) -> f64 {
    0.6 * tolerance(time)
}

/// Which way a node is moved. It is also the end of an arc that this pushes from.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Way {
    Later = 0,
    Earlier = 1,
}

pub(super) struct Arc {
    pub(super) ends: [usize; 2],
    pub(super) delay: f64,
    /// The arc that was added before this one at each of its ends.
    older: [usize; 2],
}

#[derive(Clone, Copy)]
pub(super) struct Mark {
    arcs: usize,
    pub(super) rises: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Rise {
    pub(super) node: usize,
    pub(super) from: f64,
    pub(super) by: f64,
}

/// How a sweep came to a node.
#[derive(Clone, Copy)]
pub(super) struct Step {
    /// How far the sweep's first node can move before this one must.
    pub(super) slack: f64,
    pub(super) previous: usize,
    pub(super) arc: usize,
    pub(super) is_against_flow: bool,
}

const UNSEEN: Step =
    Step { slack: f64::INFINITY, previous: ORIGIN, arc: NO_ARC, is_against_flow: false };

#[derive(Default)]
pub(super) struct Network {
    pub(super) times: Vec<f64>,
    pub(super) arcs: Vec<Arc>,
    pub(super) rises: Vec<Rise>,
    /// By node: the last arc out of it, and the last into it.
    newest: Vec<[usize; 2]>,
    /// By node, from the last sweep.
    pub(super) steps: Vec<Step>,
    /// The nodes that the last sweep settled, nearest first.
    pub(super) reached: Vec<usize>,
    /// Slacks are never negative, so their bits have their order.
    queue: BinaryHeap<Reverse<(u64, usize)>>,
}

impl Network {
    pub(super) fn new() -> Self {
        Self { times: vec![0.0], newest: vec![[NO_ARC; 2]], steps: vec![UNSEEN], ..Self::default() }
    }

    pub(super) fn add_node(&mut self, earliest: f64) -> usize {
        let node = self.times.len();
        self.times.push(earliest);
        self.newest.push([NO_ARC; 2]);
        self.steps.push(UNSEEN);
        self.add_met((ORIGIN, node, earliest));
        node
    }

    /// Adds a rule that the times meet.
    pub(super) fn add_met(&mut self, (from, to, delay): Rule) {
        let older = [self.newest[from][0], self.newest[to][1]];
        (self.newest[from][0], self.newest[to][1]) = (self.arcs.len(), self.arcs.len());
        self.arcs.push(Arc { ends: [from, to], delay, older });
    }

    /// Adds a rule and puts off what it must. Returns false, and changes nothing, if it cannot hold.
    pub(super) fn require(&mut self, (from, to, delay): Rule) -> bool {
        if delay == f64::NEG_INFINITY {
            return true;
        }
        let excess = self.times[from] + delay - self.times[to];
        if excess > 0.0 {
            let stop = self.sweep(to, Way::Later, &[], excess, |at| at == from || at == ORIGIN);
            let room = stop.map_or(excess, |node| self.steps[node].slack);
            if excess - room > allowance(self.times[from].max(self.times[to])) {
                return false;
            }
            for &node in self.reached.iter().filter(|&&node| self.steps[node].slack < room) {
                let rise = Rise { node, from: self.times[node], by: room - self.steps[node].slack };
                self.times[node] += rise.by;
                self.rises.push(rise);
            }
        }
        self.add_met((from, to, delay));
        true
    }

    pub(super) fn mark(&self) -> Mark {
        Mark { arcs: self.arcs.len(), rises: self.rises.len() }
    }

    pub(super) fn undo(&mut self, mark: Mark) {
        for Arc { ends: [from, to], older, .. } in self.arcs.drain(mark.arcs..).rev() {
            (self.newest[from][0], self.newest[to][1]) = (older[0], older[1]);
        }
        for rise in self.rises.drain(mark.rises..).rev() {
            self.times[rise.node] = rise.from;
        }
    }

    /// Dijkstra's algorithm on slacks: finds the nodes that must follow if `first` moves by up to
    /// `reach`, and stops at the first goal. An arc with flow, if any are given, binds both ways.
    pub(super) fn sweep(
        &mut self,
        first: usize,
        way: Way,
        flows: &[f64],
        reach: f64,
        is_goal: impl Fn(usize) -> bool,
    ) -> Option<usize> {
        let seen = self.queue.drain().map(|Reverse((_, node))| node).chain(self.reached.drain(..));
        seen.for_each(|node| self.steps[node] = UNSEEN);
        self.steps[first].slack = 0.0;
        self.queue.push(Reverse((0, first)));
        while let Some(Reverse((bits, node))) = self.queue.pop() {
            let so_far = self.steps[node].slack;
            if bits != so_far.to_bits() {
                continue;
            }
            self.reached.push(node);
            if is_goal(node) {
                return Some(node);
            }
            for &is_against_flow in &[false, true][..if flows.is_empty() { 1 } else { 2 }] {
                let end = way as usize ^ usize::from(is_against_flow);
                let mut next = self.newest[node][end];
                while let Some(Arc { ends, delay, older }) = self.arcs.get(next) {
                    let arc = std::mem::replace(&mut next, older[end]);
                    if is_against_flow && flows[arc] == 0.0 {
                        continue;
                    }
                    let spare = self.times[ends[1]] - (self.times[ends[0]] + delay);
                    let slack =
                        if spare > 0.0 && !is_against_flow { so_far + spare } else { so_far };
                    let other = ends[1 - end];
                    if slack < self.steps[other].slack && slack < reach {
                        self.steps[other] = Step { slack, previous: node, arc, is_against_flow };
                        self.queue.push(Reverse((slack.to_bits(), other)));
                    }
                }
            }
        }
        None
    }
}
